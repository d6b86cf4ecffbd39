// The report's page: the verdict first, then the evidence.

#include "output/report/html.h"
#include "platform/clock.h"

enum { VERDICT_FINDINGS_MAX = 3 };

static void write_head(writer *out, const report_facts *facts) {
    write_string(out, "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
                      "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
                      "<meta http-equiv=Content-Security-Policy "
                      "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    write_between(out, "<title>Display control report: ", facts->title, "</title>\n");
    write_format(out, "<style>\n%s</style>\n<main>\n", REPORT_STYLESHEET);
}

static void write_heading(writer *out, const summary *totals, const report_facts *facts) {
    write_between(out, "<p class=kicker>Display control report</p><h1>", facts->title,
                  "</h1>\n<p class=faint>");
    write_totals(out, totals);
    if (totals->first_ns != OTSC_NO_TIME) {
        wall_clock clock = {0};
        clock_set(&clock, totals->first_ns);
        write_string(out, ", from ");
        write_date_and_time(out, totals->first_ns);
        if (is_another_day(totals->first_ns, totals->last_ns)) {
            write_string(out, " to ");
            write_date_and_time(out, totals->last_ns);
        }
        if (clock.date[0] != '\0') {
            phrase zone;
            otsc_text name = phrase_text(&zone);
            add_zone_name(&name, clock.second);
            write_between(out, " ", zone.chars, "");
        }
    }
    write_string(out, ".\n");
    if (facts->filter[0] != '\0') {
        write_between(out, "Only the traffic chosen by <code>", facts->filter, "</code> counts.\n");
    }
    for (size_t i = 0; i < totals->extra_count; i++) {
        if (totals->extras[i].key == NULL) {
            write_between(out, "", totals->extras[i].label, "\n");
        }
    }
}

static void write_dialects(writer *out, const summary *totals) {
    if (totals->display_count == 1) {
        phrase text;
        write_between(out, "<p><b>",
                      say_dialect_fit(&text, totals->displays->display, totals->catalog), "</b>\n");
    }
}

static void write_good_news(writer *out, const summary *totals) {
    const traffic_tally *traffic = &totals->traffic;
    if (totals->frames == 0) {
        write_string(out, "<section class=\"verdict note\"><h2>There is no display control "
                          "traffic in this input.</h2>\n");
        return;
    }
    if (traffic->exchanges == 0) {
        write_string(out, "<section class=\"verdict note\"><h2>The frames are valid, but no "
                          "command was seen with its reply.</h2>\n");
        return;
    }
    write_string(out, "<section class=\"verdict good\"><h2>Nothing is wrong with this "
                      "conversation.</h2>\n");
    write_dialects(out, totals);
    write_string(out, "<p>");
    write_outcomes(out, traffic);
    write_string(out, ", none refused.\n");
}

static void write_bad_news(writer *out, const report *self, const summary *totals,
                           const finding_list *findings) {
    const otsc_finding_info *worst = otsc_finding_about(findings->items[0]);
    write_format(out, "<section class=\"verdict %s\">", otsc_severity_name(worst->severity));
    write_string(out,
                 is_fleet(totals) ? "<p class=kicker>Worst findings on single records</p>" : "");
    write_between(out, "<h2>", worst->title, ".</h2>\n");
    if (otsc_has_finding(totals->found, OTSC_FINDING_DIALECT_MISMATCH)) {
        write_dialects(out, totals);
    }
    for (size_t i = 0; i < findings->count && i < VERDICT_FINDINGS_MAX; i++) {
        const otsc_finding finding = findings->items[i];
        const uint64_t count = totals->traffic.findings[finding];
        write_string(out, "<p>");
        write_finding_text(out, self->examples[finding], finding);
        write_string(out, "<br>");
        write_badge(out, finding);
        write_string(out, " <small>");
        write_times(out, count);
        write_string(out, count > 1 ? ", first at " : ", at ");
        write_place(out, self->examples[finding]);
        write_string(out, "</small>\n");
    }
    if (findings->count > VERDICT_FINDINGS_MAX) {
        write_string(out, "<p>Also found:");
        for (size_t i = VERDICT_FINDINGS_MAX; i < findings->count; i++) {
            write_char(out, ' ');
            write_badge(out, findings->items[i]);
        }
    }
}

static void write_verdict(writer *out, const report *self, const summary *totals,
                          const report_facts *facts, bool follows_attention) {
    const finding_list findings = ranked_findings(&totals->traffic);
    if (otsc_worst_severity(totals->found) > OTSC_NOTE) {
        write_bad_news(out, self, totals, &findings);
    } else if (follows_attention) {
        write_string(out, "<section><p class=faint>No single record has a warning or an error.\n");
    } else {
        write_good_news(out, totals);
        write_string(out, findings.count > 0 ? "<p>There are some notes below.\n" : "");
    }
    if (facts->incomplete) {
        write_string(out, "<p><b>The input could not be read to its end.</b> This report covers "
                          "what could be read.\n");
    }
    write_string(out, "</section>\n");
}

static void write_findings(writer *out, const report *self, const summary *totals) {
    const finding_list findings = ranked_findings(&totals->traffic);
    write_string(out, findings.count > 0 ? "<h2>Findings</h2>\n" : "");
    for (size_t i = 0; i < findings.count; i++) {
        const otsc_finding finding = findings.items[i];
        const otsc_finding_info *about = otsc_finding_about(finding);
        const uint64_t count = totals->traffic.findings[finding];
        const otsc_finding named = otsc_finding_of_id(finding);
        const bool is_second = named != finding && totals->traffic.findings[named] > 0;
        write_format(out, "<section class=card id=%s%s>", about->id, is_second ? "-note" : "");
        write_between(out, "<h3>", about->title, " ");
        write_badge(out, finding);
        write_format(out, " <span class=faint>%s, ", otsc_severity_name(about->severity));
        write_times(out, count);
        write_string(out, "</span></h3>\n");
        for (size_t k = 0; k < self->example_counts[finding]; k++) {
            write_example(out, &self->examples[finding][k], finding);
        }
        if (count > self->example_counts[finding]) {
            write_string(out, "<p class=faint>");
            const bool repeats = self->example_counts[finding] < EXAMPLES_MAX;
            write_count(out, count - self->example_counts[finding],
                        repeats ? "repeat is" : "more is", repeats ? "repeats are" : "more are");
            write_string(out, " left out.\n");
        }
        write_string(out, "</section>\n");
    }
}

static void write_latency(writer *out, const report *self, const report_facts *facts) {
    write_string(out, "<h2>Reply times</h2>\n");
    if (memchr(self->waits, 1, sizeof self->waits) == NULL) {
        write_string(out, "<p class=faint>No reply time could be measured.\n");
        return;
    }
    write_string(out, "<section class=card><p class=faint>How long each reply took, on a "
                      "logarithmic scale.</p>");
    write_latency_plot(out, self, facts->timeout_ns);
    write_string(out, "</section>\n");
}

static void write_conversation(writer *out, report *self, bool with_dates) {
    keep_recent(self, TAIL_RECORDS);
    write_string(out, "<h2>Conversation</h2>\n<p class=faint>&rarr; is from the controller, and "
                      "&larr; from the display.\n");
    if (self->shown < self->seen) {
        write_count(out, self->seen - self->shown, "record", "records");
        write_string(out, " of ");
        write_grouped(out, self->seen);
        write_format(out,
                     " are left out. Shown are the first %d, the last %d, and those around the "
                     "findings above; <code>otscope read</code> shows all.\n",
                     HEAD_RECORDS, TAIL_RECORDS);
    }
    write_string(out, "<div class=scroll><table class=conversation><tr><th>#<th>Time<th>Display"
                      "<th>Reply time<th><th>Meaning<th>Bytes\n");
    for (size_t i = 0; i < self->shown; i++) {
        if (self->rows[i]->omitted > 0) {
            write_omission_row(out, self->rows[i]->omitted);
        }
        write_conversation_row(out, self->rows[i], with_dates);
    }
    write_string(out, "</table></div>\n");
}

void report_write(report *self, writer *out, const summary *totals, const report_facts *facts) {
    write_head(out, facts);
    write_heading(out, totals, facts);
    attention_list attention = attention_of(totals);
    display_ranking ranking;
    rank_displays(&ranking, totals, &attention);
    write_attention(out, self, totals, &attention, &ranking);
    write_verdict(out, self, totals, facts, attention.count > 0);
    attention_free(&attention);
    if (self->seen > 0) {
        write_displays(out, self, totals, &ranking);
        write_latency(out, self, facts);
        write_findings(out, self, totals);
        write_conversation(out, self, summary_spans_days(totals));
    }
    write_between(out, "<footer class=faint>Written by ", facts->generator,
                  ".</footer>\n</main>\n</html>\n");
}
