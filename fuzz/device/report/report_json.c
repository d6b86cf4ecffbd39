// Results as one JSON object a line. The keys are public.
#include "base/json.h"
#include "device/report/report.h"
#include "device/run/baseline.h"

#include <stdlib.h>

static void begin(writer *out, const char *type) { json_begin_string(out, "type", type); }

static void finish(writer *out) { write_string(out, "}\n"); }

static void json_bytes_of(writer *out, const script *steps, size_t first, size_t end) {
    size_t size = 0;
    uint8_t *bytes = script_bytes(steps, first, end, &size);
    json_hex(out, "hex", bytes, size);
    free(bytes);
}

static void json_steps(writer *out, const script *steps) {
    static const char *const NAMES[] = {"send", "pause", "reconnect", "check"};
    json_bytes_of(out, steps, 0, steps->count);
    json_key(out, "steps");
    write_char(out, '[');
    for (size_t i = 0, count = 0; i < steps->count;) {
        const step next = steps->steps[i];
        const size_t end = next.kind == STEP_BYTE ? script_write_end(steps, i) : i + 1;
        json_next(out, &count);
        json_begin_string(out, "step", NAMES[next.kind]);
        if (next.kind == STEP_BYTE) {
            json_bytes_of(out, steps, i, end);
        } else if (next.kind == STEP_PAUSE) {
            json_number(out, "ms", next.value);
        }
        write_char(out, '}');
        i = end;
    }
    write_char(out, ']');
}

static void json_get(writer *out, const otsc_command *row, const otsc_frame *get) {
    uint8_t bytes[OTSC_FRAME_MAX];
    begin(out, "get");
    json_string(out, "name", row->name);
    json_number(out, "code", get->code);
    json_hex(out, "hex", bytes, otsc_frame_write(get, bytes));
}

static void json_latency(writer *out, const latencies *waits) {
    if (waits->count > 0) {
        const latency_figures figures = latencies_figures(waits);
        json_key(out, "latency_ms");
        json_begin(out, "count");
        write_number(out, waits->count);
        json_milliseconds(out, "median", figures.median_ns);
        json_milliseconds(out, "p99", figures.p99_ns);
        json_milliseconds(out, "worst", figures.worst_ns);
        write_char(out, '}');
    }
}

static void planned_get(writer *out, const otsc_catalog *catalog, otsc_dialect_set dialects,
                        const otsc_command *row, const otsc_frame *get) {
    json_get(out, row, get);
    json_key(out, "dialects");
    json_dialects(out, catalog, dialects);
    finish(out);
}

static void planned_case(writer *out, uint64_t number, const char *origin, const script *steps) {
    begin(out, "case");
    json_number(out, "case", number);
    json_string(out, "family", origin);
    json_steps(out, steps);
    finish(out);
}

static void baseline(writer *out, const tester *display, const char *target) {
    const baseline_counts counts = baseline_count(display);
    begin(out, "display");
    json_string(out, "target", target);
    json_number(out, "monitor", display->settings.monitor);
    json_key(out, "dialects");
    json_dialects(out, display->settings.catalog, display->evidence);
    for (otsc_topic topic = OTSC_TOPIC_MODEL; topic <= OTSC_TOPIC_FIRMWARE; topic++) {
        char chars[OTSC_TEXT_MAX];
        otsc_text value = otsc_text_over(chars, sizeof chars);
        json_string(out, otsc_topic_name(topic),
                    baseline_topic(&value, display, topic) ? chars : NULL);
    }
    json_flag(out, "standby", display->in_standby);
    json_number(out, "works", counts.by_answer[ANSWER_REPORT]);
    json_number(out, "refused", counts.by_answer[ANSWER_STATUS]);
    json_number(out, "damaged", counts.by_answer[ANSWER_DAMAGED]);
    json_number(out, "silent", counts.by_answer[ANSWER_SILENCE]);
    json_number(out, "departures", counts.departures);
    json_latency(out, &display->waits);
    finish(out);
}

static void write_probe(writer *out, const tester *display, const probe *asked) {
    char chars[OTSC_TEXT_MAX];
    json_get(out, asked->row, &asked->get);
    json_string(out, "result", probe_result_name(asked));
    if (asked->first.kind < ANSWER_SILENCE) {
        json_hex(out, "reply", asked->first.reply.bytes, asked->first.reply.size);
    }
    otsc_text text = otsc_text_over(chars, sizeof chars);
    probe_value(&text, display, asked);
    json_string(out, "summary", text.length > 0 ? chars : NULL);
    json_latency(out, &asked->waits);
    text = otsc_text_over(chars, sizeof chars);
    json_string(out, "departure", probe_departure(display, asked, &text) ? chars : NULL);
    finish(out);
}

static void survey(writer *out, const tester *display, const char *target) {
    for (size_t i = 0; i < display->probe_count; i++) {
        if (probe_is_listed(display, &display->probes[i])) {
            write_probe(out, display, &display->probes[i]);
        }
    }
    baseline(out, display, target);
}

static void finished(writer *out, const finished_case *done) {
    const outcome *result = done->result;
    begin(out, "case");
    json_number(out, "case", done->number);
    json_string(out, "family", family_name(done->origin));
    json_steps(out, done->steps);
    if (result == NULL) {
        json_string(out, "result", "skipped");
    } else {
        json_string(out, "result", result->kind == NO_DEFECT ? "ok" : defect_name(result->kind));
    }
    json_key(out, "remarks");
    write_char(out, '[');
    for (size_t i = 0, count = 0; i < REMARK_COUNT && result != NULL; i++) {
        if ((result->remarks >> i & 1U) != 0) {
            json_next(out, &count);
            write_json_string(out, remark_name(i));
        }
    }
    write_char(out, ']');
    finish(out);
}

static void write_defect_members(writer *out, const defect *found) {
    char chars[OTSC_TEXT_MAX];
    otsc_text title = otsc_text_over(chars, sizeof chars);
    defect_title(&title, found->shown.kind, found->shown.cause);
    begin(out, "defect");
    json_string(out, "kind", defect_name(found->shown.kind));
    json_string(out, "cause", flaw_name(found->shown.cause));
    json_flag(out, "confirmed", !found->unconfirmed);
    json_string(out, "summary", chars);
    json_string(out, "seen", found->shown.seen);
    json_string(out, "required", defect_rule(found->shown.kind));
    if (found->number != 0) {
        json_number(out, "case", found->number);
        json_string(out, "family", family_name(found->origin));
    }
    json_number(out, "bytes_before_shrinking", found->found_bytes);
    json_steps(out, &found->steps);
    json_string(out, "file", found->path);
}

static void write_defect(writer *out, const defect *found) {
    write_defect_members(out, found);
    finish(out);
}

static void write_tallies(writer *out, const results *done) {
    json_key(out, "families");
    write_char(out, '{');
    for (size_t i = 0, count = 0; i < FAMILY_COUNT; i++) {
        const family_tally *tally = &done->families[i];
        if (tally->run + tally->skipped > 0) {
            json_member(out, &count, family_name(i));
            json_begin(out, "run");
            write_number(out, tally->run);
            json_number(out, "failed", tally->failed);
            json_number(out, "skipped", tally->skipped);
            write_char(out, '}');
        }
    }
    write_char(out, '}');
}

static void summary(writer *out, const ending *end) {
    const results *done = end->done;
    begin(out, "summary");
    json_string(out, "end", ending_name(end->end));
    json_number(out, "cases", results_total(done).run);
    json_seconds(out, "seconds", end->elapsed_ns);
    if (!end->is_replay) {
        json_number(out, "seed", end->seed);
        json_number(out, "next_case", done->next);
        json_number(out, "skipped", results_total(done).skipped);
        write_tallies(out, done);
    }
    write_string(out, ",\"remarks\":{");
    for (size_t i = 0, count = 0; i < REMARK_COUNT; i++) {
        if (done->remarks[i].count > 0) {
            json_member(out, &count, remark_name(i));
            write_number(out, done->remarks[i].count);
        }
    }
    write_string(out, "},\"defects\":[");
    for (size_t i = 0, count = 0; i < done->defect_count; i++) {
        json_next(out, &count);
        write_defect_members(out, &done->defects[i]);
        json_number(out, "cases", done->defects[i].sightings);
        write_char(out, '}');
    }
    write_char(out, ']');
    finish(out);
}

const report_format JSON_REPORT = {planned_get, planned_case, survey, baseline,
                                   finished,    write_defect, summary};
