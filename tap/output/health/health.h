// Watches one display for what needs a person's attention, in one pass and in bounded memory.
#ifndef OTSCOPE_OUTPUT_HEALTH_HEALTH_H
#define OTSCOPE_OUTPUT_HEALTH_HEALTH_H

#include "output/health/identity.h"
#include "output/health/outage.h"
#include "output/health/pace.h"
#include "output/health/refusals.h"

// What all the watches of one input share.
typedef struct health_context {
    site_facts place;
    const otsc_catalog *catalog;
    otsc_fit_cache *fits;
    otsc_dialect_set power_codes[UINT8_MAX + 1]; // by code: the dialects in which it is about power
    otsc_dialect_set label_codes[UINT8_MAX + 1]; // or about the model or the serial number
} health_context;

typedef enum { POWER_UNKNOWN, POWER_ON, POWER_OFF } power_state;

typedef struct {
    power_state state;
    record_time since;
    uint32_t report; // the last one that led to it, packed; or 0
} known_power;

// All zero is "nothing seen".
typedef struct health_watch {
    record_time asked;           // a command that has had no answer yet
    record_time answered;        // the first answer of the last round
    record_time answered_before; // and of the one before
    uint64_t last_answer_n;
    uint64_t last_on_n; // the last report that it is on
    known_power power;
    known_power power_before; // the last Set, which may be refused
    bool power_was_seen;
    bool asked_about_power;
    incident_log log;
    pace_watch pace;
    refusal_watch refusals;
    outage_watch outage;
    identity_watch identity;
} health_watch;

void health_context_init(health_context *self, const otsc_catalog *catalog);
void health_context_free(health_context *self);

// For every record, before the calls below.
static inline void health_context_add(health_context *self, const otsc_record *record) {
    if (record->piece.stamp.time_ns > self->place.last_ns) {
        self->place.last_ns = record->piece.stamp.time_ns;
        if (self->place.first_ns == OTSC_NO_TIME) {
            self->place.first_ns = self->place.last_ns;
        }
    }
    const otsc_finding_set hiding =
        otsc_finding_bit(OTSC_FINDING_GAP) | otsc_finding_bit(OTSC_FINDING_WRONG_MONITOR);
    if (record->findings != 0 &&
        (record->type == OTSC_RECORD_JUNK || (record->findings & hiding) != 0)) {
        self->place.disturbed_n = record->n;
    }
}

// A record of this display. Its link must be a session's.
void health_add(health_watch *self, health_context *context, const otsc_record *record);
// The same, where it is known to be a frame from the controller.
void health_add_command(health_watch *self, health_context *context, const otsc_record *record);
// Whether the record is a broadcast that health_add should get for every display at its address.
bool health_heeds_broadcast(const health_context *context, const otsc_record *record);
// A connection to its address was refused or reset. `last_answer_n` is of any display there.
void health_add_failed_connection(health_watch *self, health_context *context,
                                  const otsc_record *record, uint64_t last_answer_n);
void health_free(health_watch *self);

// The incidents so far that need attention. Returns their number.
size_t health_incidents(const health_watch *self, const health_context *context,
                        incident list[INCIDENTS_MAX]);

#endif
