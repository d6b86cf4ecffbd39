// Decides which displays a command is for, and what each of them does and says.
#include "sim/machine.h"

static void follow_power(const sim_moment *at, const otsc_frame *command) {
    sim *self = at->line->owner;
    if (otsc_judge_among(&self->fit_cache, self->config.catalog, otsc_set_of(self->config.dialect),
                         command, NULL)
            .says_off &&
        fault_strikes(self, SIM_FAULT_CLOSE_IN_STANDBY)) {
        sim_leave_network(self, at->now + fault_ns(self, SIM_FAULT_CLOSE_IN_STANDBY));
    }
}

enum { DRIFT_STEPS = 60, REMOTE_STEPS = 3 };

static void drift(const sim_moment *at, const otsc_command *get, otsc_frame *report) {
    sim *self = at->line->owner;
    const bool runs = get->drifts && (get->partner == NULL || get->partner->drifts);
    if (!runs || get->report->field_count == 0 || !fault_strikes(self, SIM_FAULT_DRIFT)) {
        return;
    }
    const int64_t ticks =
        (at->now - self->first_command_at) / (fault_ns(self, SIM_FAULT_DRIFT) + 1);
    const otsc_field *last = &get->report->fields[get->report->field_count - 1];
    while (last > get->report->fields && otsc_field_is_reserved(last)) {
        last--;
    }
    report_advance(last, report, (unsigned)(ticks % DRIFT_STEPS));
}

static void follow_remote(const sim_moment *at) {
    sim *self = at->line->owner;
    if (!self->has_had_command) {
        self->has_had_command = true;
        self->first_command_at = at->now;
    }
    if (!self->remote_is_used &&
        at->now - self->first_command_at >= fault_ns(self, SIM_FAULT_REMOTE) &&
        fault_strikes(self, SIM_FAULT_REMOTE)) {
        self->remote_is_used = true;
        sim_advance(at, OTSC_TOPIC_VOLUME, REMOTE_STEPS);
    }
}

static bool sleeps_through(sim *self, sim_fault fault, const sim_display *display,
                           const otsc_frame *command) {
    if (!fault_strikes(self, fault) || !sim_is_off(self, display)) {
        return false;
    }
    const otsc_command *row =
        otsc_decode(self->config.catalog, self->config.dialect, command, NULL).command;
    return row == NULL || row->topic != OTSC_TOPIC_POWER;
}

static otsc_frame carry_out(const sim_moment *at, sim_display *display, const otsc_frame *command) {
    sim *self = at->line->owner;
    const otsc_dialect *dialect = self->config.catalog->dialects[self->config.dialect];
    const otsc_reading reading =
        otsc_decode(self->config.catalog, self->config.dialect, command, NULL);
    otsc_status status = otsc_status_due(dialect, &reading, command);
    if (status == OTSC_STATUS_COMPLETED &&
        (fault_strikes(self, SIM_FAULT_REFUSE) ||
         sleeps_through(self, SIM_FAULT_STANDBY_REFUSE, display, command))) {
        status = OTSC_STATUS_CANCELLED;
    }
    if (status == OTSC_STATUS_COMPLETED && reading.op == OTSC_GET) {
        otsc_frame report = display_report(display, reading.command, command);
        drift(at, reading.command, &report);
        return report;
    }
    if (status == OTSC_STATUS_COMPLETED && !fault_strikes(self, SIM_FAULT_IGNORE_SET)) {
        display_apply(display, dialect, reading.command, command);
        if (reading.command->topic == OTSC_TOPIC_POWER) {
            follow_power(at, command);
        }
    }
    const bool own_code =
        reading.op == OTSC_SET && dialect->status_has_set_code && !self->config.plain_status;
    return otsc_encode_status(display->monitor, own_code ? command->code : OTSC_STATUS_CODE,
                              status);
}

void sim_obey(const sim_moment *at, const otsc_frame *command) {
    sim *self = at->line->owner;
    follow_remote(at);
    for (size_t i = 0; i < self->config.monitor_count; i++) {
        sim_display *display = &self->displays[i];
        if ((command->monitor != display->monitor && command->monitor != OTSC_BROADCAST) ||
            sleeps_through(self, SIM_FAULT_STANDBY_SILENT, display, command)) {
            continue;
        }
        const otsc_frame reply = carry_out(at, display, command);
        if (command->monitor != OTSC_BROADCAST || fault_strikes(self, SIM_FAULT_ANSWER_BROADCAST)) {
            deliver(at, command, reply);
        }
    }
}

void sim_reject(const sim_moment *at, const otsc_frame *command) {
    const sim_config *config = at->config;
    for (size_t i = 0; i < config->monitor_count; i++) {
        if (command->monitor == config->monitors[i]) {
            deliver(
                at, command,
                otsc_encode_status(command->monitor, OTSC_STATUS_CODE, OTSC_STATUS_PARSE_ERROR));
        }
    }
}
