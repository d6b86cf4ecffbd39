// Remembers what was written for a frame or a link, because controllers repeat themselves.
#ifndef OTSCOPE_OUTPUT_PRINT_MEMO_H
#define OTSCOPE_OUTPUT_PRINT_MEMO_H

#include "base/writer.h"
#include "core/track/record.h"

typedef struct memo memo;

typedef void record_part_fn(writer *out, const otsc_record *record);

memo *memo_new(record_part_fn *write_part);
void memo_free(memo *self);

// Each writes what `write_part` would, and a memo serves only one of them.
// The part may depend on the record's frame, request, readings and dialect, but on no more.
void memo_write_meaning(memo *self, writer *out, const otsc_record *record);
// The part may depend only on the names of the record's link. All links must be of one session.
void memo_write_link(memo *self, writer *out, const otsc_record *record);

#endif
