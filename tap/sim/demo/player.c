// The demo's controller: it sends a step, waits for the reply or the time-out, and pauses.
#include "sim/demo/player.h"

#include "base/memory.h"
#include "core/track/analyzer.h"
#include "sim/sim.h"

#include <stdlib.h>
#include <string.h>

struct story_player {
    const otsc_catalog *catalog;
    sim *displays[STORY_DISPLAYS];
    sim_line *lines[STORY_DISPLAYS];
    size_t index; // of `next`
    story_step next;
    story_step interjected; // its size is 0 if there is none
    bool awaits_reply;
    int64_t due; // the time-out, or the end of the pause
};

static bool make_displays(story_player *self, int64_t now, otsc_text *why) {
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
        self->lines[i] = sim_connect(self->displays[i], now);
    }
    return true;
}

story_player *player_new(const otsc_catalog *catalog, int64_t now, otsc_text *why) {
    story_player *self = must_allocate(1, sizeof *self);
    self->catalog = catalog;
    bool is_ready = make_displays(self, now, why);
    for (size_t left = story_length(); is_ready && left > 0; left--) {
        is_ready = story_step_at(catalog, left - 1, &self->next, why);
    }
    if (!is_ready) {
        player_free(self);
        return NULL;
    }
    self->due = now + self->next.pause_ns;
    return self;
}

void player_free(story_player *self) {
    for (size_t i = 0; i < STORY_DISPLAYS && self->displays[i] != NULL; i++) {
        sim_disconnect(self->lines[i]);
        sim_free(self->displays[i]);
    }
    free(self);
}

static void send_step(story_player *self, int64_t now, wire_fn *put, void *context) {
    const story_step *step = self->interjected.size > 0 ? &self->interjected : &self->next;
    put(context, 0, step->bytes, step->size);
    for (size_t i = 0; i < STORY_DISPLAYS; i++) {
        sim_receive(self->lines[i], step->bytes, step->size, now);
    }
    if (step == &self->next) {
        char unused[1];
        otsc_text why = otsc_text_over(unused, sizeof unused);
        story_step_at(self->catalog, ++self->index, &self->next, &why); // player_new tried each
    }
    self->interjected.size = 0;
    self->awaits_reply = true;
    self->due = now + OTSC_TIMEOUT_MS * OTSC_NS_PER_MS;
}

int64_t player_run(story_player *self, int64_t now, wire_fn *put, void *context) {
    if (!self->awaits_reply && (now >= self->due || self->interjected.size > 0)) {
        send_step(self, now, put, context);
    }
    bool is_answered = false;
    int64_t next_reply = OTSC_NEVER;
    for (size_t i = 0; i < STORY_DISPLAYS; i++) {
        uint8_t reply[SIM_WRITE_MAX];
        const size_t size = sim_transmit(self->lines[i], now, reply);
        if (size > 0) {
            put(context, 1, reply, size);
            is_answered = true;
        }
        const int64_t due = sim_deadline(self->lines[i]);
        next_reply = due < next_reply ? due : next_reply;
    }
    if (self->awaits_reply && (is_answered || now >= self->due)) {
        self->awaits_reply = false;
        self->due = now + self->next.pause_ns;
    }
    return next_reply < self->due ? next_reply : self->due;
}

bool player_interject(story_player *self, const uint8_t *bytes, size_t size) {
    if (self->interjected.size > 0 || size > sizeof self->interjected.bytes) {
        return false;
    }
    memcpy(self->interjected.bytes, bytes, size);
    self->interjected.size = size;
    return true;
}
