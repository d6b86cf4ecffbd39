// Follows the commands that a display refuses, to find those that it refuses again and again.
#ifndef OTSCOPE_OUTPUT_HEALTH_REFUSALS_H
#define OTSCOPE_OUTPUT_HEALTH_REFUSALS_H

#include "output/health/incident.h"

// All zero is "nothing was refused".
typedef struct {
    struct refused_command *commands;
    size_t count;
    uint64_t codes; // a bit for the code of each, modulo 64
} refusal_watch;

static inline bool refusals_may_concern(const refusal_watch *self, uint8_t code) {
    return (self->codes >> code % 64 & 1) != 0;
}

// Each takes the answer to a command.
void refusals_add(refusal_watch *self, incident_log *log, const site_facts *place,
                  const otsc_record *answer, record_time when);
void refusals_accept(refusal_watch *self, incident_log *log, const site_facts *place,
                     const otsc_record *answer);
// Forgets the spells that began after record `n`, since when the display may have been off.
void refusals_forget_since(refusal_watch *self, uint64_t n);
void refusals_free(refusal_watch *self);

// Adds the incidents that have not ended, at most REFUSED_COMMANDS_MAX, and returns their number.
size_t refusals_ongoing(const refusal_watch *self, incident *list);

#endif
