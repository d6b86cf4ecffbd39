// Takes a frame apart into spans, and says what each holds.
#include "core/describe/spans.h"

#include "core/describe/describe.h"
#include "core/frame/frame_check.h"

#include <assert.h>
#include <string.h>

static void add_span(otsc_spans *spans, otsc_span span) {
    if (spans->count < OTSC_SPANS_MAX) {
        spans->items[spans->count++] = span;
    }
}

static void add_sicp_head(otsc_spans *spans, const otsc_piece *piece, const otsc_reading *reading) {
    static const otsc_part parts[] = {OTSC_PART_SIZE, OTSC_PART_MONITOR, OTSC_PART_GROUP};
    const size_t code_at = otsc_data_offset(&piece->frame) - 1;
    for (size_t at = 0; at <= code_at && at < spans->size; at++) {
        const bool wrong = at == code_at ? reading != NULL && reading->fit == OTSC_FIT_UNKNOWN_CODE
                                         : at == 0 && piece->shape == OTSC_SHAPE_BAD_LENGTH;
        add_span(spans, (otsc_span){.part = at == code_at ? OTSC_PART_CODE : parts[at],
                                    .offset = (uint8_t)at,
                                    .size = 1,
                                    .wrong = wrong});
    }
}

static void add_a6_head(otsc_spans *spans, const otsc_piece *piece, const otsc_reading *reading) {
    const otsc_direction kind = piece->frame.kind;
    for (otsc_part part = OTSC_PART_HEADER; part < OTSC_PART_DATA; part++) {
        const size_t at = otsc_part_offset(kind, part);
        if (at >= spans->size || (part == OTSC_PART_FUNCTION && kind == OTSC_REPLY)) {
            continue;
        }
        const bool wrong =
            (otsc_part_is_fixed(kind, part) && spans->bytes[at] != otsc_fixed_value(part)) ||
            (part == OTSC_PART_LENGTH && piece->shape == OTSC_SHAPE_BAD_LENGTH) ||
            (part == OTSC_PART_CODE && reading != NULL && reading->fit == OTSC_FIT_UNKNOWN_CODE);
        add_span(spans,
                 (otsc_span){.part = part, .offset = (uint8_t)at, .size = 1, .wrong = wrong});
    }
}

// Adds the fields that begin at this data byte. Returns how many bytes they take.
static size_t add_fields(otsc_spans *spans, const otsc_frame *frame, const otsc_reading *reading,
                         size_t offset) {
    const uint8_t at = (uint8_t)(otsc_data_offset(frame) + offset);
    if (offset == 0 && frame->kind == OTSC_COMMAND && reading->command->has_item) {
        add_span(
            spans,
            (otsc_span){.kind = OTSC_SPAN_ITEM, .part = OTSC_PART_DATA, .offset = at, .size = 1});
        return 1;
    }
    size_t taken = 0;
    for (size_t i = 0; i < reading->layout->field_count; i++) {
        const otsc_field *field = &reading->layout->fields[i];
        if (field->offset == offset && otsc_field_size(field, frame) > 0) {
            taken = otsc_field_size(field, frame);
            const bool wrong =
                otsc_field_check(field, otsc_field_get(field, frame)) != OTSC_VALUE_OK;
            add_span(spans, (otsc_span){field, OTSC_SPAN_FIELD, OTSC_PART_DATA, at, (uint8_t)taken,
                                        wrong});
        }
    }
    return taken;
}

static void add_data(otsc_spans *spans, const otsc_frame *frame, const otsc_reading *reading,
                     size_t end) {
    const size_t data_at = otsc_data_offset(frame);
    const bool has_layout = reading != NULL && reading->layout != NULL;
    size_t offset = 0;
    for (size_t taken = 1; has_layout && offset < frame->size && taken > 0; offset += taken) {
        taken = add_fields(spans, frame, reading, offset);
    }
    if (data_at + offset < end) {
        add_span(spans, (otsc_span){.part = OTSC_PART_DATA,
                                    .offset = (uint8_t)(data_at + offset),
                                    .size = (uint8_t)(end - data_at - offset),
                                    .wrong = has_layout});
    }
}

void otsc_dissect(const otsc_record *record, const otsc_reading *reading, otsc_spans *spans) {
    assert(record->type == OTSC_RECORD_FRAME);
    const otsc_piece *piece = &record->piece;
    spans->count = 0;
    spans->size = piece->size;
    if (otsc_shape_is_in_place(piece->shape)) {
        memcpy(spans->bytes, piece->bytes, piece->size);
    } else {
        const size_t size = otsc_frame_write(&piece->frame, spans->bytes);
        spans->size = piece->has_code ? size : 1U + piece->has_monitor;
    }
    const bool has_checksum =
        piece->shape != OTSC_SHAPE_TRUNCATED && spans->size > otsc_data_offset(&piece->frame);
    const size_t end = spans->size - has_checksum;
    spans->right_length = (uint8_t)(piece->frame.size + OTSC_LENGTH_MIN);
    spans->right_checksum = otsc_xor(spans->bytes, end);
    (otsc_is_sicp(&piece->frame) ? add_sicp_head : add_a6_head)(spans, piece, reading);
    add_data(spans, &piece->frame, reading, end);
    if (has_checksum) {
        add_span(spans, (otsc_span){.kind = OTSC_SPAN_CHECKSUM,
                                    .offset = (uint8_t)end,
                                    .size = 1,
                                    .wrong = spans->bytes[end] != spans->right_checksum});
    }
}

void otsc_span_label(otsc_text *text, const otsc_span *span) {
    if (span->kind == OTSC_SPAN_FIELD) {
        otsc_text_capitalised(text, span->field->label);
    } else if (span->kind == OTSC_SPAN_PART) {
        otsc_text_add(text, otsc_part_label(span->part));
    } else {
        otsc_text_add(text, span->kind == OTSC_SPAN_ITEM ? "Item" : "Checksum");
    }
}

static void code_text(otsc_text *text, const otsc_reading *reading, uint8_t code) {
    if (reading == NULL) {
        otsc_text_format(text, "0x%X", code);
    } else if (reading->op == OTSC_NO_OP) {
        otsc_text_add(text, "unknown");
    } else {
        otsc_text_capitalised(text, otsc_op_name(reading->op));
        if (reading->command != NULL && reading->command->code == code) {
            otsc_text_add(text, reading->op == OTSC_GET || reading->op == OTSC_SET ? " " : " of ");
            otsc_name_text(text, reading->command->name);
        }
    }
}

static void length_text(otsc_text *text, const otsc_spans *spans, const otsc_span *span) {
    const uint8_t length = spans->bytes[span->offset];
    if (!span->wrong && otsc_length_in_bounds(length)) {
        otsc_text_count(text, length - (size_t)OTSC_LENGTH_MIN, "data byte");
    } else if (spans->size == span->offset + 1U + spans->right_length) {
        otsc_text_format(text, "wrong, should be %X", spans->right_length);
    } else {
        otsc_text_add(text, "out of bounds");
    }
}

static void part_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading,
                      const otsc_spans *spans, const otsc_span *span) {
    const uint8_t byte = spans->bytes[span->offset];
    switch (span->part) {
    case OTSC_PART_HEADER:
        otsc_text_add(text, otsc_direction_name(record->piece.frame.kind));
        break;
    case OTSC_PART_MONITOR:
        otsc_text_format(text, byte == OTSC_BROADCAST ? "%u (broadcast)" : "%u", byte);
        break;
    case OTSC_PART_SIZE:
        otsc_text_format(text,
                         span->wrong ? "wrong, should be %X" : "%u bytes in all (Philips SICP)",
                         span->wrong ? (unsigned)spans->size : byte);
        break;
    case OTSC_PART_GROUP:
        otsc_text_format(
            text,
            byte == 0 && record->piece.frame.kind == OTSC_COMMAND ? "%u (by monitor id)" : "%u",
            byte);
        break;
    case OTSC_PART_LENGTH:
        length_text(text, spans, span);
        break;
    case OTSC_PART_CODE:
        code_text(text, reading, byte);
        break;
    case OTSC_PART_DATA:
        otsc_text_count(text, span->size, "byte");
        otsc_text_add(text, span->wrong ? " that no field takes" : "");
        break;
    default:
        if (span->wrong) {
            otsc_text_format(text, "wrong, should be %X", otsc_fixed_value(span->part));
        } else {
            otsc_text_add(text, "fixed");
        }
    }
}

void otsc_span_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading,
                    const otsc_spans *spans, const otsc_span *span) {
    if (span->kind == OTSC_SPAN_PART) {
        part_text(text, record, reading, spans, span);
    } else if (span->kind == OTSC_SPAN_ITEM) {
        otsc_name_text(text, reading->command->name);
    } else if (span->kind == OTSC_SPAN_FIELD) {
        otsc_field_text(text, span->field, &record->piece.frame);
        otsc_text_add(text, span->wrong ? ", not allowed" : "");
    } else if (span->wrong) {
        otsc_text_format(text, "wrong, should be %X", spans->right_checksum);
    } else {
        otsc_text_add(text, "right");
    }
}
