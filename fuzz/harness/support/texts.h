// Makes every text that the core can give for a record or a display, and checks it.
#ifndef OTSCOPE_FUZZ_TEXTS_H
#define OTSCOPE_FUZZ_TEXTS_H

#include "core/track/record.h"

// The text is not empty, was not cut, and is printable ASCII, with line ends if they are allowed.
void check_text(const otsc_text *text, bool allow_lines);

// Returns a hash of the record's summary and findings.
uint64_t check_record_texts(const otsc_record *record);
void check_record_spans(const otsc_record *record);
void check_display_texts(const otsc_display *display, const otsc_catalog *catalog);

#endif
