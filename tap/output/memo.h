// Remembers what was written for the meaning of a frame, because controllers repeat themselves.
#ifndef OTSCOPE_OUTPUT_MEMO_H
#define OTSCOPE_OUTPUT_MEMO_H

#include "core/record.h"
#include "output/writer.h"

typedef struct memo memo;

// What it writes may depend on the record's frame, request, readings and dialect, but on no more.
typedef void meaning_fn(writer *out, const otsc_record *record);

memo *memo_new(meaning_fn *write_meaning);
void memo_free(memo *self);
// Writes what `write_meaning` would.
void memo_write(memo *self, writer *out, const otsc_record *record);

#endif
