// Judges the frames that are written in source texts, each alone. It reads no files.
//
//     checker *self = checker_new(catalog, 0, on_record, context);
//     file_verdict verdict = {0};
//     checker_check(self, &(code_text){.name = "driver.py", .chars = text}, &verdict);
//     write_verdict(out, catalog, &verdict);
#ifndef OTSCOPE_INPUT_CODE_CHECKER_H
#define OTSCOPE_INPUT_CODE_CHECKER_H

#include "core/track/record.h"
#include "input/code/finder.h"
#include "input/code/verdict.h"

typedef struct checker checker;

// The record is of a session's link. Both last until the call returns.
typedef void checked_fn(void *context, const otsc_record *record, const source_place *place);

// `dialect` is the one to hold the frames against, or 0 for any.
checker *checker_new(const otsc_catalog *catalog, otsc_dialect_set dialect, checked_fn *on_record,
                     void *context);
void checker_free(checker *self);

// The text is a file, or its next lines.
void checker_check(checker *self, const code_text *text, file_verdict *verdict);

#endif
