// Notices that another display has taken the place of the first: by its model, its serial number,
// or the shape of its reports.
#ifndef OTSCOPE_OUTPUT_HEALTH_IDENTITY_H
#define OTSCOPE_OUTPUT_HEALTH_IDENTITY_H

#include "core/table/fit.h"
#include "output/health/incident.h"

typedef struct {
    otsc_frame report;
    record_time seen; // last
    bool certain;     // that it is on this topic, whichever dialect the display speaks
    bool repeated;
} known_label;

// All zero is "nothing seen".
typedef struct {
    known_label model;
    known_label serial;
    uint64_t labels_heard;        // a bit for the hash of each
    otsc_dialect_set dialects;    // that all its reports allow
    bool reported[UINT8_MAX + 1]; // by code, in those dialects
    failure_period foreign;       // reports that those do not allow
    uint8_t foreign_code;
} identity_watch;

// Each takes a report with no finding. If that shows a new display, they return the last record
// that is known to be of the old one; else 0.
uint64_t identity_read_labels(identity_watch *self, incident_log *log, const site_facts *place,
                              const otsc_record *report, record_time when);
// For a label that names a model of `named`, which the core may take a while to believe.
uint64_t identity_read_named(identity_watch *self, incident_log *log, const site_facts *place,
                             const otsc_record *report, otsc_dialect_set named, record_time when);
// For a report that is not read in `dialects`. `when` runs from an earlier answer to this one.
uint64_t identity_read_foreign(identity_watch *self, incident_log *log, const site_facts *place,
                               const otsc_record *report, const otsc_fit_sets *fits,
                               failure_period when);

// For a report that is.
static inline void identity_confirm(identity_watch *self, const otsc_record *report) {
    self->dialects &= report->known;
    self->reported[report->piece.frame.code] = true;
    if (report->piece.frame.code == self->foreign_code) {
        self->foreign.failures = 0;
    }
}

// False for most labels that it was given before.
bool identity_is_new_label(identity_watch *self, const otsc_frame *report);

// The size of a label without the spaces and NULs that pad it.
size_t label_size(const otsc_frame *report);

#endif
