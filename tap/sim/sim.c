// The simulator as a whole: its displays, and hangs, restarts and standby, which touch every line.
#include "sim/sim.h"

#include "base/memory.h"
#include "sim/machine.h"

#include <stdlib.h>
#include <string.h>

static void add_display(sim *self, uint8_t monitor) {
    const size_t count = self->config.monitor_count;
    if (monitor != OTSC_BROADCAST && memchr(self->monitors, monitor, count) == NULL) {
        self->monitors[count] = monitor;
        self->displays[count].monitor = monitor;
        self->config.monitor_count++;
    }
}

sim *sim_new(const sim_config *config) {
    sim *self = must_allocate(1, sizeof *self);
    self->config = *config;
    self->config.monitors = self->monitors;
    self->config.monitor_count = 0;
    for (size_t i = 0; i < config->monitor_count; i++) {
        add_display(self, config->monitors[i]);
    }
    if (self->config.monitor_count == 0) {
        add_display(self, 1);
    }
    self->random = config->seed;
    self->deaf_until = INT64_MIN;
    self->unreachable_until = INT64_MIN;
    if (config->firmware != NULL) {
        self->firmware_state = must_allocate(config->firmware->state_size, 1);
    }
    return self;
}

static void reset_displays(sim *self) {
    for (size_t i = 0; i < self->config.monitor_count; i++) {
        display_reset(&self->displays[i]);
    }
}

void sim_free(sim *self) {
    reset_displays(self);
    free(self->firmware_state);
    free(self);
}

bool sim_is_reachable(const sim *self, int64_t now) { return now >= self->unreachable_until; }

void sim_leave_network(sim *self, int64_t until) {
    self->unreachable_until = until;
    for (sim_line *line = self->lines; line != NULL; line = line->next) {
        line->hangs_up = true;
    }
}

void sim_hang(const sim_moment *at, int64_t until) {
    sim *self = at->line->owner;
    self->deaf_until = until;
    for (sim_line *line = self->lines; line != NULL; line = line->next) {
        line->forgets = true;
    }
}

void sim_restart(const sim_moment *at, int64_t down_ns) {
    sim *self = at->line->owner;
    sim_hang(at, at->now + down_ns);
    sim_leave_network(self, at->now + down_ns);
    reset_displays(self);
    const size_t state_size = self->config.firmware->state_size;
    memset(self->firmware_state, 0, state_size);
    for (sim_line *line = self->lines; line != NULL; line = line->next) {
        memset(line->firmware_state, 0, state_size);
    }
}
