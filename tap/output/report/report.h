// The HTML report: gathered in one pass and in bounded memory, and written as one page.
#ifndef OTSCOPE_OUTPUT_REPORT_REPORT_H
#define OTSCOPE_OUTPUT_REPORT_REPORT_H

#include "output/summary/summary.h"

typedef struct report report;

typedef struct {
    const char *title;     // the names of the files
    const char *generator; // "otscope 0.2.0"
    const char *filter;    // the options that chose the records, or ""
    bool incomplete;       // the input could not be read to its end
    int64_t timeout_ns;
} report_facts;

report *report_new(void);
// For each record that `totals` was given, after it was.
void report_add(report *self, const summary *totals, const otsc_record *record);
void report_write(report *self, writer *out, const summary *totals, const report_facts *facts);
void report_free(report *self);

#endif
