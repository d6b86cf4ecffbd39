// The source of `otscope tap --demo`: the usual serial tap, on the demo's ptys.
#include "cli/tap_demo.h"

#include "base/memory.h"
#include "live/serial_tap.h"
#include "sim/demo/demo.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

const option OPTION_DEMO = {
    .name = "demo",
    .help = "Listen to a simulated controller and two simulated displays. It needs no hardware.",
};

typedef struct {
    demo *line;
    watcher tapping; // its context is the serial_tap
} demo_tap;

static void prepare_demo(void *context, loop *turn) {
    const watcher *tapping = &((demo_tap *)context)->tapping;
    tapping->prepare(tapping->context, turn);
}

static bool step_demo(void *context, const loop *turn) {
    const watcher *tapping = &((demo_tap *)context)->tapping;
    return tapping->step(tapping->context, turn);
}

static bool close_demo(void *context, presenter *shown, port_error *error) {
    (void)shown;
    (void)error;
    demo_tap *self = context;
    serial_tap_close(self->tapping.context);
    demo_stop(self->line);
    free(self);
    return true;
}

bool open_demo(const arguments *given, chunk_sink sink, notifier notices, live_source *source,
               port_error *error) {
    (void)given;
    (void)notices;
    phrase room;
    otsc_text why = phrase_text(&room);
    demo *line = demo_start(shared_catalog(), &why);
    if (line == NULL) {
        return port_fail(error, EIO, "%s", room.chars);
    }
    const serial_tap_options options = {
        .paths = {demo_device(line, 0), demo_device(line, 1)},
        .count = OTSC_LANES,
        .name = "demo",
    };
    serial_tap *tap = serial_tap_open(&options, sink, error);
    if (tap == NULL) {
        demo_stop(line);
        return false;
    }
    demo_tap *self = must_allocate(1, sizeof *self);
    *self = (demo_tap){line, serial_tap_watcher(tap)};
    source->running = (watcher){prepare_demo, step_demo, self};
    source->close = close_demo;
    snprintf(source->title, sizeof source->title, "--demo");
    snprintf(source->ready, sizeof source->ready,
             "listening to a simulated controller and two displays");
    return true;
}
