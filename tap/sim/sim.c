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

static const otsc_command *get_on(const sim *self, otsc_topic topic) {
    return display_get_on(self->config.catalog->dialects[self->config.dialect], topic);
}

bool sim_is_off(sim *self, const sim_display *display) {
    const otsc_command *power = get_on(self, OTSC_TOPIC_POWER);
    if (power == NULL) {
        return false;
    }
    const otsc_frame get = otsc_encode_command(power, display->monitor);
    const otsc_frame report = display_report(display, power, &get);
    return otsc_judge_among(&self->fit_cache, self->config.catalog,
                            otsc_set_of(self->config.dialect), &report, &get)
        .says_off;
}

static void start_in_standby(sim *self) {
    const otsc_command *power = get_on(self, OTSC_TOPIC_POWER);
    for (size_t i = 0; power != NULL && i < self->config.monitor_count; i++) {
        sim_display *display = &self->displays[i];
        for (unsigned tries = 0; tries <= UINT8_MAX && !sim_is_off(self, display); tries++) {
            report_advance(power->report->fields, display_setting(display, power), 1);
        }
    }
}

void sim_overwrite(const sim_moment *at, otsc_topic topic, uint16_t value) {
    sim *self = at->line->owner;
    const otsc_command *get = get_on(self, topic);
    for (size_t i = 0; get != NULL && i < self->config.monitor_count; i++) {
        otsc_field_put(get->report->fields, display_setting(&self->displays[i], get), value);
    }
}

void sim_advance(const sim_moment *at, otsc_topic topic, unsigned steps) {
    sim *self = at->line->owner;
    const otsc_command *get = get_on(self, topic);
    for (size_t i = 0; get != NULL && i < self->config.monitor_count; i++) {
        report_advance(get->report->fields, display_setting(&self->displays[i], get), steps);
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
    self->vacated_at = INT64_MIN;
    if (config->faults.percent[SIM_FAULT_STANDBY_SILENT] > 0 ||
        config->faults.percent[SIM_FAULT_STANDBY_REFUSE] > 0) {
        start_in_standby(self);
    }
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

static bool is_taken(const sim *self, sim_fault fault, int64_t now) {
    return self->config.faults.percent[fault] > 0 &&
           (self->lines != NULL || now < self->vacated_at + fault_ns(self, fault));
}

sim_welcome sim_welcome_at(const sim *self, int64_t now) {
    if (!sim_is_reachable(self, now) || is_taken(self, SIM_FAULT_ONE_CLIENT, now)) {
        return SIM_RESETS;
    }
    if (is_taken(self, SIM_FAULT_ONE_CLIENT_CLOSE, now)) {
        return SIM_CLOSES;
    }
    return is_taken(self, SIM_FAULT_ONE_CLIENT_SILENT, now) ? SIM_IGNORES : SIM_SERVES;
}

void sim_vacate(sim *self, int64_t now) { self->vacated_at = now; }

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
