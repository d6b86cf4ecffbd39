// Plays the story on a thread, and copies each side's bytes to a pty.
#include "sim/demo/demo.h"

#include "base/memory.h"
#include "platform/serial.h"
#include "platform/thread.h"
#include "platform/wait.h"
#include "sim/demo/player.h"

#include <errno.h>
#include <stdlib.h>

typedef struct {
    story_player *story;
    serial_port *wires[OTSC_LANES];
    int stop;
    thread *player;
} demo;

// Like a real wire, it does not wait for a tap that has stopped reading.
static void put_on_wire(void *context, uint8_t lane, const uint8_t *bytes, size_t size) {
    serial_write(((const demo *)context)->wires[lane], bytes, size);
}

static void play(void *context) {
    demo *self = context;
    int64_t due = 0;
    do {
        due = player_run(self->story, clock_steady(), put_on_wire, self);
    } while (!wait_for_fd(self->stop, WAIT_READ, due));
}

static bool open_wires(demo *self, otsc_text *why) {
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        if ((self->wires[lane] = pty_open(NULL, why)) == NULL) {
            return false;
        }
    }
    return true;
}

static void stop(void *context) {
    demo *self = context;
    if (self->player != NULL) {
        wakeup_set(self->stop);
        thread_join(self->player);
    }
    if (self->story != NULL) {
        player_free(self->story);
    }
    for (size_t lane = 0; lane < OTSC_LANES && self->wires[lane] != NULL; lane++) {
        serial_close(self->wires[lane]);
    }
    wakeup_free(self->stop);
    free(self);
}

serial_tap *demo_open(const otsc_catalog *catalog, chunk_sink sink, port_error *error) {
    char buffer[PORT_MESSAGE_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    demo *self = must_allocate(1, sizeof *self);
    *self = (demo){.story = player_new(catalog, clock_steady(), &why), .stop = wakeup_new()};
    serial_tap *tap = NULL;
    if (self->story != NULL && open_wires(self, &why)) {
        const serial_tap_options ports = {
            .paths = {pty_device(self->wires[0]), pty_device(self->wires[1])},
            .count = OTSC_LANES,
            .name = "demo",
            .after_close = stop,
            .context = self};
        tap = serial_tap_open(&ports, sink, error);
    } else {
        port_fail(error, EIO, "%s", buffer);
    }
    if (tap == NULL) {
        stop(self);
        return NULL;
    }
    self->player = must_have(thread_start(play, self));
    return tap;
}
