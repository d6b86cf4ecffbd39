// Puts what the page's ports hear, and what its user sends, on the two lanes of one link.
#include "web/module/line.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/writer.h"
#include "live/merge.h"
#include "platform/clock.h"
#include "sim/demo/player.h"

#include <stdlib.h>

// A single port is heard on the second lane, so that the first is free for what we send.
enum { OUR_LANE = 0, DISPLAY_LANE = 1 };

struct live_line {
    chunk_sink sink;
    void *link;
    size_t ports;
    story_player *demo;
    merger order;
    writer unread[OTSC_LANES];
    int64_t told; // the latest moment that the sink has been given
};

// In a browser the steady clock counts from 1970.
static otsc_stamp stamp_at(live_line *self, int64_t moment) {
    self->told = moment > self->told ? moment : self->told;
    return (otsc_stamp){.time_ns = self->told};
}

static void emit(void *context, otsc_chunk *chunk, int64_t arrived) {
    live_line *self = context;
    chunk->stamp = stamp_at(self, arrived);
    self->sink.feed(self->sink.context, self->link, chunk);
}

static bool read_lane(void *context, uint8_t lane, line_input *input) {
    writer *unread = &((live_line *)context)->unread[lane];
    input->size = unread->length < LINE_READ_MAX ? unread->length : LINE_READ_MAX;
    input->fault_count = 0;
    if (input->size > 0) {
        memcpy(input->bytes, unread->chars, input->size);
        unread->length -= input->size;
        memmove(unread->chars, unread->chars + input->size, unread->length);
    }
    return input->size > 0;
}

static void hear_demo(void *context, uint8_t lane, const uint8_t *bytes, size_t size) {
    emit(context, &(otsc_chunk){.lane = lane, .bytes = bytes, .size = size}, clock_steady());
}

live_line *line_open(const otsc_catalog *catalog, const char *name, size_t ports, uint32_t baud,
                     chunk_sink sink) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    story_player *demo = ports == 0 ? player_new(catalog, clock_steady(), &why) : NULL;
    if (ports == 0 && demo == NULL) {
        complain("%s", buffer);
        return NULL;
    }
    live_line *self = must_allocate(1, sizeof *self);
    self->sink = sink;
    self->ports = ports;
    self->demo = demo;
    self->unread[0] = self->unread[1] = writer_to(WRITER_TO_MEMORY);
    merge_init(&self->order, (merge_hooks){read_lane, emit, self});
    const link_info info = {.name = name,
                            .address = name,
                            .traits = {.both_sides = ports != 1, .serial = true, .baud = baud}};
    self->link = sink.open(sink.context, &info);
    return self;
}

void line_close(live_line *self) {
    line_step(self);
    merge_flush(&self->order);
    self->sink.end(self->sink.context, self->link);
    if (self->demo != NULL) {
        player_free(self->demo);
    }
    writer_free(&self->unread[0]);
    writer_free(&self->unread[1]);
    free(self);
}

void line_step(live_line *self) {
    const int64_t now = clock_steady();
    if (self->demo != NULL) {
        player_run(self->demo, now, hear_demo, self);
    }
    if (merge_run(&self->order, now) == OTSC_NEVER) {
        self->sink.advance(self->sink.context, stamp_at(self, now));
    }
}

void line_hear(live_line *self, size_t port, otsc_chunk chunk) {
    chunk.lane = self->ports == 1 ? DISPLAY_LANE : (uint8_t)port;
    if (chunk.kind == OTSC_CHUNK_BYTES) {
        write_chars(&self->unread[chunk.lane], chunk.bytes, chunk.size);
        line_step(self);
    } else {
        merge_flush(&self->order);
        emit(self, &chunk, clock_steady());
    }
}

bool line_say(live_line *self, const uint8_t *bytes, size_t size) {
    if (self->ports == OTSC_LANES) {
        complain("two ports are a tap, which only listens; to send, open one port");
        return false;
    }
    if (self->demo != NULL) {
        const bool taken = player_interject(self->demo, bytes, size);
        if (!taken) {
            complain("the demo takes one command at a time, of at most %d bytes", STORY_BYTES_MAX);
        }
        return taken;
    }
    const int64_t now = clock_steady();
    merge_flush(&self->order);
    emit(self, &(otsc_chunk){.lane = DISPLAY_LANE}, now); // from now on its silence is real
    emit(self, &(otsc_chunk){.lane = OUR_LANE, .bytes = bytes, .size = size}, now);
    emit(self, &(otsc_chunk){.kind = OTSC_CHUNK_SETTLE, .lane = OUR_LANE}, now);
    return true;
}
