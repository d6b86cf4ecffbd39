// A frame taken apart: each part and field beside its bytes, once for each reading of it.
#include "console/view/views.h"

#include "base/memory.h"
#include "core/describe/spans.h"

#include <stdlib.h>

enum {
    GAP = 2,
    COLUMN_GAP = 4,
    BRIEF_BYTES_WIDTH = 11, // four bytes
    FULL_BYTES_WIDTH = 23,  // eight
    SIDE_BY_SIDE_LEAST = 56,
    CUT_MAX = 4, // a value cut by so much is better than a line out of sight
};

// A part or field; or, with no bytes, the heading of a reading.
typedef struct {
    char bytes[3 * OTSC_PIECE_MAX];
    char label[96];
    char value[8 * OTSC_DATA_MAX];
    ink color;
} field_line;

typedef struct {
    size_t count;
    size_t envelope; // the lines before the command code
    field_line lines[(OTSC_SPANS_MAX + 1) * OTSC_READINGS_MAX];
} field_lines;

static bool is_heading(const field_line *line) { return line->color == INK_BOLD; }

static bool is_part(const otsc_span *span, otsc_part first, otsc_part last) {
    return span->kind == OTSC_SPAN_PART && span->part >= first && span->part <= last;
}

static bool is_envelope(const otsc_span *span) {
    return span->kind == OTSC_SPAN_PART && otsc_part_precedes_code(span->part);
}

static bool is_wrapping(const otsc_span *span) {
    return is_envelope(span) || span->kind == OTSC_SPAN_CHECKSUM;
}

// From the most lines to the fewest.
typedef enum {
    EVERY_PART,
    FIXED_BYTES_MERGED,
    ONLY_WHAT_VARIES,
    ONLY_THE_MEANING, // and what is wrong
} thoroughness;

static bool never_varies(const otsc_span *span) {
    if (span->kind == OTSC_SPAN_FIELD) {
        return otsc_field_is_reserved(span->field) && !span->wrong;
    }
    return is_envelope(span) && span->part != OTSC_PART_MONITOR && span->part != OTSC_PART_LENGTH &&
           span->part < OTSC_PART_SIZE && !span->wrong;
}

static bool is_fixed(const otsc_span *span) {
    return is_part(span, OTSC_PART_CATEGORY, OTSC_PART_FUNCTION) && !span->wrong;
}

// One reading of a frame.
typedef struct {
    const otsc_record *record;
    const otsc_reading *reading;
    otsc_spans spans;
} dissection;

static field_line *add_line(field_lines *out, const uint8_t *bytes, size_t size, ink color) {
    field_line *line = &out->lines[out->count++];
    otsc_text text = otsc_text_over(line->bytes, sizeof line->bytes);
    otsc_text_bytes(&text, bytes, size);
    line->label[0] = '\0';
    line->value[0] = '\0';
    line->color = color;
    return line;
}

// Adds the spans from `first` up to `end`.
static void add_spans(field_lines *out, const dissection *frame, size_t first, size_t end,
                      thoroughness how) {
    const otsc_span *spans = frame->spans.items;
    for (size_t i = first; i < end; i++) {
        const otsc_span *span = &spans[i];
        if ((how >= ONLY_WHAT_VARIES && never_varies(span)) ||
            (how == ONLY_THE_MEANING && is_wrapping(span) && !span->wrong)) {
            continue;
        }
        const bool merged = how == FIXED_BYTES_MERGED && is_fixed(span);
        size_t size = span->size;
        while (merged && i + 1 < end && is_fixed(&spans[i + 1])) {
            size += spans[++i].size;
        }
        const ink color = is_wrapping(span) || never_varies(span)
                              ? INK_PLAIN
                              : direction_ink(frame->record->direction);
        field_line *line =
            add_line(out, frame->spans.bytes + span->offset, size, span->wrong ? INK_ERROR : color);
        otsc_text label = otsc_text_over(line->label, sizeof line->label);
        otsc_text value = otsc_text_over(line->value, sizeof line->value);
        if (merged) {
            otsc_text_add(&label, "Fixed");
        } else {
            otsc_span_label(&label, span);
            otsc_span_text(&value, frame->record, frame->reading, &frame->spans, span);
        }
    }
}

static void add_heading(field_lines *out, const otsc_record *record, const otsc_reading *reading) {
    field_line *line = add_line(out, NULL, 0, INK_BOLD);
    otsc_text label = otsc_text_over(line->label, sizeof line->label);
    phrase room;
    otsc_text_format(&label, "As %s:", say_dialects(&room, record->catalog, reading->dialects));
}

// The caller frees the result.
static field_lines *take_apart(const otsc_record *record, thoroughness how) {
    field_lines *out = must_resize(NULL, 1, sizeof *out);
    out->count = 0;
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    for (size_t i = 0; i == 0 || i < readings.count; i++) {
        dissection frame = {.record = record,
                            .reading = readings.count > 0 ? &readings.items[i] : NULL};
        otsc_dissect(record, frame.reading, &frame.spans);
        const otsc_span *spans = frame.spans.items;
        size_t start = 0;
        size_t end = frame.spans.count;
        while (start < end && is_envelope(&spans[start])) {
            start++;
        }
        if (i == 0) {
            add_spans(out, &frame, 0, start, how);
            out->envelope = out->count;
        }
        if (readings.count > 1) {
            add_heading(out, record, frame.reading);
        }
        if (i + 1 < readings.count && end > start && spans[end - 1].kind == OTSC_SPAN_CHECKSUM) {
            end--;
        }
        add_spans(out, &frame, start, end, how);
    }
    return out;
}

typedef struct {
    int bytes;
    int label;
    int total;
} field_widths;

static int wider(int width, int other) { return other > width ? other : width; }

static field_widths measure(const field_line *lines, size_t count, int most_for_bytes) {
    field_widths widths = {0};
    int value = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_heading(&lines[i])) {
            widths.total = wider(widths.total, text_columns(lines[i].label));
        } else {
            widths.bytes = wider(widths.bytes, text_columns(lines[i].bytes));
            widths.label = wider(widths.label, text_columns(lines[i].label));
            value = wider(value, text_columns(lines[i].value));
        }
    }
    widths.bytes = widths.bytes < most_for_bytes ? widths.bytes : most_for_bytes;
    widths.total = wider(widths.total, widths.bytes + GAP + widths.label + GAP + value);
    return widths;
}

// Draws the label, and leaves `line` at the value. Returns the room for the bytes.
static pen draw_label(const field_line *field, const field_widths *widths, pen *line) {
    if (is_heading(field)) {
        pen_text(line, field->color, field->label);
        return pen_take(line, 0);
    }
    const pen bytes = pen_take(line, widths->bytes);
    pen_skip(line, GAP);
    pen label = pen_take(line, widths->label);
    pen_text(&label, field->color == INK_ERROR ? INK_ERROR : INK_FAINT, field->label);
    pen_skip(line, GAP);
    return bytes;
}

// A blank line; or for a frame in disguise, a word that the bytes below are not those on the wire.
static void draw_lead(const otsc_record *record, pane *area) {
    pen line = pane_line(area);
    pen_text(&line, INK_FAINT,
             otsc_shape_is_in_place(record->piece.shape) ? "" : "What was meant:");
}

void view_fields_fully(const otsc_record *record, pane *area) {
    draw_lead(record, area);
    field_lines *fields = take_apart(record, EVERY_PART);
    const bool narrow = area->on->width < SIDE_BY_SIDE_LEAST;
    const field_widths widths =
        measure(fields->lines, fields->count, narrow ? 5 : FULL_BYTES_WIDTH);
    for (size_t i = 0; i < fields->count; i++) {
        const field_line *field = &fields->lines[i];
        pen line = pane_line(area);
        const pen bytes = draw_label(field, &widths, &line);
        pane beside = *area;
        pane_wrap(&beside, bytes, field->color, field->bytes);
        pane_wrap(area, line, field->color, field->value);
        area->lines = wider(area->lines, beside.lines);
    }
    free(fields);
}

// Fills a column from the pane's next line down, and returns the pane's lines after it.
static int draw_column(const field_line *lines, size_t count, int x, pane area) {
    const field_widths widths = measure(lines, count, BRIEF_BYTES_WIDTH);
    for (size_t i = 0; i < count; i++) {
        pen line = pane_line(&area);
        pen_skip(&line, x);
        pen bytes = draw_label(&lines[i], &widths, &line);
        pen_text(&bytes, lines[i].color, lines[i].bytes);
        pen_text(&line, lines[i].color, lines[i].value);
    }
    return area.lines;
}

// The envelope has the first column to itself, and the rest have up to `height` lines each.
static size_t column_size(const field_lines *fields, size_t first, size_t height) {
    if (first < fields->envelope) {
        return fields->envelope;
    }
    if (fields->count - first <= height) {
        return fields->count - first;
    }
    // Readings stay whole where they can.
    for (size_t size = height; size > 0; size--) {
        if (is_heading(&fields->lines[first + size])) {
            return size;
        }
    }
    return height;
}

static int width_in_columns(const field_lines *fields, size_t height) {
    int width = -COLUMN_GAP;
    for (size_t first = 0, size = 0; first < fields->count; first += size) {
        size = column_size(fields, first, height);
        width += measure(fields->lines + first, size, BRIEF_BYTES_WIDTH).total + COLUMN_GAP;
    }
    return width;
}

// The least that is no less than `lines` and lets the columns fit the width, if any does.
static size_t column_height(const field_lines *fields, size_t lines, int width) {
    while (lines < fields->count - fields->envelope &&
           width_in_columns(fields, lines) > width + CUT_MAX) {
        lines++;
    }
    return lines;
}

void view_fields_briefly(const otsc_record *record, pane *area) {
    const int room = area->on->width - 2;
    const size_t lines = (size_t)wider(area->height - area->lines, 1);
    field_lines *fields = take_apart(record, FIXED_BYTES_MERGED);
    for (thoroughness how = ONLY_WHAT_VARIES;
         how <= ONLY_THE_MEANING &&
         (fields->envelope > lines || column_height(fields, lines, room) > lines);
         how++) {
        free(fields);
        fields = take_apart(record, how);
    }
    const size_t height = column_height(fields, lines, room);
    if (room < SIDE_BY_SIDE_LEAST) {
        area->lines = draw_column(fields->lines + fields->envelope,
                                  fields->count - fields->envelope, 0, *area) +
                      (int)fields->envelope;
    } else {
        if (fields->envelope < lines && fields->count - fields->envelope < lines) {
            draw_lead(record, area);
        }
        const pane top = *area;
        int x = 0;
        for (size_t first = 0, size = 0; first < fields->count; first += size) {
            size = column_size(fields, first, height);
            area->lines = wider(area->lines, draw_column(fields->lines + first, size, x, top));
            x += measure(fields->lines + first, size, BRIEF_BYTES_WIDTH).total + COLUMN_GAP;
        }
    }
    free(fields);
}
