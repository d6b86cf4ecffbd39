// The page of counters: the traffic in all, and how often each finding was made.
#include "console/view/views.h"

#include <inttypes.h>
#include <stdio.h>

uint64_t count_of_severity(const traffic_tally *traffic, otsc_severity severity) {
    uint64_t count = 0;
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        count += otsc_finding_about(finding)->severity == severity ? traffic->findings[finding] : 0;
    }
    return count;
}

void view_traffic(const traffic_tally *traffic, pane *area) {
    writer out = writer_to(WRITER_TO_MEMORY);
    write_outcomes(&out, traffic);
    view_fact(area, "Exchanges", INK_PLAIN, writer_string(&out));
    if (traffic->waits.count > 0) {
        out.length = 0;
        write_latencies(&out, &traffic->waits);
        view_fact(area, "Reply time", INK_PLAIN, writer_string(&out));
    }
    out.length = 0;
    for (otsc_severity severity = OTSC_ERROR; severity != OTSC_NO_SEVERITY; severity--) {
        write_string(&out, out.length > 0 ? ", " : "");
        write_string(
            &out,
            word_count(count_of_severity(traffic, severity), otsc_severity_name(severity)).chars);
    }
    view_fact(area, "Findings", INK_PLAIN, writer_string(&out));
    writer_free(&out);
}

static void draw_findings(const summary *tallies, pane *area) {
    const finding_list ranked = ranked_findings(&tallies->traffic);
    if (ranked.count == 0) {
        return;
    }
    // No count and no record's number has more digits than the number of the last record.
    const int digits = text_columns(word_number(tallies->records).chars);
    const int width = digits > 5 ? digits : 5;
    pane_line(area);
    pen heading = pane_line(area);
    pen_format(&heading, INK_FAINT, "  %-18s %*s  %*s", "Finding", width, "Count", width, "First");
    for (size_t i = 0; i < ranked.count; i++) {
        const otsc_finding finding = ranked.items[i];
        const otsc_finding_info *about = otsc_finding_about(finding);
        pen line = pane_line(area);
        pen_severity(&line, about->severity);
        pen_format(&line, severity_ink(about->severity), "%-18s ", about->id);
        pen_format(&line, INK_PLAIN, "%*s  %*" PRIu64, width,
                   word_number(tallies->traffic.findings[finding]).chars, width,
                   tallies->firsts[finding].n);
        pen_skip(&line, 2);
        if (pen_room(&line) > 15) {
            pane_wrap(area, line, INK_FAINT, about->title);
        }
    }
}

void view_counters_page(const scene *self, pane *area) {
    view_heading(area, "Counters since the start");
    view_fact(area, "Source", INK_PLAIN, self->source);
    writer out = writer_to(WRITER_TO_MEMORY);
    write_totals(&out, self->tallies);
    view_fact(area, "Traffic", INK_PLAIN, words_written(&out).chars);
    view_fact(area, "Displays", INK_PLAIN, word_number(self->displays.count).chars);
    view_traffic(&self->tallies->traffic, area);
    const uint64_t dropped = history_first(self->entries);
    phrase room;
    snprintf(room.chars, sizeof room.chars, "%s kept, %s dropped",
             word_count(history_end(self->entries) - dropped, "row").chars,
             dropped > 0 ? word_number(dropped).chars : "none");
    view_fact(area, "Scrollback", INK_PLAIN, room.chars);
    draw_findings(self->tallies, area);
}
