// Plays the story to simulated displays, and copies each side's bytes to a pty.
#include "sim/demo/demo.h"

#include "base/memory.h"
#include "live/loop.h"
#include "sim/demo/story.h"
#include "sim/sim.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    LOOK_FOR_TAP_MS = 20,
    TAP_SETTLES_MS = 100, // a tap throws away what came before it had set the port up
    DEVICE_MAX = 64,
};

struct demo {
    const otsc_catalog *catalog;
    int wires[OTSC_LANES]; // our side of each pty
    char devices[OTSC_LANES][DEVICE_MAX];
    int stop;
    sim *displays[STORY_DISPLAYS];
    sim_line *lines[STORY_DISPLAYS];
    pthread_t thread;
    bool playing;
};

// False if the demo was stopped meanwhile.
static bool sleep_until(const demo *self, int64_t moment) {
    return !wait_for_fd(self->stop, POLLIN, moment);
}

static bool sleep_ms(const demo *self, int ms) {
    return sleep_until(self, clock_steady() + ms * OTSC_NS_PER_MS);
}

static bool is_tapped(const demo *self) {
    struct pollfd wires[OTSC_LANES] = {{.fd = self->wires[0]}, {.fd = self->wires[1]}};
    return poll(wires, OTSC_LANES, 0) == 0; // a pty that nobody has open reports a hang-up
}

// Like a real wire, it does not wait for a tap that has stopped reading.
static void put_on_wire(const demo *self, size_t lane, const uint8_t *bytes, size_t size) {
    (void)!write(self->wires[lane], bytes, size);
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

static void *play(void *context) {
    const demo *self = context;
    bool goes_on = true;
    while (goes_on && !is_tapped(self)) {
        goes_on = sleep_ms(self, LOOK_FOR_TAP_MS);
    }
    goes_on = goes_on && sleep_ms(self, TAP_SETTLES_MS);
    for (size_t index = 0; goes_on; index++) {
        char unused[1];
        otsc_text why = otsc_text_over(unused, sizeof unused);
        story_step step;
        goes_on = story_step_at(self->catalog, index, &step, &why) &&
                  sleep_until(self, clock_steady() + step.pause_ns) && exchange(self, &step);
    }
    return NULL;
}

static bool make_wire(demo *self, size_t lane) {
    const int wire = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    self->wires[lane] = wire;
    if (wire < 0 || unlockpt(wire) != 0 || ptsname_r(wire, self->devices[lane], DEVICE_MAX) != 0) {
        return false;
    }
    // Only a pty that has been opened once tells whether it is open now.
    const int other_side = open(self->devices[lane], O_RDWR | O_NOCTTY | O_CLOEXEC);
    return other_side >= 0 && close(other_side) == 0;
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

static bool start_thread(demo *self) {
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    const int cause = pthread_create(&self->thread, NULL, play, self);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    errno = cause;
    self->playing = cause == 0;
    return self->playing;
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
    self->stop = eventfd(0, EFD_CLOEXEC);
    if (self->stop < 0 || !make_wire(self, 0) || !make_wire(self, 1) || !start_thread(self)) {
        otsc_text_format(why, "cannot set up the demo's ptys: %s", strerror(errno));
        return false;
    }
    return true;
}

demo *demo_start(const otsc_catalog *catalog, otsc_text *why) {
    demo *self = must_allocate(1, sizeof *self);
    *self = (demo){.catalog = catalog, .wires = {-1, -1}, .stop = -1};
    if (!set_up(self, why)) {
        demo_stop(self);
        return NULL;
    }
    return self;
}

const char *demo_device(const demo *self, size_t lane) { return self->devices[lane]; }

void demo_stop(demo *self) {
    if (self->playing) {
        eventfd_write(self->stop, 1);
        pthread_join(self->thread, NULL);
    }
    for (size_t i = 0; i < STORY_DISPLAYS && self->displays[i] != NULL; i++) {
        sim_disconnect(self->lines[i]);
        sim_free(self->displays[i]);
    }
    const int descriptors[] = {self->wires[0], self->wires[1], self->stop};
    for (size_t i = 0; i < sizeof descriptors / sizeof *descriptors; i++) {
        if (descriptors[i] >= 0) {
            close(descriptors[i]);
        }
    }
    free(self);
}
