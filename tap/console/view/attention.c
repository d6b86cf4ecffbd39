// What needs attention: the worst of it above the conversation, and all of it on a page.
#include "console/view/views.h"

#include <stdio.h>

enum { KIND_WIDTH = 11, MONITOR_WIDTH = 3, LENGTH_WIDTH = 8, ADDRESS_WIDTH_MAX = 24 };
enum { DETAIL_LINES = 7, TEXT_LEAST = 20 };

// To the second, and without the year.
static short_words word_start(const scene *self, record_time start) {
    short_words words;
    if (start.time_ns == OTSC_NO_TIME) {
        snprintf(words.chars, sizeof words.chars, "#%.30s", word_number(start.n).chars);
        return words;
    }
    wall_clock clock = {0};
    clock_set(&clock, start.time_ns);
    const bool dated = self->spans_days && clock.date[0] != '\0';
    snprintf(words.chars, sizeof words.chars, "%s%s%s", dated ? clock.date + YEAR_WIDTH : "",
             dated ? " " : "", clock.time);
    return words;
}

static void draw_item(const scene *self, const attention_item *item, int address_width, pen line) {
    const incident *what = &item->what;
    const otsc_display *display = item->tally->display;
    const otsc_severity severity = incident_severity(what->kind);
    pen_severity(&line, severity);
    pen kind = pen_take(&line, KIND_WIDTH + 2);
    pen_text(&kind, severity_ink(severity), incident_kind_name(what->kind));
    pen address = pen_take(&line, address_width);
    pen_text(&address, INK_PLAIN, display->address->name);
    pen monitor = pen_take(&line, MONITOR_WIDTH + 1);
    pen_text_last(&monitor, INK_PLAIN,
                  has_monitor_id(display) ? word_number(display->monitor).chars : "?");
    pen_skip(&line, 2);
    const bool is_change = what->kind == INCIDENT_REPLACED;
    pen_text(&line, INK_FAINT, is_change ? "by   " : "from ");
    pen_text(&line, INK_PLAIN,
             word_start(self, is_change ? what->when.end : what->when.start).chars);
    pen length = pen_take(&line, LENGTH_WIDTH + 1);
    if (!is_change && period_length(&what->when) > 0) {
        pen_text_last(&length, INK_PLAIN, word_duration(period_length(&what->when)).chars);
    }
    pen_text(&line, INK_PLAIN, what->ongoing ? "+  " : "   ");
    if (pen_room(&line) >= TEXT_LEAST) {
        phrase text;
        pen_text(&line, INK_FAINT, say_incident(&text, self->tallies, item->tally, what));
    }
}

// As many as fit under a title, with `chosen` among them. SIZE_MAX chooses none.
static void draw_list(const scene *self, size_t chosen, pane *area) {
    const attention_list *list = &self->attention;
    const size_t height = area->height > 1 ? (size_t)area->height - 1 : 1;
    const size_t first = chosen != SIZE_MAX ? chosen / height * height : 0;
    const size_t end = first + height < list->count ? first + height : list->count;
    writer title = writer_to(WRITER_TO_MEMORY);
    write_attention_title(&title, self->tallies, list);
    pen line = pane_line(area);
    if (list->total > end - first) {
        char others[64];
        snprintf(others, sizeof others, " %.30s more",
                 word_number(list->total - (end - first)).chars);
        pen_text_last(&line, INK_KEY, others);
    }
    view_rule_title(&line, words_written(&title).chars);
    pen_rule(&line);
    int width = 0;
    for (size_t i = first; i < end; i++) {
        const int own = text_columns(list->items[i].tally->display->address->name);
        width = own > width ? own : width;
    }
    for (size_t i = first; i < end; i++) {
        line = pane_line(area);
        draw_item(self, &list->items[i], width < ADDRESS_WIDTH_MAX ? width : ADDRESS_WIDTH_MAX,
                  line);
        if (i == chosen) {
            pen_invert(line, INK_PLAIN);
        }
    }
}

void view_attention_briefly(const scene *self, pane *area) { draw_list(self, SIZE_MAX, area); }

void view_attention_page(const scene *self, pane *area) {
    if (self->attention.count == 0) {
        pane_wrap(area, pane_line(area), INK_PLAIN,
                  "No display has been unreachable, silent, refusing, unreliable, slowing or "
                  "replaced. Press c for the findings on single frames.");
        return;
    }
    pane table = *area;
    table.height = area->height > 2 * DETAIL_LINES ? area->height - DETAIL_LINES : area->height / 2;
    draw_list(self, self->chosen_incident, &table);
    area->lines = table.lines + 1;
    const attention_item *item = &self->attention.items[self->chosen_incident];
    phrase text;
    view_heading(area, say_display(&text, item->tally->display));
    writer out = writer_to(WRITER_TO_MEMORY);
    write_format(&out, "%s ", incident_kind_name(item->what.kind));
    write_incident_time(&out, &item->what);
    pane_wrap(area, pane_line(area), severity_ink(incident_severity(item->what.kind)),
              words_written(&out).chars);
    pane_wrap(area, pane_line(area), INK_PLAIN,
              say_incident(&text, self->tallies, item->tally, &item->what));
}
