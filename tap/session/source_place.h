// Where a record's frame is written in a source file, and how to write its fix there.
#ifndef OTSCOPE_SESSION_SOURCE_PLACE_H
#define OTSCOPE_SESSION_SOURCE_PLACE_H

#include "core/base/finding.h"

// From 1. A column counts characters.
typedef struct {
    uint64_t line;
    uint64_t column;
} text_place;

typedef struct {
    const char *file;
    text_place start;
    text_place end; // just after the last byte
    bool in_comment;
    bool lacks_checksum;     // the record has the one that the code must append
    const char *cause;       // stands for the text of the record's finding; or NULL
    const char *replacement; // for the text from `start` to `end`; or NULL
    const char *fix;         // the same to show, on one line; NULL if no fix is known
} source_place;

// `place` may be NULL.
static inline otsc_severity severity_at_place(const source_place *place, otsc_finding finding) {
    return place != NULL && place->in_comment ? OTSC_NOTE : otsc_finding_about(finding)->severity;
}

#endif
