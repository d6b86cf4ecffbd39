// The cells that CSV records and summaries are made of. Each writes a comma before itself.
#ifndef OTSCOPE_OUTPUT_CSV_H
#define OTSCOPE_OUTPUT_CSV_H

#include "base/escape.h"
#include "core/base/chunk.h"

// Empty for NULL.
static inline void csv_string(writer *out, const char *value) {
    write_char(out, ',');
    if (value != NULL) {
        write_csv_cell(out, value);
    }
}

// As csv_string, for a word of our own, which needs no escaping.
static inline void csv_word(writer *out, const char *word) {
    write_char(out, ',');
    if (word != NULL) {
        write_string(out, word);
    }
}

static inline void csv_number(writer *out, bool known, uint64_t value) {
    write_char(out, ',');
    if (known) {
        write_number(out, value);
    }
}

// In seconds with 9 decimals, in milliseconds with 6. Empty for OTSC_NO_TIME.
static inline void csv_time(writer *out, int64_t ns, unsigned decimals) {
    write_char(out, ',');
    if (ns != OTSC_NO_TIME) {
        write_decimal(out, ns, decimals);
    }
}

// Takes the text out of a writer to memory, and leaves that empty.
static inline void csv_collected(writer *out, writer *cell) {
    csv_string(out, writer_string(cell));
    cell->length = 0;
}

#endif
