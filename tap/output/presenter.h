// Everything between a source of bytes and the user: session, filter, printer, summary, recorder
// and exit status. One thread uses it.
//
//     presenter *p = presenter_open(&settings);
//     chunk_sink sink = presenter_sink(p);
//     ...feed the sink; before waiting for more, call presenter_flush and stop if it is false...
//     return presenter_close(p);
#ifndef OTSCOPE_OUTPUT_PRESENTER_H
#define OTSCOPE_OUTPUT_PRESENTER_H

#include "output/filter.h"
#include "output/print/printer.h"
#include "output/record/recorder.h"
#include "output/summary/summary.h"
#include "session/session.h"

typedef enum {
    SHOW_ALL,     // the records, and in text the summary after them
    SHOW_SUMMARY, // --summary, or a console that shows the records itself
    SHOW_RECORDS,
    SHOW_NOTHING,
} presentation;

typedef struct {
    const otsc_catalog *catalog;
    otsc_dialect_set dialect;
    int64_t timeout_ns;
    output_format format;
    presentation show;
    bool color;
    detail_level detail;
    otsc_finding_set ignored;    // taken off every record
    record_filter filter;        // for printing, the summary and `fail_on`; all is recorded
    otsc_severity fail_on;       // or OTSC_NO_SEVERITY
    recorder_settings recording; // its path is NULL for none
    otsc_record_fn *on_record;   // or NULL; it gets every record, whatever the filter
    void *context;
} presenter_settings;

typedef struct presenter presenter;

// Complains and returns NULL if the recording cannot be started.
presenter *presenter_open(const presenter_settings *settings);
chunk_sink presenter_sink(presenter *self);
// For its deadline and displays. The `owner` of each display is the summary's.
session *presenter_session(presenter *self);
// The tallies so far.
const summary *presenter_summary(const presenter *self);

// Writes out the recording and then the printed records, so a file holds all that was shown.
// False once stdout takes no more. A failed write is reported at once, and only once.
// If it is the recording's, the rest goes on.
bool presenter_flush(presenter *self);
// Whether stdout takes no more, without writing to it.
bool presenter_stopped(const presenter *self);

// For the summary: a count that the source kept. `key` is its JSON key ("kernel_drops") and `label`
// follows the number in text ("packets dropped by the kernel"). Text leaves out a count of 0, and
// one whose label is NULL.
void presenter_count(presenter *self, const char *key, const char *label, uint64_t count);
// For the summary: a sentence on what the source could not use.
void presenter_note(presenter *self, const char *sentence);
// After an input has failed, "0 frames" would only hide the message that says why.
void presenter_skip_empty_summary(presenter *self);

// Ends the session, which may give more records, prints the summary and frees everything. Returns
// EXIT_TROUBLE if a write failed (a closed pipe is no failure), EXIT_FINDING if `fail_on` was met.
int presenter_close(presenter *self);

#endif
