// The conversation: one row a record, with as many columns as the width allows.
#include "console/view/views.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    PACKET_WIDTH = 6,
    DATED_WIDTH = DATE_WIDTH - YEAR_WIDTH + 1 + TIME_WIDTH,
    FRACTION_WIDTH = 4,
    MONITOR_WIDTH = 3,
    LATENCY_WIDTH = 7,
    ADDRESS_WIDTH_MAX = 24,
    BYTES_WIDTH = 41,      // 14 bytes, which nearly every frame stays within
    SUMMARY_LEAST = 30,    // no column comes in that would leave it less
    SUMMARY_GENEROUS = 56, // bytes are shown only beside this much
    SUMMARY_MOST = 90,
};

// The widths; 0 for a column that is left out.
typedef struct {
    int number;
    int address;
    int stamp;
    int latency;
    int bytes;
} row_columns;

static int grant(int *spare, int width) {
    if (width == 0 || width + 2 > *spare) {
        return 0;
    }
    *spare -= width + 2;
    return width;
}

static row_columns plan_columns(const scene *self, int width) {
    int spare = width - MONITOR_WIDTH - 3 - SUMMARY_LEAST;
    const int digits = snprintf(NULL, 0, "%" PRIu64, self->last_record);
    const int address = self->displays.several_addresses ? self->displays.address_width : 0;
    row_columns plan = {0};
    plan.address = grant(&spare, address < ADDRESS_WIDTH_MAX ? address : ADDRESS_WIDTH_MAX);
    plan.latency = grant(&spare, self->has_times ? LATENCY_WIDTH : 0);
    if (self->spans_days) {
        // The seconds' fraction goes first, and then the record's number.
        const bool is_roomy = spare >= DATED_WIDTH + 2 + digits + 2;
        plan.stamp = grant(&spare, is_roomy ? DATED_WIDTH : DATED_WIDTH - FRACTION_WIDTH);
    }
    plan.number = grant(&spare, digits > 3 ? digits : 3);
    if (!self->spans_days && (self->has_times || self->has_packets)) {
        plan.stamp = grant(&spare, self->has_times ? TIME_WIDTH : PACKET_WIDTH);
    }
    spare -= SUMMARY_GENEROUS - SUMMARY_LEAST;
    plan.bytes = grant(&spare, BYTES_WIDTH);
    if (plan.bytes > 0 && spare > SUMMARY_MOST - SUMMARY_GENEROUS) {
        plan.bytes += spare - (SUMMARY_MOST - SUMMARY_GENEROUS);
    }
    return plan;
}

// The places on one line.
typedef struct {
    pen number;
    pen stamp;
    pen address;
    pen monitor;
    pen arrow;
    pen summary;
    pen latency;
    pen bytes;
} row_pens;

static pen first_column(pen *line, int width) {
    const pen column = pen_take(line, width);
    pen_skip(line, width > 0 ? 2 : 0);
    return column;
}

static pen last_column(pen *line, int width) {
    const pen column = pen_take_last(line, width);
    pen_take_last(line, width > 0 ? 2 : 0);
    return column;
}

static row_pens divide(pen line, const row_columns *plan) {
    row_pens pens;
    pens.number = first_column(&line, plan->number);
    pens.stamp = first_column(&line, plan->stamp);
    pens.address = first_column(&line, plan->address);
    pens.monitor = pen_take(&line, MONITOR_WIDTH);
    pen_skip(&line, 1);
    pens.arrow = pen_take(&line, 2);
    pens.bytes = last_column(&line, plan->bytes);
    pens.latency = last_column(&line, plan->latency);
    pens.summary = line;
    return pens;
}

static void draw_filter(const scene *self, pen *line) {
    const row_filter *filter = &self->rows.filter;
    if (filter->problems_only && !filter->by_monitor) {
        pen_text(line, INK_WARNING, "Only problems");
    } else if (filter->address != NULL && filter->monitor == OTSC_BROADCAST) {
        pen_format(line, INK_WARNING, "Only %s", filter->problems_only ? "problems" : "traffic");
    } else {
        pen_format(line, INK_WARNING, "Only %smonitor %u",
                   filter->problems_only ? "problems of " : "", filter->monitor);
    }
    if (filter->address != NULL && self->displays.several_addresses) {
        pen_format(line, INK_WARNING, " at %s", filter->address->name);
    }
    pen_format(line, INK_FAINT, " (%s)", word_count(listing_count(&self->rows), "row").chars);
}

static void draw_headings(const scene *self, row_pens pens) {
    pen_text_last(&pens.number, INK_FAINT, "No.");
    pen_text(&pens.stamp, INK_FAINT, self->has_times ? "Time" : "Line");
    pen_text(&pens.address, INK_FAINT, "Address");
    pen_text_last(&pens.monitor, INK_FAINT, "ID");
    if (pen_room(&pens.latency) > 0) {
        // The heading is wider than its column, and takes the difference from the summary's.
        const int excess = text_columns("Reply time") - LATENCY_WIDTH;
        pens.summary.end -= excess;
        pens.latency.x -= excess;
        pen_text(&pens.latency, INK_FAINT, "Reply time");
    }
    pen_text(&pens.bytes, INK_FAINT, "Bytes");
    if (listing_is_filtered(&self->rows)) {
        draw_filter(self, &pens.summary);
    } else if (filter_narrows(&self->option_filter)) {
        phrase options;
        otsc_text text = phrase_text(&options);
        filter_options_text(&text, &self->option_filter);
        pen_format(&pens.summary, INK_WARNING, "Filtered by %s", options.chars);
    } else {
        pen_text(&pens.summary, INK_FAINT, "Conversation");
    }
}

// At the end of the summary's room: as many ids as fit in half of it, and always the worst.
static void draw_findings(otsc_finding_set set, pen *room) {
    const finding_list findings = list_findings(set);
    const size_t count = findings.count;
    size_t shown = 0;
    int width = 0;
    for (; shown < count; shown++) {
        const int wider = width + 3 + text_columns(otsc_finding_about(findings.items[shown])->id);
        if (shown > 0 && wider > pen_room(room) / 2) {
            break;
        }
        width = wider;
    }
    width += shown < count ? 3 : 0;
    const int most = pen_room(room) * 2 / 3;
    pen line = pen_take_last(room, width < most ? width : most);
    for (size_t i = 0; i < shown; i++) {
        const otsc_finding_info *about = otsc_finding_about(findings.items[i]);
        pen_skip(&line, 1);
        pen_severity(&line, about->severity);
        pen_text(&line, severity_ink(about->severity), about->id);
    }
    if (shown < count) {
        pen_format(&line, INK_FAINT, " +%zu", count - shown);
    }
}

static void draw_record(const history_entry *entry, row_pens pens) {
    const otsc_record *record = &entry->record;
    char number[24];
    snprintf(number, sizeof number, "%" PRIu64, record->n);
    pen_text_last(&pens.number, INK_FAINT, number);
    pen_text(&pens.address, INK_PLAIN, entry->address);
    if (entry->tag.has_monitor) {
        pen_text_last(&pens.monitor, INK_PLAIN,
                      entry->tag.monitor == OTSC_BROADCAST ? "all"
                                                           : word_number(entry->tag.monitor).chars);
    }
    const bool has_bytes = record->type != OTSC_RECORD_EVENT;
    if (has_bytes && record->direction != OTSC_NO_DIRECTION) {
        pen_glyph(&pens.arrow, direction_ink(record->direction),
                  record->direction == OTSC_COMMAND ? GLYPH_RIGHT : GLYPH_LEFT);
    }
    const bool timed = record->is_answer && record->latency_ns != OTSC_NO_TIME;
    if (timed) {
        const bool late = otsc_has_finding(record->findings, OTSC_FINDING_LATE_REPLY);
        pen_text_last(&pens.latency, late ? INK_WARNING : INK_FAINT,
                      word_duration(record->latency_ns).chars);
    }
    phrase room;
    pen_text(&pens.bytes, INK_FAINT, say_bytes(&room, entry->bytes, record->piece.size));
    const char *text = say_entry(&room, entry);
    pen beside_findings = {.x = pens.summary.x, .end = pens.summary.end};
    draw_findings(record->findings, &beside_findings);
    if (!timed && pen_room(&pens.latency) > 0 && text_columns(text) > pen_room(&beside_findings)) {
        pens.summary.end = pens.latency.end;
    }
    draw_findings(record->findings, &pens.summary);
    pen_text(&pens.summary, entry_ink(entry), text);
}

static void draw_row(const scene *self, const history_entry *entry, pen line,
                     const row_columns *plan) {
    row_pens pens = divide(line, plan);
    const otsc_stamp stamp = entry->record.piece.stamp;
    if (stamp.time_ns != OTSC_NO_TIME) {
        short_words words = word_time(stamp.time_ns, self->spans_days);
        char *time = words.chars + (strlen(words.chars) > TIME_WIDTH ? YEAR_WIDTH : 0);
        time[plan->stamp] = '\0';
        pen_text(&pens.stamp, INK_FAINT, time);
    } else if (stamp.packet != 0) {
        pen_format(&pens.stamp, INK_FAINT, "%s%" PRIu64, self->has_times ? "line " : "",
                   stamp.packet);
    }
    if (entry->tag.is_notice) {
        const otsc_severity severity = entry->tag.severity == OTSC_ERROR ? OTSC_ERROR : OTSC_NOTE;
        line.x = pens.arrow.x;
        pen_severity(&line, severity);
        pen_text(&line, severity_ink(severity), entry->notice);
    } else {
        draw_record(entry, pens);
    }
}

static void draw_scroll_bar(const pane *area, size_t top, size_t count) {
    const int height = area->height - area->lines;
    if (height < 2 || count <= (size_t)height) {
        return;
    }
    const int size = 1 + (int)((size_t)((height - 1) * height) / count);
    const int start = (int)((uint64_t)top * (uint64_t)(height - size) / (count - (size_t)height));
    for (int y = 0; y < height; y++) {
        pen line = canvas_line(area->on, area->top + area->lines + y);
        pen bar = pen_take_last(&line, 1);
        const bool thumb = y >= start && y < start + size;
        pen_glyph(&bar, thumb ? INK_PLAIN : INK_FAINT, thumb ? GLYPH_THUMB : GLYPH_TRACK);
    }
}

static void draw_emptiness(const scene *self, pane *area) {
    const char *text = self->ended ? "There was no traffic." : "Waiting for traffic.";
    if (history_end(self->entries) > 0) {
        text = "No row matches the filter. Esc shows them all.";
    }
    area->lines += area->height / 3;
    pen line = pane_line(area);
    pen_skip(&line, (pen_room(&line) - text_columns(text)) / 2);
    pane_wrap(area, line, INK_PLAIN, text);
}

static pen row_line(pane *area) {
    pen line = pane_line(area);
    pen_take_last(&line, 1); // keeps clear of the scroll bar
    return line;
}

void view_rows(scene *self, pane *area) {
    const row_columns plan = plan_columns(self, area->on->width - 3);
    if (area->height > 2) {
        draw_headings(self, divide(row_line(area), &plan));
    }
    const uint64_t dropped = history_first(self->entries);
    if (dropped > 0 && area->height > 3) {
        pen line = row_line(area);
        pen_format(&line, INK_WARNING, "%s dropped: the scrollback keeps the last %s",
                   word_count(dropped, "older row").chars,
                   word_number(history_end(self->entries) - dropped).chars);
    }
    const size_t count = listing_count(&self->rows);
    if (count == 0) {
        draw_emptiness(self, area);
        return;
    }
    const size_t top = listing_scroll(&self->rows, (size_t)(area->height - area->lines));
    const size_t selected = listing_selected_row(&self->rows);
    draw_scroll_bar(area, top, count);
    for (size_t row = top; row < count && area->lines < area->height; row++) {
        history_entry entry;
        history_get(self->entries, listing_id(&self->rows, row), &entry);
        pen line = row_line(area);
        draw_row(self, &entry, line, &plan);
        if (row == selected) {
            line.x = 0;
            line.end = area->on->width - 1;
            pen_invert(line, severity_ink(entry.tag.severity));
        }
    }
}
