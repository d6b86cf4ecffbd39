// The conversation with the display. Every byte that is sent goes through its guard.
#include "device/link/channel.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { OUR_LANE, DISPLAY_LANE };

// A display that reads nothing for this many time-outs has lost its connection.
enum { SEND_TIMEOUTS = 4 };
// So many replies to earlier frames may come before the one that we wait for.
enum { QUEUE_MAX = 128 };

void channel_init(channel *self, const wire *line, const chunk_sink *sink, const policy *rules,
                  int64_t timeout_ns) {
    *self = (channel){
        .line = *line, .sink = *sink, .timeout_ns = timeout_ns, .stream = {.rules = rules}};
}

int64_t channel_now(const channel *self) { return self->line.now(self->line.context); }

static otsc_stamp stamp_now(const channel *self) {
    return (otsc_stamp){self->line.epoch_ns + channel_now(self), 0};
}

static void log_piece(void *context, otsc_piece *piece) {
    channel *self = context;
    transcript_hear(&self->log, piece, piece->stamp.time_ns - self->line.epoch_ns);
}

static void disconnect(channel *self, otsc_chunk_kind how, uint8_t lane) {
    if (self->link == NULL) {
        return;
    }
    if (self->line.is_tcp) {
        const otsc_chunk end = {.kind = how, .lane = lane, .stamp = stamp_now(self)};
        self->sink.feed(self->sink.context, self->link, &end);
    }
    self->sink.end(self->sink.context, self->link);
    self->link = NULL;
    self->closed_at = channel_now(self);
    self->line.disconnect(self->line.context);
}

void channel_free(channel *self) {
    disconnect(self, OTSC_CHUNK_CLOSED, OUR_LANE);
    transcript_free(&self->log);
}

static void lose(channel *self, otsc_chunk_kind how) {
    otsc_framer_settle(&self->framer, OTSC_SETTLE_ALL, log_piece, self);
    disconnect(self, how, DISPLAY_LANE);
    self->dropped = true;
    self->unsure = self->unsure || self->split;
    self->broken = !self->line.is_tcp;
}

static void receive(channel *self, int64_t deadline) {
    line_input input;
    const port_status status = self->line.receive(self->line.context, &input, deadline);
    const otsc_stamp stamp = stamp_now(self);
    if (status == PORT_OK) {
        telnet_client_hear(&self->telnet, &self->line, &input);
        port_feed(&self->sink, self->link, DISPLAY_LANE, stamp, &input);
        const otsc_chunk chunk = {OTSC_CHUNK_BYTES, DISPLAY_LANE, stamp, input.bytes, input.size};
        otsc_framer_feed(&self->framer, &chunk, log_piece, self);
    } else if (status != PORT_AGAIN) {
        lose(self, status == PORT_CLOSED ? OTSC_CHUNK_CLOSED : OTSC_CHUNK_RESET);
    }
    self->sink.advance(self->sink.context, stamp);
}

void channel_listen(channel *self, int64_t deadline) {
    do {
        receive(self, deadline);
    } while (channel_now(self) < deadline);
}

bool channel_await(channel *self, size_t known, int64_t deadline) {
    while (self->log.reply_count <= known && self->link != NULL) {
        // Look once more after the deadline: it may be this process that was held up.
        const bool last_look = channel_now(self) >= deadline;
        receive(self, deadline);
        if (last_look) {
            otsc_framer_settle(&self->framer, OTSC_SETTLE_FINISHED, log_piece, self);
            break;
        }
    }
    return self->log.reply_count > known;
}

static bool connect_anew(channel *self) {
    link_info info;
    if (self->handover_ns > 0) {
        channel_listen(self, self->closed_at + self->handover_ns);
    }
    if (self->broken || !self->line.connect(self->line.context, &info, &self->error)) {
        return false;
    }
    self->link = self->sink.open(self->sink.context, &info);
    otsc_framer_init(&self->framer);
    telnet_client_open(&self->telnet, &self->line);
    if (!self->unsure) {
        return true;
    }
    // Any of the last writes may be the last that arrived. Filler is a safe end to each of them.
    self->unsure = false;
    const bool sent = channel_send_filler(self, GUARD_REACH);
    channel_listen(self, self->sent_at + self->timeout_ns / 10);
    return sent && self->link != NULL;
}

bool channel_reconnect(channel *self) {
    if (self->line.is_tcp) {
        disconnect(self, OTSC_CHUNK_CLOSED, OUR_LANE);
    }
    return self->link != NULL || connect_anew(self);
}

void channel_abandon(channel *self) {
    self->unsure = self->unsure || self->split;
    disconnect(self, OTSC_CHUNK_CLOSED, OUR_LANE);
}

bool channel_ready(channel *self) {
    channel_listen(self, channel_now(self));
    if (self->link != NULL && !self->one_shot) {
        return true;
    }
    return channel_reconnect(self);
}

// A Telnet server would swallow an FF and what follows it, so it gets time to make itself known.
static void await_greeting(channel *self) {
    const int64_t deadline = channel_now(self) + OTSC_TIMEOUT_MS * OTSC_NS_PER_MS;
    while (self->telnet.path == PATH_UNKNOWN && self->link != NULL &&
           channel_now(self) < deadline) {
        receive(self, deadline);
    }
}

bool channel_send(channel *self, const uint8_t *bytes, size_t size) {
    if (self->line.is_tcp && memchr(bytes, TELNET_IAC, size) != NULL) {
        await_greeting(self);
    }
    if (self->link == NULL || !guard_admit(&self->stream, bytes, size, NULL)) {
        return false;
    }
    const otsc_chunk chunk = {OTSC_CHUNK_BYTES, OUR_LANE, stamp_now(self), bytes, size};
    const int64_t now = channel_now(self);
    self->sent_at =
        (self->sent_at > now ? self->sent_at : now) + (int64_t)size * self->line.byte_ns;
    self->split = self->split || guard_open_bytes(&self->stream) > 0;
    transcript_say(&self->log, bytes, size);
    if (!telnet_client_send(&self->telnet, &self->line, bytes, size,
                            self->sent_at + SEND_TIMEOUTS * self->timeout_ns)) {
        self->split = true;
        lose(self, OTSC_CHUNK_RESET);
        return false;
    }
    self->sink.feed(self->sink.context, self->link, &chunk);
    return true;
}

bool channel_send_filler(channel *self, size_t count) {
    uint8_t *filler = must_allocate(count, 1);
    memset(filler, self->stream.rules->filler, count);
    const bool sent = channel_send(self, filler, count);
    free(filler);
    return sent;
}

static answer_kind kind_of_answer(const channel *self, const otsc_frame *asked,
                                  const heard *reply) {
    if (reply->shape == OTSC_SHAPE_LINE_ENDING || reply->frame.kind == OTSC_COMMAND) {
        return ANSWER_SILENCE;
    }
    if (reply->shape != OTSC_SHAPE_GOOD || reply->frame.monitor != asked->monitor) {
        return ANSWER_DAMAGED;
    }
    if (!is_status(self->stream.rules, &reply->frame)) {
        return reply->frame.code == asked->code ? ANSWER_REPORT : ANSWER_SILENCE;
    }
    return ANSWER_STATUS;
}

static answer await_answer(channel *self, const otsc_frame *frame, size_t known, bool only_report) {
    const int64_t patience = self->timeout_ns + OTSC_FRAME_MAX * self->line.byte_ns;
    const size_t queue_end = known + QUEUE_MAX;
    int64_t deadline = self->sent_at + patience;
    const bool is_get = policy_is_get(self->stream.rules, frame->code);
    answer best = {.kind = ANSWER_SILENCE};
    for (; channel_await(self, known, deadline); known++) {
        const heard *reply = &self->log.replies[known];
        const answer_kind kind = kind_of_answer(self, frame, reply);
        // A display that is still answering earlier frames is busy, not silent.
        if (reply->shape == OTSC_SHAPE_GOOD && known < queue_end && reply->at > self->sent_at) {
            deadline = reply->at + patience;
        }
        if (kind < best.kind) {
            best = (answer){kind, *reply, reply->at - self->sent_at};
        }
        // Some displays acknowledge a Get before they report.
        const bool ends =
            !only_report && !(is_get && reply->frame.data[0] == OTSC_STATUS_COMPLETED);
        if (kind == ANSWER_REPORT || (kind == ANSWER_STATUS && ends)) {
            self->split = guard_open_bytes(&self->stream) > 0;
            return (answer){kind, *reply, reply->at - self->sent_at};
        }
    }
    if (best.kind == ANSWER_SILENCE && self->link == NULL) {
        best.kind = ANSWER_UNREACHABLE;
    }
    return best;
}

static answer ask_once(channel *self, const otsc_frame *frame, bool only_report) {
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(frame, bytes);
    if (!channel_ready(self)) {
        return (answer){.kind = ANSWER_UNREACHABLE};
    }
    transcript_make_room(&self->log);
    const size_t known = self->log.reply_count;
    if (!channel_send(self, bytes, size)) {
        return (answer){.kind = ANSWER_UNREACHABLE};
    }
    const answer result = await_answer(self, frame, known, only_report);
    // Even a good frame may hold a header byte, as its checksum or among its data.
    const size_t open = guard_open_bytes(&self->stream);
    if (open > 0 && channel_send_filler(self, open)) {
        const int64_t latency = result.latency_ns > 0 ? result.latency_ns : 0;
        channel_listen(self, self->sent_at + 2 * latency + OTSC_NS_PER_MS);
    }
    return result;
}

answer channel_ask(channel *self, const otsc_frame *frame, bool only_report) {
    const answer first = ask_once(self, frame, only_report);
    // A display may hang up whenever it likes, and the frame may have crossed with that.
    return first.kind == ANSWER_UNREACHABLE ? ask_once(self, frame, only_report) : first;
}
