// otscope send: sends a command, waits for the answer, and decodes both.
#include "cli/files.h"
#include "cli/live.h"
#include "cli/subcommands.h"
#include "cli/typed_message.h"
#include "port/port.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { OUR_LANE = 0, DISPLAY_LANE = 1, WRITE_PATIENCE_S = 10 };

typedef struct {
    port *wire;
    presenter *shown;
    chunk_sink sink;
    void *link;
    int64_t timeout_ns;
    int64_t deadline;
    bool gone;     // the connection or the adapter
    bool failed;   // a command was refused, or got no valid answer
    size_t frames; // in the bytes last sent
    size_t owed;   // answers to them
} exchange;

static void follow_record(void *context, const otsc_record *record) {
    exchange *self = context;
    if (record->type != OTSC_RECORD_FRAME) {
        return;
    }
    if (record->lane == OUR_LANE) {
        self->frames++;
        self->owed += otsc_is_to_one(&record->piece.frame);
    } else if (record->is_answer && self->owed > 0) {
        self->owed--;
        self->failed |= record->piece.shape != OTSC_SHAPE_GOOD ||
                        otsc_has_finding(record->findings, OTSC_FINDING_REFUSED) ||
                        otsc_has_finding(record->findings, OTSC_FINDING_WRONG_MONITOR) ||
                        otsc_has_finding(record->findings, OTSC_FINDING_LATE_REPLY);
    }
}

static void feed(const exchange *self, otsc_chunk chunk) {
    chunk.stamp = clock_stamp();
    self->sink.feed(self->sink.context, self->link, &chunk);
}

static void lose_wire(exchange *self, port_status status) {
    otsc_chunk_kind news = status == PORT_CLOSED ? OTSC_CHUNK_CLOSED : OTSC_CHUNK_RESET;
    if (port_kind(self->wire) != ENDPOINT_TCP) {
        news = OTSC_CHUNK_UNPLUGGED;
    }
    self->gone = true;
    feed(self, (otsc_chunk){.kind = news, .lane = DISPLAY_LANE});
}

// Bytes in which we see no frame may still draw an answer, so they get the whole time-out.
static bool is_waiting(const exchange *self) { return self->owed > 0 || self->frames == 0; }

static void prepare_wait(void *context, loop *turn) {
    const exchange *self = context;
    loop_watch(turn, port_fd(self->wire), WAIT_READ);
    loop_wake_at(turn, self->deadline);
}

static bool step_wait(void *context, const loop *turn) {
    exchange *self = context;
    line_input heard;
    const port_status status = port_read(self->wire, &heard);
    port_feed(&self->sink, self->link, DISPLAY_LANE, clock_stamp(), &heard);
    if (status == PORT_CLOSED || status == PORT_LOST) {
        lose_wire(self, status);
    }
    self->sink.advance(self->sink.context, clock_stamp());
    presenter_flush(self->shown);
    return is_waiting(self) && !self->gone && loop_now(turn) < self->deadline;
}

static void converse(exchange *self, const uint8_t *bytes, size_t size) {
    self->frames = 0;
    self->owed = 0;
    feed(self, (otsc_chunk){.lane = OUR_LANE, .bytes = bytes, .size = size});
    const port_status status =
        port_send(self->wire, bytes, size, clock_steady() + WRITE_PATIENCE_S * OTSC_NS_PER_S);
    feed(self, (otsc_chunk){.kind = OTSC_CHUNK_SETTLE, .lane = OUR_LANE});
    if (status == PORT_AGAIN) {
        complain("%s takes no more bytes", port_name(self->wire));
        self->gone = true;
    } else if (status != PORT_OK) {
        lose_wire(self, status);
    } else if (is_waiting(self)) {
        presenter_flush(self->shown);
        self->deadline = clock_steady() + self->timeout_ns + OTSC_NS_PER_MS;
        const watcher watchers[] = {{prepare_wait, step_wait, self},
                                    session_alarm(presenter_session(self->shown))};
        loop_run(watchers, 2);
        feed(self, (otsc_chunk){.kind = OTSC_CHUNK_SETTLE, .lane = DISPLAY_LANE});
        self->sink.advance(self->sink.context, clock_stamp());
    }
    self->failed |= status != PORT_OK || is_waiting(self);
}

static void send_message(exchange *self, const arguments *given, typed_message *what) {
    const link_info info = port_link_info(self->wire, OTSC_COMMAND);
    self->link = self->sink.open(self->sink.context, &info);
    if (what->raw.bytes != NULL) {
        converse(self, what->raw.bytes, what->raw.size);
        return;
    }
    for (size_t i = 0; i < addressee_count(given); i++) {
        if (self->gone) {
            complain("nothing was sent to monitor %u: the connection had ended",
                     addressee(given, i));
            self->failed = true;
            continue;
        }
        uint8_t bytes[OTSC_FRAME_MAX];
        what->command.frame.monitor = addressee(given, i);
        converse(self, bytes, otsc_frame_write(&what->command.frame, bytes));
    }
}

static void show_failure(exchange *self, const char *target, int code) {
    const link_info info = {
        .name = target, .address = target, .traits = {.lane0 = OTSC_COMMAND, .tcp = true}};
    self->link = self->sink.open(self->sink.context, &info);
    feed(self, port_connect_news(code));
}

static bool is_confirmed(const arguments *given, const typed_message *what) {
    if (what->danger != NULL && !option_given(given, &OPTION_YES)) {
        complain("%s; add --yes to send it", what->danger);
        return false;
    }
    return true;
}

static int send_to(const arguments *given, const endpoint *where, presenter_settings *settings,
                   typed_message *what) {
    const port_options options = chosen_port_options(given);
    port_error error;
    exchange self = {.wire = port_open(where, &options, &error),
                     .timeout_ns = chosen_timeout_ns(given)};
    if (self.wire == NULL) {
        complain("%s", error.text);
        if (where->kind != ENDPOINT_TCP || error.code == ENOENT) {
            return EXIT_TROUBLE;
        }
    }
    settings->detail = DETAIL_BYTES;
    settings->show = SHOW_RECORDS;
    settings->on_record = follow_record;
    settings->context = &self;
    self.shown = presenter_open(settings);
    if (self.shown == NULL) {
        port_close(self.wire);
        return EXIT_TROUBLE;
    }
    self.sink = presenter_sink(self.shown);
    if (self.wire != NULL) {
        send_message(&self, given, what);
    } else {
        show_failure(&self, given->operands[0], error.code);
        self.failed = true;
    }
    port_close(self.wire);
    const int status = presenter_close(self.shown);
    return status == EXIT_DONE && self.failed ? EXIT_FINDING : status;
}

static int run_send(const arguments *given) {
    typed_message what = {0};
    endpoint where;
    presenter_settings settings;
    int status = EXIT_TROUBLE;
    if (read_display_target(given->operands[0], &where) && read_typed_message(given, &what) &&
        is_confirmed(given, &what) && chosen_presentation(given, &settings)) {
        status = send_to(given, &where, &settings, &what);
    }
    free(what.raw.bytes);
    return status;
}

const subcommand SEND_SUBCOMMAND = {
    .name = "send",
    .usage = "TARGET get NAME [VALUE...]\nTARGET set NAME [VALUE...]\nTARGET --raw BYTES",
    .brief = "send a command to a display and decode the answer",
    .description =
        "The target is a serial device or HOST[:PORT] (port 5000 by default). 'otscope commands' "
        "lists the names and values. Values go in the order of the fields, or as KEY=VALUE.\n"
        "Where the dialects need different bytes, it asks for --dialect and sends nothing. The "
        "command goes to monitor 1, or to each --monitor in turn; id 0 reaches every display and "
        "gets no answer.\n"
        "The exit status is 1 if the display refuses, gives no valid answer, or cannot be reached.",
    .options = OPTIONS(DECODING_OPTIONS, &OPTION_ADDRESSEE, &OPTION_BAUD, &OPTION_RAW, &OPTION_BASE,
                       &OPTION_YES, &OPTION_FORMAT, &OPTION_COLOR, &OPTION_FAIL_ON, &OPTION_WRITE),
    .examples = EXAMPLES(
        {"Switch a display on", "192.0.2.7 set power on"},
        {"Choose an input over RS-232", "/dev/ttyUSB0 set input-source hdmi-2 --dialect iiyama"},
        {"Read the volume, for a script", "192.0.2.7 get volume --format json"},
        {"Try the bytes from a driver", "192.0.2.7 --raw 'A6 01 00 00 00 03 01 19 BC'"}),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run_send,
};
