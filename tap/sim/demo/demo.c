// Plays the story to simulated displays, and copies each side's bytes to a pty.
#include "sim/demo/demo.h"

#include "base/memory.h"
#include "platform/serial.h"
#include "platform/thread.h"
#include "platform/wait.h"
#include "sim/demo/story.h"
#include "sim/sim.h"

#include <errno.h>
#include <stdlib.h>

typedef struct {
    const otsc_catalog *catalog;
    serial_port *wires[OTSC_LANES];
    int stop;
    sim *displays[STORY_DISPLAYS];
    sim_line *lines[STORY_DISPLAYS];
    thread *player;
} demo;

// False if the demo was stopped meanwhile.
static bool sleep_until(const demo *self, int64_t moment) {
    return !wait_for_fd(self->stop, WAIT_READ, moment);
}

// Like a real wire, it does not wait for a tap that has stopped reading.
static void put_on_wire(const demo *self, size_t lane, const uint8_t *bytes, size_t size) {
    serial_write(self->wires[lane], bytes, size);
}

// Sends a command, and waits for the reply or the time-out. False if the demo was stopped.
static bool exchange(const demo *self, const story_step *step) {
    put_on_wire(self, 0, step->bytes, step->size);
    const int64_t sent = clock_steady();
    for (size_t i = 0; i < STORY_DISPLAYS; i++) {
        sim_receive(self->lines[i], step->bytes, step->size, sent);
    }
    const int64_t time_out = sent + OTSC_TIMEOUT_MS * OTSC_NS_PER_MS;
    for (int64_t now = sent; now < time_out;) {
        now = time_out;
        for (size_t i = 0; i < STORY_DISPLAYS; i++) {
            const int64_t due = sim_deadline(self->lines[i]);
            now = due < now ? due : now;
        }
        if (!sleep_until(self, now)) {
            return false;
        }
        for (size_t i = 0; i < STORY_DISPLAYS; i++) {
            uint8_t reply[SIM_WRITE_MAX];
            const size_t size = sim_transmit(self->lines[i], now, reply);
            if (size > 0) {
                put_on_wire(self, 1, reply, size);
                return true;
            }
        }
    }
    return true;
}

static void play(void *context) {
    const demo *self = context;
    bool goes_on = true;
    for (size_t index = 0; goes_on; index++) {
        char unused[1];
        otsc_text why = otsc_text_over(unused, sizeof unused);
        story_step step;
        goes_on = story_step_at(self->catalog, index, &step, &why) &&
                  sleep_until(self, clock_steady() + step.pause_ns) && exchange(self, &step);
    }
}

static bool make_displays(demo *self, otsc_text *why) {
    for (size_t i = 0; i < STORY_DISPLAYS; i++) {
        sim_config config = {
            .catalog = self->catalog,
            .dialect = otsc_set_first(otsc_catalog_find(self->catalog, STORY_CAST[i].dialect)),
            .monitors = &STORY_CAST[i].monitor,
            .monitor_count = 1,
            .seed = i,
        };
        port_error error;
        if (!sim_faults_parse(&config.faults, STORY_CAST[i].faults, &error)) {
            otsc_text_add(why, error.text);
            return false;
        }
        self->displays[i] = sim_new(&config);
        self->lines[i] = sim_connect(self->displays[i], clock_steady());
    }
    return true;
}

static bool set_up(demo *self, otsc_text *why) {
    for (size_t index = 0; index < story_length(); index++) {
        story_step step;
        if (!story_step_at(self->catalog, index, &step, why)) {
            return false;
        }
    }
    if (!make_displays(self, why)) {
        return false;
    }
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
    for (size_t i = 0; i < STORY_DISPLAYS && self->displays[i] != NULL; i++) {
        sim_disconnect(self->lines[i]);
        sim_free(self->displays[i]);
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
    *self = (demo){.catalog = catalog, .stop = wakeup_new()};
    serial_tap *tap = NULL;
    if (set_up(self, &why)) {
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
