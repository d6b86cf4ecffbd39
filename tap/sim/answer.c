// Decides which displays a command is for, and what each of them does and says.
#include "sim/machine.h"

static void follow_power(const sim_moment *at, const otsc_frame *command) {
    sim *self = at->line->owner;
    if (otsc_judge(&self->fit_cache, self->config.catalog, command, NULL).says_off &&
        fault_strikes(self, SIM_FAULT_CLOSE_IN_STANDBY)) {
        sim_leave_network(self, at->now + fault_ns(self, SIM_FAULT_CLOSE_IN_STANDBY));
    }
}

static otsc_frame carry_out(const sim_moment *at, sim_display *display, const otsc_frame *command) {
    sim *self = at->line->owner;
    const otsc_dialect *dialect = self->config.catalog->dialects[self->config.dialect];
    const otsc_reading reading =
        otsc_decode(self->config.catalog, self->config.dialect, command, NULL);
    otsc_status status = otsc_status_due(dialect, &reading, command);
    if (status == OTSC_STATUS_COMPLETED && fault_strikes(self, SIM_FAULT_REFUSE)) {
        status = OTSC_STATUS_CANCELLED;
    }
    if (status == OTSC_STATUS_COMPLETED && reading.op == OTSC_GET) {
        return display_report(display, reading.command, command);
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
    for (size_t i = 0; i < self->config.monitor_count; i++) {
        sim_display *display = &self->displays[i];
        if (command->monitor != display->monitor && command->monitor != OTSC_BROADCAST) {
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
