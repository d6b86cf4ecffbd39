// The page of counters: the traffic in all, and how often each finding was made.
#include "console/views.h"

#include <inttypes.h>
#include <stdio.h>

void view_traffic(const counters *counts, pane *area) {
    char text[256];
    snprintf(text, sizeof text, "%s, %s %s", word_count(counts->commands, "command").chars,
             word_number(counts->replies).chars, counts->replies == 1 ? "reply" : "replies");
    view_fact(area, "Frames", INK_PLAIN, text);
    if (counts->junk_bytes > 0) {
        view_fact(area, "Junk", INK_PLAIN, word_count(counts->junk_bytes, "byte").chars);
    }
    if (counts->timed_replies > 0) {
        const double mean = counts->latency_sum_ns / (double)counts->timed_replies;
        snprintf(text, sizeof text, "%s on average, %s at worst",
                 word_duration(mean < (double)counts->worst_latency_ns ? (int64_t)mean
                                                                       : counts->worst_latency_ns)
                     .chars,
                 word_duration(counts->worst_latency_ns).chars);
        view_fact(area, "Latency", INK_PLAIN, text);
    }
    snprintf(text, sizeof text, "%s, %s, %s",
             word_count(counts->by_severity[OTSC_ERROR], "error").chars,
             word_count(counts->by_severity[OTSC_WARNING], "warning").chars,
             word_count(counts->by_severity[OTSC_NOTE], "note").chars);
    view_fact(area, "Findings", INK_PLAIN, text);
}

static void draw_findings(const roster *all, pane *area) {
    otsc_finding_set made = 0;
    int count_width = text_columns("Count");
    int first_width = text_columns("First");
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        made |= all->findings[finding] > 0 ? otsc_finding_bit(finding) : 0;
        const int count = text_columns(word_number(all->findings[finding]).chars);
        const int first = snprintf(NULL, 0, "%" PRIu64, all->first_record[finding]);
        count_width = count > count_width ? count : count_width;
        first_width = first > first_width ? first : first_width;
    }
    otsc_finding findings[OTSC_FINDING_COUNT];
    const size_t count = findings_worst_first(made, findings);
    if (count > 0) {
        pane_line(area);
        pen line = pane_line(area);
        pen_format(&line, INK_FAINT, "  %-18s %*s  %*s", "Finding", count_width, "Count",
                   first_width, "First");
    }
    for (size_t i = 0; i < count; i++) {
        const otsc_finding_info *about = otsc_finding_about(findings[i]);
        pen line = pane_line(area);
        pen_severity(&line, about->severity);
        pen_format(&line, severity_ink(about->severity), "%-18s ", about->id);
        pen_format(&line, INK_PLAIN, "%*s  %*" PRIu64, count_width,
                   word_number(all->findings[findings[i]]).chars, first_width,
                   all->first_record[findings[i]]);
        pen_skip(&line, 2);
        if (pen_room(&line) > 15) {
            pane_wrap(area, line, INK_FAINT, about->title);
        }
    }
}

void view_counters_page(const scene *self, pane *area) {
    pen rule = pane_line(area);
    view_rule_title(&rule, "Counters since the start");
    pen_rule(&rule);
    view_fact(area, "Source", INK_PLAIN, self->source);
    view_fact(area, "Displays", INK_PLAIN, word_number(self->displays.count).chars);
    view_traffic(&self->displays.counts, area);
    const uint64_t dropped = history_first(self->entries);
    char text[256];
    snprintf(text, sizeof text, "%s kept, %s dropped",
             word_count(history_end(self->entries) - dropped, "row").chars,
             dropped > 0 ? word_number(dropped).chars : "none");
    view_fact(area, "Scrollback", INK_PLAIN, text);
    draw_findings(&self->displays, area);
}
