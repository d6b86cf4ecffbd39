// What `check` finds, as a compiler's messages, as JSON records or as SARIF 2.1.0.
#ifndef OTSCOPE_OUTPUT_PRINT_DIAGNOSTICS_H
#define OTSCOPE_OUTPUT_PRINT_DIAGNOSTICS_H

#include "output/print/printer.h"
#include "session/source_place.h"
#include "stream/sink.h"

// The finding's text, with the corrected literal in place of the frame to send.
void write_diagnosis(writer *out, const otsc_record *record, const source_place *place,
                     otsc_finding finding);

// "FILE:LINE:COLUMN: error: ... [checksum]", a line for each finding.
void print_diagnostics(writer *out, text_style style, const otsc_record *record,
                       const source_place *place);

// As print_json, with the place's keys beside the record's.
void print_json_at(printer *self, const otsc_record *record, const source_place *place);
// The same for a record that has outlived its link, whose names are in `link`. `place` may be NULL.
void print_json_kept(printer *self, const otsc_record *record, const link_info *link,
                     const source_place *place);

typedef struct {
    writer *out;
    writer notes; // they follow the results
    size_t result_count;
    size_t note_count;
    otsc_finding_set rules;
} sarif_log;

sarif_log sarif_begin(writer *out);
void sarif_add_results(sarif_log *self, const otsc_record *record, const source_place *place);
// Something to say that is no finding. `file` may be NULL, and `line` 0.
void sarif_add_note(sarif_log *self, otsc_severity level, const char *file, uint64_t line,
                    const char *text);
void sarif_end(sarif_log *self, const char *version, bool read_all);

#endif
