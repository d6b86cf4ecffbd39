// The report's section on displays: an overview, and each one's timeline and commands.
#include <stdlib.h>

#include "base/memory.h"
#include "output/report/html.h"

enum { UNFOLDED_MAX = 12, DETAILED_MAX = 40 };

static otsc_severity worst_of(const display_tally *tally) {
    const finding_list findings = ranked_findings(&tally->traffic);
    return findings.count > 0 ? otsc_finding_about(findings.items[0])->severity : OTSC_NO_SEVERITY;
}

static void write_name(writer *out, const otsc_display *display) {
    phrase name;
    write_markup(out, say_display(&name, display));
}

void write_kind_badge(writer *out, incident_kind kind) {
    write_format(out, "<a class=\"badge %s\" href=\"#attention\">%s</a>",
                 otsc_severity_name(incident_severity(kind)), incident_kind_name(kind));
}

static void write_kind_badges(writer *out, const incident *list, size_t count) {
    bool written[INCIDENT_KINDS] = {false};
    for (size_t i = 0; i < count; i++) {
        if (!written[list[i].kind]) {
            write_char(out, ' ');
            write_kind_badge(out, list[i].kind);
            written[list[i].kind] = true;
        }
    }
}

static void write_badges(writer *out, const display_tally *tally, size_t most) {
    const finding_list findings = ranked_findings(&tally->traffic);
    for (size_t i = 0; i < findings.count && i < most; i++) {
        write_badge(out, findings.items[i]);
        write_string(out, "&nbsp;&times;");
        write_grouped(out, tally->traffic.findings[findings.items[i]]);
        write_char(out, ' ');
    }
    if (findings.count > most) {
        write_format(out, "<small>+%zu</small>", findings.count - most);
    }
}

// An empty cell for 0, so that the figures that matter stand out.
static void write_figure(writer *out, uint64_t count, const char *kind) {
    write_format(out, "<td class=\"figure %s\">", count > 0 ? kind : "");
    if (count > 0) {
        write_grouped(out, count);
    }
}

static void write_overview_row(writer *out, const summary *totals, const display_tally *tally,
                               bool detailed) {
    phrase text;
    const char *model = say_state(&text, tally->display, totals->catalog, OTSC_TOPIC_MODEL);
    write_format(out, detailed ? "<tr><td><a href=\"#d%zu\">" : "<tr><td><span id=d%zu>",
                 tally->index);
    write_name(out, tally->display);
    write_string(out, detailed ? "</a>" : "</span>");
    incident incidents[INCIDENTS_MAX];
    write_kind_badges(out, incidents, attention_of_display(totals, tally, incidents));
    write_between(out, "<td>", model != NULL ? model : "", "<td>");
    const otsc_dialect_set dialects = otsc_display_dialects(tally->display, totals->catalog);
    write_markup(out, otsc_set_is_open(totals->catalog, dialects) || dialects == 0
                          ? "not known"
                          : say_dialects(&text, totals->catalog, dialects));
    write_figure(out, tally->traffic.commands, "");
    write_string(out, "<td class=figure>");
    if (tally->traffic.waits.count > 0) {
        write_duration(out, latencies_figures(&tally->traffic.waits).median_ns, 0);
    }
    write_string(out, "<td>");
    write_badges(out, tally, 1);
    write_char(out, '\n');
}

// Neither a command that was answered late, nor one that still waited when the capture ended.
static uint64_t ignored_of(const command_tally *tally) {
    const uint64_t answered = tally->accepted + tally->refused;
    const uint64_t unanswered = tally->sent > answered ? tally->sent - answered : 0;
    return tally->timed_out < unanswered ? tally->timed_out : unanswered;
}

static void write_command_row(writer *out, const command_tally *tally) {
    phrase name;
    otsc_text text = phrase_text(&name);
    if (tally->command != NULL) {
        otsc_text_capitalised(&text, otsc_op_name(tally->command->op));
        otsc_text_char(&text, ' ');
        otsc_name_text(&text, tally->command->name);
    } else {
        otsc_text_add(&text, "Unknown, or not the same in every dialect");
    }
    write_between(out, "<tr><td>", name.chars, "");
    if (tally->damaged > 0) {
        write_string(out, " <small>(");
        write_count(out, tally->damaged, "damaged", "damaged");
        write_string(out, ")</small>");
    }
    write_string(out, "<td><code>");
    write_spaced_hex(out, (const uint8_t[]){tally->code, tally->item}, tally->has_item ? 2 : 1);
    write_string(out, "</code>");
    write_figure(out, tally->sent, "");
    write_figure(out, tally->accepted, "good");
    write_figure(out, tally->refused, "error");
    write_figure(out, ignored_of(tally), "warning");
    write_char(out, '\n');
}

static void write_commands(writer *out, const story *tale, bool unfolded) {
    write_format(out,
                 "<details%s><summary>Commands accepted, refused and ignored</summary>"
                 "<table class=commands><tr><th>Command<th>Code<th class=figure>Sent"
                 "<th class=figure>Accepted<th class=figure>Refused<th class=figure>Ignored\n",
                 unfolded ? " open" : "");
    for (int troubled = 1; troubled >= 0; troubled--) {
        for (size_t i = 0; i < tale->command_count; i++) {
            const command_tally *tally = &tale->commands[i];
            if ((tally->damaged + tally->refused + ignored_of(tally) > 0) == troubled) {
                write_command_row(out, tally);
            }
        }
    }
    if (tale->other_commands > 0) {
        write_string(out, "<tr class=omitted><td colspan=6>");
        write_count(out, tale->other_commands, "command", "commands");
        write_string(out, " with other codes left out\n");
    }
    write_string(out, "</table></details>\n");
}

// Writes the fact unless it is empty, and starts the next.
static void end_fact(writer *out, const char *label, writer *fact) {
    if (fact->length > 0) {
        write_between(out, "<dt>", label, "<dd>");
        write_markup(out, writer_string(fact));
        fact->length = 0;
    }
}

static void write_display(writer *out, const report *self, const summary *totals,
                          const display_tally *tally) {
    writer fact = writer_to(WRITER_TO_MEMORY);
    phrase text;
    write_format(out, "<section class=card id=d%zu><h3>", tally->index);
    write_name(out, tally->display);
    incident incidents[INCIDENTS_MAX];
    write_kind_badges(out, incidents, attention_of_display(totals, tally, incidents));
    write_between(out, "</h3><p>", say_dialect_fit(&text, tally->display, totals->catalog), "<dl>");
    write_state(&fact, totals, tally->display, OTSC_TOPIC_MODEL, OTSC_TOPIC_SERIAL);
    end_fact(out, "Identity", &fact);
    write_state(&fact, totals, tally->display, OTSC_TOPIC_POWER, OTSC_TOPIC_MUTE);
    end_fact(out, "Last state", &fact);
    write_outcomes(&fact, &tally->traffic);
    end_fact(out, "Exchanges", &fact);
    if (tally->traffic.waits.count > 0) {
        write_latencies(&fact, &tally->traffic.waits);
    }
    end_fact(out, "Reply time", &fact);
    writer_free(&fact);
    if (worst_of(tally) != OTSC_NO_SEVERITY) {
        write_string(out, "<dt>Findings<dd>");
        write_badges(out, tally, OTSC_FINDING_COUNT);
    }
    write_string(out, "</dl>\n");
    const story *tale = tally->index < STORIES_MAX ? self->stories[tally->index] : NULL;
    if (tale == NULL) {
        write_format(out, "<p class=faint>Timelines are kept for the first %d displays only.",
                     STORIES_MAX);
    } else {
        write_timeline(out, &self->axis, tale->marks, tale->tracks);
        if (tale->command_count > 0) {
            write_commands(out, tale, totals->display_count <= UNFOLDED_MAX);
        }
    }
    write_string(out, "</section>\n");
}

static void rank_next(display_ranking *ranking, bool *is_ranked, const display_tally *tally) {
    if (tally->index != NOT_LISTED && !is_ranked[tally->index] &&
        ranking->count < DISPLAYS_LISTED_MAX) {
        is_ranked[tally->index] = true;
        ranking->worst_first[ranking->count++] = tally;
    }
}

void rank_displays(display_ranking *ranking, const summary *totals, const attention_list *list) {
    const display_tally **sorted = sorted_displays(totals);
    bool *is_ranked = must_allocate(totals->display_count, sizeof *is_ranked);
    ranking->count = 0;
    for (size_t i = 0; i < list->count; i++) {
        rank_next(ranking, is_ranked, list->items[i].tally);
    }
    for (int severity = OTSC_ERROR; severity >= OTSC_NO_SEVERITY; severity--) {
        for (size_t i = 0; i < totals->display_count; i++) {
            if ((int)worst_of(sorted[i]) == severity) {
                rank_next(ranking, is_ranked, sorted[i]);
            }
        }
    }
    free(is_ranked);
    free(sorted);
}

bool is_detailed(const display_ranking *ranking, const display_tally *tally) {
    for (size_t i = 0; i < ranking->count && i < DETAILED_MAX; i++) {
        if (ranking->worst_first[i] == tally) {
            return true;
        }
    }
    return false;
}

static void write_overview(writer *out, const summary *totals, const display_tally *const *ranked,
                           size_t count) {
    write_string(out, count > UNFOLDED_MAX ? "<div class=\"scroll long\">" : "<div class=scroll>");
    write_string(out, "<table class=overview><tr><th>Display<th>Model<th>Dialect"
                      "<th class=figure>Commands<th class=figure>Reply time<th>Worst finding\n");
    for (size_t i = 0; i < count; i++) {
        write_overview_row(out, totals, ranked[i], i < DETAILED_MAX);
    }
    if (totals->display_count > count) {
        write_string(out, "<tr class=omitted><td colspan=6>");
        write_count(out, totals->display_count - count, "display", "displays");
        write_string(out, " left out\n");
    }
    write_string(out, "</table></div>\n");
    if (count > DETAILED_MAX) {
        write_format(out, "<p class=faint>The first %d follow in detail; the rest are left out.\n",
                     DETAILED_MAX);
    }
}

void write_displays(writer *out, const report *self, const summary *totals,
                    const display_ranking *ranking) {
    const display_tally *const *ranked = ranking->worst_first;
    const size_t count = ranking->count;
    write_string(out, count == 1 ? "<h2>The display</h2>\n" : "<h2>Displays</h2>\n");
    if (count > 1) {
        write_overview(out, totals, ranked, count);
    }
    for (size_t i = 0; i < count && i < DETAILED_MAX; i++) {
        write_display(out, self, totals, ranked[i]);
    }
    static const uint8_t NO_MARKS[SLICES];
    if (memcmp(self->marks, NO_MARKS, SLICES) != 0) {
        write_string(out, "<section class=card><h3>Broadcasts, noise and other traffic</h3>");
        write_timeline(out, &self->axis, self->marks, NULL);
        write_string(out, "</section>\n");
    }
}
