// The records of the open conversation, kept as values. Only those in view are turned into text.
#ifndef OTSCOPE_WEB_MODULE_ROWS_H
#define OTSCOPE_WEB_MODULE_ROWS_H

#include "session/session.h"
#include "session/source_place.h"

// The first ROWS_MAX records are kept. After them come as many again that have a finding, and
// always the examples.
enum { ROWS_MAX = 100000, ROW_EXAMPLES_MAX = 12 };

typedef struct {
    otsc_record record;        // with no link and no display
    const link_info *link;     // only its names
    const source_place *place; // NULL unless it is from a source file
} row;

// The rows that have one finding with one severity.
typedef struct {
    uint64_t count; // also of those that are not kept
    size_t example_count;
    struct {
        const row *first;
        const otsc_display *display; // to compare, not to read
        uint64_t count;
    } examples[ROW_EXAMPLES_MAX]; // each of other bytes, another display or another place
} finding_group;

// A checked_fn. `place` may be NULL, and the record's link must be a session's.
void rows_add(void *unused, const otsc_record *record, const source_place *place);

size_t rows_count(void);
const row *rows_at(size_t index);
// How many records were not kept, and how many of those had a finding.
uint64_t rows_left_out(void);
uint64_t rows_problems_left_out(void);

const finding_group *rows_group(otsc_finding finding, otsc_severity severity);

#endif
