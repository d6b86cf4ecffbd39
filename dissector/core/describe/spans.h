// A frame taken apart: each part and field with its place, for views that show them by the bytes.
#ifndef OTSC_CORE_DESCRIBE_SPANS_H
#define OTSC_CORE_DESCRIBE_SPANS_H

#include "core/track/record.h"

typedef enum {
    OTSC_SPAN_PART,  // `part` says which; OTSC_PART_DATA is data that no field covers
    OTSC_SPAN_ITEM,  // the data byte that selects among rows with one code
    OTSC_SPAN_FIELD, // `field` says which; fields of one byte share their place
    OTSC_SPAN_CHECKSUM,
} otsc_span_kind;

typedef struct {
    const otsc_field *field;
    otsc_span_kind kind;
    otsc_part part;
    uint8_t offset; // in the bytes of otsc_spans
    uint8_t size;
    bool wrong;
} otsc_span;

enum { OTSC_SPANS_MAX = OTSC_PART_DATA + OTSC_FIELDS_MAX + 3 };

typedef struct {
    // The record's own bytes, or for a frame in disguise those that were meant.
    uint8_t bytes[OTSC_PIECE_MAX];
    size_t size;
    size_t count;
    otsc_span items[OTSC_SPANS_MAX]; // in wire order, covering every byte
    uint8_t right_length;
    uint8_t right_checksum;
} otsc_spans;

// For a record of type frame. `reading` may be NULL; the data is then one span.
void otsc_dissect(const otsc_record *record, const otsc_reading *reading, otsc_spans *spans);

// "Monitor ID", "Source", "Checksum"
void otsc_span_label(otsc_text *text, const otsc_span *span);
// "1", "HDMI 2", "wrong, should be B8"
void otsc_span_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading,
                    const otsc_spans *spans, const otsc_span *span);

#endif
