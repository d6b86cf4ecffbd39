// Results as text for people.
#include "base/escape.h"
#include "device/files/casefile.h"
#include "device/report/report.h"
#include "device/run/baseline.h"

#include <inttypes.h>

enum { WIDTH = 80 };

static const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

static double in_ms(int64_t ns) { return (double)ns / (double)OTSC_NS_PER_MS; }

static void planned_get(writer *out, const otsc_catalog *catalog, otsc_dialect_set dialects,
                        const otsc_command *row, const otsc_frame *get) {
    char chars[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(chars, sizeof chars);
    uint8_t bytes[OTSC_FRAME_MAX];
    otsc_text_bytes(&text, bytes, otsc_frame_write(get, bytes));
    write_format(out, "%-30s ", chars);
    text = otsc_text_over(chars, sizeof chars);
    probe_name(&text, &(probe){.row = row, .get = *get});
    if (dialects != catalog->all) {
        otsc_text_add(&text, ", while it may be ");
        otsc_text_dialects(&text, catalog, dialects, "or");
    }
    write_format(out, "get %s\n", chars);
}

static void planned_case(writer *out, uint64_t number, const char *origin, const script *steps) {
    write_format(out, "case %" PRIu64 ", %s\n", number, origin);
    write_steps(out, steps, "    ");
}

static void write_identity(writer *out, const tester *display, const char *target) {
    char chars[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(chars, sizeof chars);
    otsc_text_format(&text, ", monitor %u: ", display->settings.monitor);
    if (display->evidence == 0) {
        otsc_text_add(&text, "a display of a family that otscope does not know");
    } else {
        otsc_text_add(&text, "dialect ");
        otsc_text_dialects(&text, display->settings.catalog, display->evidence, "or");
    }
    for (otsc_topic topic = OTSC_TOPIC_MODEL; topic <= OTSC_TOPIC_FIRMWARE; topic++) {
        char value_chars[OTSC_TEXT_MAX];
        otsc_text value = otsc_text_over(value_chars, sizeof value_chars);
        if (baseline_topic(&value, display, topic)) {
            otsc_text_format(&text, ", %s %s", otsc_topic_name(topic), value_chars);
        }
    }
    write_printable(out, target);
    write_format(out, "%s\n", chars);
    if (display->in_standby) {
        write_string(out, "The display is in standby, where it may refuse or ignore most "
                          "Gets.\nSwitch it on for a full test.\n");
    }
}

static void write_counts(writer *out, const tester *display) {
    const baseline_counts counts = baseline_count(display);
    const latency_figures latency = latencies_figures(&display->waits);
    write_format(out, "%zu Gets: %zu work, %zu refused, %zu damaged, %zu silent.\n", counts.listed,
                 counts.by_answer[ANSWER_REPORT], counts.by_answer[ANSWER_STATUS],
                 counts.by_answer[ANSWER_DAMAGED], counts.by_answer[ANSWER_SILENCE]);
    write_format(out, "Reply time: median %.1f ms, worst %.1f ms.\n", in_ms(latency.median_ns),
                 in_ms(latency.worst_ns));
}

static void write_probe(writer *out, const tester *display, const probe *asked) {
    char chars[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(chars, sizeof chars);
    probe_name(&text, asked);
    write_format(out, "%02X    %-24s %-7s", asked->get.code, chars, probe_result_name(asked));
    const latency_figures latency = latencies_figures(&asked->waits);
    if (asked->waits.count > 0) {
        text = otsc_text_over(chars, sizeof chars);
        probe_value(&text, display, asked);
        write_format(out, " %9.1f %8.1f  %s", in_ms(latency.median_ns), in_ms(latency.worst_ns),
                     chars);
    }
    write_char(out, '\n');
}

static void write_departures(writer *out, const tester *display) {
    const size_t count = baseline_count(display).departures;
    if (count == 0) {
        write_format(out, "No difference from the manual%s.\n",
                     display->in_standby ? " in what it answers" : "");
        return;
    }
    write_format(out, "\n%zu difference%s from the manual:\n", count, plural(count));
    for (size_t i = 0; i < display->probe_count; i++) {
        const probe *asked = &display->probes[i];
        char chars[OTSC_TEXT_MAX];
        otsc_text text = otsc_text_over(chars, sizeof chars);
        probe_name(&text, asked);
        otsc_text_add(&text, ": ");
        if (probe_is_listed(display, asked) && probe_departure(display, asked, &text)) {
            write_format(out, "%02X    ", asked->get.code);
            write_wrapped(out, chars, 6, 8, WIDTH);
            write_char(out, '\n');
        }
    }
}

static void survey(writer *out, const tester *display, const char *target) {
    write_identity(out, display, target);
    write_format(out, "\ncode  %-24s result  median ms worst ms  answer\n", "get");
    for (size_t i = 0; i < display->probe_count; i++) {
        if (probe_is_listed(display, &display->probes[i])) {
            write_probe(out, display, &display->probes[i]);
        }
    }
    write_char(out, '\n');
    write_counts(out, display);
    write_departures(out, display);
}

static void baseline(writer *out, const tester *display, const char *target) {
    write_identity(out, display, target);
    write_string(out, "Baseline of ");
    write_counts(out, display);
}

static void finished(writer *out, const finished_case *done) {
    write_format(out, "case %" PRIu64 ", %s: ", done->number, family_name(done->origin));
    if (done->result == NULL) {
        write_string(out, "skipped\n");
        return;
    }
    write_string(out, done->result->kind == NO_DEFECT ? "ok" : defect_name(done->result->kind));
    for (size_t i = 0; i < REMARK_COUNT; i++) {
        if ((done->result->remarks >> i & 1U) != 0) {
            write_format(out, ", %s", remark_name(i));
        }
    }
    write_char(out, '\n');
}

static void write_defect(writer *out, const defect *found) {
    char chars[OTSC_TEXT_MAX];
    otsc_text title = otsc_text_over(chars, sizeof chars);
    defect_title(&title, found->shown.kind, found->shown.cause);
    write_format(out, "\n%s %s: %s\n  Seen:     ", found->unconfirmed ? "UNCONFIRMED" : "DEFECT",
                 defect_name(found->shown.kind), chars);
    writer seen = writer_to(WRITER_TO_MEMORY);
    write_printable(&seen, found->shown.seen);
    write_wrapped(out, writer_string(&seen), 12, 12, WIDTH);
    writer_free(&seen);
    write_string(out, "\n  Required: ");
    write_wrapped(out, defect_rule(found->shown.kind), 12, 12, WIDTH);
    write_string(out, "\n  Case:     ");
    if (found->number != 0) {
        write_format(out, "%" PRIu64 " of seed %" PRIu64 " (%s), ", found->number, found->seed,
                     family_name(found->origin));
    }
    const size_t size = script_count(&found->steps, STEP_BYTE);
    if (size < found->found_bytes) {
        write_format(out, "reduced from %" PRIu64 " to ", found->found_bytes);
    }
    write_format(out, "%zu byte%s\n", size, plural(size));
    write_steps(out, &found->steps, "            ");
    if (found->path != NULL) {
        write_string(out, "  File:     ");
        write_printable(out, found->path);
        write_char(out, '\n');
    }
}

static void write_tallies(writer *out, const results *done) {
    write_format(out, "\n%-16s %7s %7s %7s\n", "family", "run", "failed", "skipped");
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        const family_tally *tally = &done->families[i];
        if (tally->run + tally->skipped > 0) {
            write_format(out, "%-16s %7" PRIu64 " %7" PRIu64 " %7" PRIu64 "%s\n", family_name(i),
                         tally->run, tally->failed, tally->skipped,
                         tally->outages >= FAMILY_OUTAGES_MAX && tally->skipped > 0
                             ? "  to protect the display"
                             : "");
        }
    }
}

static void write_remarks(writer *out, const ending *end) {
    for (size_t i = 0, shown = 0; i < REMARK_COUNT; i++) {
        const remark_tally *remarks = &end->done->remarks[i];
        if (remarks->count == 0) {
            continue;
        }
        write_string(out, shown++ == 0 ? "\nRemarks (not defects):\n  " : "  ");
        write_string(out, remark_words((remark)i));
        if (!end->is_replay) {
            write_format(out, " (%" PRIu64 " time%s, first in case %" PRIu64 ")", remarks->count,
                         plural(remarks->count), remarks->first_case);
        }
        write_char(out, '\n');
    }
}

static void write_defect_list(writer *out, const results *done) {
    for (size_t i = 0; i < done->defect_count; i++) {
        const defect *found = &done->defects[i];
        write_format(out, "  %s%s (%s), in %" PRIu64 " case%s%s",
                     found->unconfirmed ? "unconfirmed " : "", defect_name(found->shown.kind),
                     flaw_name(found->shown.cause), found->sightings, plural(found->sightings),
                     found->path != NULL ? ": " : "");
        write_printable(out, found->path != NULL ? found->path : "");
        write_char(out, '\n');
    }
}

static void summary(writer *out, const ending *end) {
    const results *done = end->done;
    const size_t defects = results_confirmed(done);
    const uint64_t run = results_total(done).run;
    if (end->is_replay) {
        write_remarks(out, end);
        write_string(out, defects == 0 && end->end == TRIAL_DONE ? "\nThe case showed no defect.\n"
                                                                 : "");
        return;
    }
    write_tallies(out, done);
    write_remarks(out, end);
    write_format(out, "\n%s%" PRIu64 " case%s of seed %" PRIu64 " in %.1f s: ",
                 end->end == TRIAL_DONE ? "" : "Stopped after ", run, plural(run), end->seed,
                 in_ms(end->elapsed_ns) / 1000);
    if (defects == 0) {
        write_string(out, "no defect.\n");
    } else {
        write_format(out, "%zu defect%s.\n", defects, plural(defects));
    }
    write_defect_list(out, done);
}

const report_format TEXT_REPORT = {planned_get, planned_case, survey, baseline,
                                   finished,    write_defect, summary};
