// Follows a display's reply time, to find where it grows to twice what it was.
#ifndef OTSCOPE_OUTPUT_HEALTH_PACE_H
#define OTSCOPE_OUTPUT_HEALTH_PACE_H

#include "output/health/incident.h"

enum { PACE_GROUP = 3, PACE_FIRST_GROUPS = 5 };

// Commands differ in their reply times, so it follows one that is polled. It judges the median of
// each three answers. All zero is "nothing seen".
typedef struct {
    uint8_t code;
    uint8_t filled;
    uint16_t others;   // answers to other commands since the last to this one
    uint16_t patience; // after so many it follows one of those
    int64_t group_ns[PACE_GROUP];
    uint64_t groups; // that went into `usual_ns`
    int64_t first_ns[PACE_FIRST_GROUPS];
    int64_t usual_ns;
    int64_t worst_ns;
    record_time calm; // the last group that was as fast as usual
    spell slow;
} pace_watch;

void pace_judge_group(pace_watch *self, incident_log *log, const site_facts *place,
                      record_time when);
// Ends what is under way, and starts again with this command.
void pace_restart(pace_watch *self, incident_log *log, const site_facts *place, uint8_t code);

static inline void pace_add(pace_watch *self, incident_log *log, const site_facts *place,
                            const otsc_record *answer, record_time when) {
    if (answer->request.frame.code != self->code) {
        if (self->others++ < self->patience) {
            return;
        }
        pace_restart(self, log, place, answer->request.frame.code);
    }
    self->others = 0;
    self->group_ns[self->filled++] = answer->latency_ns;
    if (self->filled == PACE_GROUP) {
        pace_judge_group(self, log, place, when);
    }
}

// Adds the incident that has not ended, if there is one, and returns 1 or 0.
size_t pace_ongoing(const pace_watch *self, incident *list);

#endif
