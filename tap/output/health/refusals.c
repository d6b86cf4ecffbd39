// Keeps a spell for each refused frame, and one for a command that is refused with any value.
#include "output/health/refusals.h"

#include <stdlib.h>

#include "base/memory.h"

// A spell goes on while more than one attempt in three is refused.
enum { REFUSAL_WEIGHT = 2, REFUSAL_SLACK = 10 };

typedef struct refused_command {
    spell refusals;
    otsc_frame frame;
    otsc_dialect_set dialects;
    bool any_value;
    bool others_work; // it has since been accepted with another value
    bool from_start;
} refused_command;

static incident as_incident(const refused_command *command) {
    const failure_period *when = &command->refusals.worst;
    const uint64_t in_a_row = (uint64_t)command->refusals.peak / REFUSAL_WEIGHT;
    return (incident){.kind = INCIDENT_REFUSING,
                      .when = *when,
                      .strength = in_a_row < when->rounds ? in_a_row : when->rounds,
                      .from_start = command->from_start,
                      .refused = {command->frame, command->dialects, command->any_value}};
}

static void forget(refusal_watch *self, size_t index) {
    self->commands[index] = self->commands[--self->count];
    self->codes = 0;
    for (size_t i = 0; i < self->count; i++) {
        self->codes |= UINT64_C(1) << self->commands[i].frame.code % 64;
    }
}

static void end(refusal_watch *self, incident_log *log, const site_facts *place, size_t index) {
    const incident ended = as_incident(&self->commands[index]);
    log_add(log, place, &ended);
    forget(self, index);
}

// When there is no room, the one that was refused least gives way, unless all are well under way.
static void follow(refusal_watch *self, const refused_command *command) {
    if (self->count == REFUSED_COMMANDS_MAX) {
        size_t least = 0;
        for (size_t i = 1; i < self->count; i++) {
            least =
                self->commands[i].refusals.peak < self->commands[least].refusals.peak ? i : least;
        }
        if (self->commands[least].refusals.peak >= REFUSAL_SLACK) {
            return;
        }
        forget(self, least);
    }
    self->commands = must_resize(self->commands, self->count + 1, sizeof *command);
    self->commands[self->count++] = *command;
    self->codes |= UINT64_C(1) << command->frame.code % 64;
}

// Under some codes the first data byte picks one of several commands.
static bool has_values(const otsc_record *answer) {
    otsc_readings readings;
    otsc_request_readings(answer, &readings);
    return otsc_readings_name(&readings) != NULL && !readings.items[0].command->has_item;
}

void refusals_add(refusal_watch *self, incident_log *log, const site_facts *place,
                  const otsc_record *answer, record_time when) {
    const otsc_frame *frame = &answer->request.frame;
    const refused_command *sibling = NULL;
    bool has_own = false;
    bool has_any_value = false;
    for (size_t i = 0; i < self->count; i++) {
        refused_command *command = &self->commands[i];
        if (command->frame.code != frame->code) {
            continue;
        }
        if (command->any_value || otsc_frame_equal(&command->frame, frame)) {
            spell_fail(&command->refusals, when, REFUSAL_WEIGHT, place->round_gap_ns);
            has_any_value |= command->any_value;
            has_own |= !command->any_value;
        } else if (!command->others_work) {
            sibling = command;
        }
    }
    if (sibling != NULL && !has_any_value && has_values(answer)) {
        refused_command general = *sibling;
        general.any_value = true;
        spell_fail(&general.refusals, when, REFUSAL_WEIGHT, place->round_gap_ns);
        follow(self, &general);
    }
    if (!has_own) {
        refused_command own = {
            .frame = *frame, .dialects = answer->request.dialects, .from_start = log->rounds <= 1};
        spell_fail(&own.refusals, when, REFUSAL_WEIGHT, place->round_gap_ns);
        follow(self, &own);
    }
}

void refusals_accept(refusal_watch *self, incident_log *log, const site_facts *place,
                     const otsc_record *answer) {
    const otsc_frame *frame = &answer->request.frame;
    for (size_t i = self->count; i-- > 0;) {
        refused_command *command = &self->commands[i];
        if (command->frame.code != frame->code) {
            continue;
        }
        if (!command->any_value && !otsc_frame_equal(&command->frame, frame)) {
            command->others_work = true;
        } else if (spell_succeed(&command->refusals, 1, REFUSAL_SLACK)) {
            end(self, log, place, i);
        }
    }
}

void refusals_forget_since(refusal_watch *self, uint64_t n) {
    for (size_t i = self->count; i-- > 0;) {
        if (self->commands[i].refusals.running.start.n > n) {
            forget(self, i);
        }
    }
}

void refusals_free(refusal_watch *self) { free(self->commands); }

size_t refusals_ongoing(const refusal_watch *self, incident *list) {
    for (size_t i = 0; i < self->count; i++) {
        list[i] = as_incident(&self->commands[i]);
        list[i].ongoing = self->commands[i].refusals.score == self->commands[i].refusals.peak;
    }
    return self->count;
}
