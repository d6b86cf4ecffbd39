// What went wrong with one display, and which of it is worth a person's attention.
#ifndef OTSCOPE_OUTPUT_HEALTH_INCIDENT_H
#define OTSCOPE_OUTPUT_HEALTH_INCIDENT_H

#include "core/track/record.h"
#include "output/health/spell.h"

// Worst first. The names are public.
typedef enum {
    INCIDENT_UNREACHABLE,
    INCIDENT_SILENT,
    INCIDENT_REFUSING,
    INCIDENT_UNRELIABLE,
    INCIDENT_SLOWING,
    INCIDENT_REPLACED,
    INCIDENT_KINDS,
} incident_kind;

static inline bool is_outage(incident_kind kind) { return kind <= INCIDENT_SILENT; }

typedef enum {
    NO_ANSWER,
    CONNECTION_REFUSED,
    CONNECTION_UNANSWERED,
    CONNECTION_RESET,
    FAILURE_CAUSES
} failure_cause;

// From the least telling to the most.
typedef enum { CHANGED_DIALECT, CHANGED_SERIAL, CHANGED_MODEL } change_sign;

typedef struct {
    failure_period when;
    uint64_t strength; // the rounds in a row that it comes to
    uint64_t folded;   // later incidents that had no room of their own
    incident_kind kind;
    bool ongoing;
    bool from_start; // nothing had worked before it
    bool in_standby; // so it is no fault
    bool overslept;  // it began in standby, but other displays have long been back
    union {
        failure_cause cause;
        struct {
            otsc_frame command;
            otsc_dialect_set dialects;
            bool any_value;
        } refused;
        struct {
            int64_t usual_ns;
            int64_t worst_ns;
        } pace;
        struct {
            change_sign sign;
            otsc_frame reports[2];        // before and after, of a model or serial number
            otsc_dialect_set dialects[2]; // or else these
        } change;
    };
} incident;

enum {
    INCIDENTS_KEPT = 16,
    REFUSED_COMMANDS_MAX = 16, // that are followed at one time
    // Those that are kept, one more of each kind, and those that have not ended.
    INCIDENTS_MAX = INCIDENTS_KEPT + 2 * INCIDENT_KINDS + REFUSED_COMMANDS_MAX,
};

// What the displays of one input share.
typedef struct {
    int64_t first_ns; // OTSC_NO_TIME while no record has had a time
    int64_t last_ns;
    int64_t round_gap_ns;
    uint64_t disturbed_n; // the last record that may hide an answer
    uint64_t wakes;       // how often a display came back from standby
} site_facts;

// The least length of a problem: `most_ns`, or less in a short input.
int64_t site_least_length(const site_facts *self, int64_t most_ns);

// The incidents of one display, and what they are judged by. All zero is empty.
typedef struct {
    incident *items;
    size_t count;
    uint64_t rounds; // in which it answered
    uint64_t strays[INCIDENT_KINDS];
    uint64_t pace_rounds;
    record_time woken;         // the last time that it was switched on
    record_time first_standby; // if the first that was seen of its power showed it in standby
    bool answers_when_off;     // long after it was switched off
} incident_log;

// Takes an incident that has ended. One that is too short only adds to the display's odds.
void log_add(incident_log *self, const site_facts *place, const incident *ended);
void log_remove(incident_log *self, size_t index);
void log_free(incident_log *self);

// Whether it ended before a display that was switched on can be expected to work.
bool log_was_starting(const incident_log *self, const failure_period *when);
// Whether it is long enough to be more than a mishap.
bool log_is_lasting(const incident_log *self, const site_facts *place, const incident *which);

// `list` holds the `count` incidents that have not ended. Adds those that have, and leaves only
// the ones that need attention. Returns their number.
size_t log_select(const incident_log *self, const site_facts *place, incident list[INCIDENTS_MAX],
                  size_t count);

#endif
