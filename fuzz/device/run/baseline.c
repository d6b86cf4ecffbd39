// Asks a display every Get that is safe for it, and learns its dialect and its habits.
#include "device/run/baseline.h"

#include "base/memory.h"
#include "core/table/encoder.h"

#include <stdlib.h>

enum {
    SILENT_GETS_MAX = 3, // before anything has answered
    HEALTH_GETS_ENOUGH = 6,
};

typedef struct {
    tester *self;
    size_t hang_ups;
    bool heard;
} progress;

static void learn_habits(progress *at, const answer *result) {
    channel *talk = &at->self->talk;
    for (size_t i = 0; i < talk->log.reply_count; i++) {
        const otsc_frame *frame = &talk->log.replies[i].frame;
        at->self->known.echoes |= frame->kind == OTSC_COMMAND;
        at->self->known.acknowledges_gets |= result->kind == ANSWER_REPORT &&
                                             is_status(&at->self->rules, frame) &&
                                             frame->data[0] == OTSC_STATUS_COMPLETED;
    }
    at->heard = at->heard || result->kind < ANSWER_SILENCE;
    at->hang_ups += talk->dropped;
    talk->one_shot = talk->one_shot || at->hang_ups >= 2;
    talk->dropped = false;
    transcript_free(&talk->log);
}

static answer ask(progress *at, const otsc_frame *get) {
    tester_rest(at->self, at->self->settings.pace_ns);
    const answer result = channel_ask(&at->self->talk, get, false);
    learn_habits(at, &result);
    return result;
}

static void count_answer(tester *self, probe *asked, const answer *result) {
    asked->asked++;
    if (result->kind == asked->first.kind && result->kind < ANSWER_SILENCE) {
        const int64_t wait = result->latency_ns > 0 ? result->latency_ns : 0;
        latencies_add(&asked->waits, wait);
        latencies_add(&self->waits, wait);
    }
}

const otsc_display *baseline_display(const tester *self) {
    for (size_t i = 0; i < session_display_count(self->analysis); i++) {
        const otsc_display *display = session_display(self->analysis, i);
        if (display->monitor == self->settings.monitor) {
            return display;
        }
    }
    return NULL;
}

static void update_evidence(tester *self) {
    const otsc_display *display = baseline_display(self);
    if (display != NULL) {
        self->evidence = otsc_display_dialects(display, self->settings.catalog);
    }
}

static bool gives_up(const progress *at) {
    return tester_stopped(at->self) || (!at->heard && at->self->probe_count >= SILENT_GETS_MAX);
}

static void probe_once(progress *at, const otsc_command *row, const otsc_frame *get) {
    tester *self = at->self;
    for (size_t i = 0; i < self->probe_count; i++) {
        if (otsc_frame_equal(&self->probes[i].get, get)) {
            return;
        }
    }
    if (gives_up(at) || !guard_passes_frame(&self->rules, get)) {
        return;
    }
    probe asked = {.row = row, .get = *get, .first = ask(at, get)};
    if (asked.first.kind >= ANSWER_DAMAGED) {
        asked.asked++;
        const answer retry = ask(at, get);
        asked.first = retry.kind < asked.first.kind ? retry : asked.first;
    }
    count_answer(self, &asked, &asked.first);
    self->probes = must_resize(self->probes, self->probe_count + 1, sizeof *self->probes);
    self->probes[self->probe_count++] = asked;
    update_evidence(self);
}

size_t get_variants(const otsc_command *row, uint8_t monitor, otsc_frame gets[GET_VARIANTS_MAX]) {
    if (row->op != OTSC_GET) {
        return 0;
    }
    size_t count = 0;
    gets[0] = otsc_encode_command(row, monitor);
    const otsc_field *argument = row->request->field_count > 0 ? row->request->fields : NULL;
    for (unsigned value = 0; argument != NULL && !otsc_field_is_reserved(argument) &&
                             value <= UINT8_MAX && count < GET_VARIANTS_MAX;
         value++) {
        if (otsc_field_check(argument, (uint16_t)value) == OTSC_VALUE_OK) {
            gets[count] = gets[0];
            otsc_field_put(argument, &gets[count++], (uint16_t)value);
        }
    }
    return count > 0 ? count : 1;
}

static void probe_row(progress *at, const otsc_command *row) {
    otsc_frame gets[GET_VARIANTS_MAX];
    const size_t count = get_variants(row, at->self->settings.monitor, gets);
    for (size_t i = 0; i < count; i++) {
        probe_once(at, row, &gets[i]);
    }
}

// Goes through the dialects that remain, as the answers rule others out. With `common` it keeps to
// codes that every dialect has.
static void probe_dialects(progress *at, bool common) {
    tester *self = at->self;
    const otsc_catalog *catalog = self->settings.catalog;
    for (size_t dialect = 0; dialect < catalog->count; dialect++) {
        const otsc_dialect *table = catalog->dialects[dialect];
        for (size_t i = 0; i < table->command_count; i++) {
            const otsc_command *row = &table->commands[i];
            if (otsc_set_has(self->evidence | self->settings.dialect, dialect) &&
                policy_is_get(&self->rules, row->code) &&
                (!common || self->rules.gets[row->code] == catalog->all)) {
                probe_row(at, row);
            }
        }
    }
}

static void adopt_evidence(tester *self, allowances allowed) {
    const tester_settings *settings = &self->settings;
    const otsc_dialect_set seen = self->evidence != 0 ? self->evidence : settings->catalog->all;
    self->dialects = settings->dialect != 0 ? settings->dialect : seen;
    // The user's word never makes a code safe that the display's own replies leave in doubt.
    policy_init(&self->rules, settings->catalog,
                seen | otsc_display_could_be(baseline_display(self), settings->catalog) |
                    settings->dialect,
                settings->monitor, allowed);
}

// Even if a display that lost bytes took one of them for a code, it would be no Set.
static bool is_inert_frame(const policy *rules, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    bool inert = true;
    for (size_t i = OTSC_PART_CATEGORY, size = otsc_frame_write(frame, bytes); i < size; i++) {
        inert = inert && policy_is_inert(rules, bytes[i]);
    }
    return inert;
}

static void add_health_gets(tester *self, bool inert) {
    for (size_t i = 0; i < self->probe_count && self->health_count < HEALTH_GETS_MAX; i++) {
        const probe *asked = &self->probes[i];
        bool fit = asked->first.kind == ANSWER_REPORT &&
                   policy_is_universal_get(&self->rules, asked->get.code) &&
                   is_inert_frame(&self->rules, &asked->get) == inert;
        for (size_t j = 0; j < self->health_count; j++) {
            fit = fit && self->health_gets[j].code != asked->get.code;
        }
        if (fit) {
            self->health_gets[self->health_count++] = asked->get;
        }
    }
}

static void conclude(tester *self) {
    adopt_evidence(self, self->settings.allowed);
    for (size_t i = 0; i < self->probe_count; i++) {
        probe *asked = &self->probes[i];
        const otsc_reading own = best_reading(&self->rules, &asked->get, NULL);
        asked->row = otsc_fits(own.fit) && own.op == OTSC_GET ? own.command : asked->row;
        self->known.ignores[asked->get.code] |= asked->first.kind >= ANSWER_SILENCE;
        self->known.misfits[asked->get.code] |=
            asked->first.kind == ANSWER_REPORT &&
            best_reading(&self->rules, &asked->first.reply.frame, NULL).fit == OTSC_FIT_WRONG_SIZE;
    }
    self->usual_latency_ns = self->waits.count > 0 ? latencies_figures(&self->waits).median_ns : 0;
    add_health_gets(self, true);
    if (self->health_count < HEALTH_GETS_ENOUGH) {
        add_health_gets(self, false);
    }
}

baseline_result baseline_take(tester *self, size_t rounds) {
    if (!channel_ready(&self->talk)) {
        return BASELINE_UNREACHABLE;
    }
    progress at = {.self = self};
    probe_dialects(&at, true);
    for (size_t before = 0; before < self->probe_count;) {
        before = self->probe_count;
        probe_dialects(&at, false);
    }
    adopt_evidence(self, 0);
    probe_dialects(&at, false);
    adopt_evidence(self, 0);
    for (size_t round = 1; round < rounds; round++) {
        for (size_t i = 0; i < self->probe_count && !gives_up(&at); i++) {
            probe *asked = &self->probes[i];
            if (asked->first.kind < ANSWER_SILENCE && probe_is_documented(self, asked) &&
                policy_is_get(&self->rules, asked->get.code)) {
                const answer result = ask(&at, &asked->get);
                count_answer(self, asked, &result);
            }
        }
    }
    conclude(self);
    if (tester_stopped(self)) {
        return BASELINE_STOPPED;
    }
    if (!at.heard) {
        return BASELINE_SILENT;
    }
    return self->health_count > 0 ? BASELINE_TAKEN : BASELINE_NO_REPORT;
}

bool probe_is_documented(const tester *self, const probe *asked) {
    return policy_all_accept(self->settings.catalog, self->dialects, &asked->get);
}

const char *probe_result_name(const probe *asked) {
    static const char *const NAMES[] = {"works", "refused", "damaged", "silent", "silent"};
    return NAMES[asked->first.kind];
}

static void report_departure(const tester *self, const probe *asked, otsc_text *text) {
    policy manual = self->rules;
    manual.dialects = self->dialects;
    const otsc_frame *report = &asked->first.reply.frame;
    const otsc_reading reading = best_reading(&manual, report, &asked->get);
    if (!otsc_fits(best_reading(&manual, &asked->get, NULL).fit)) {
        otsc_text_add(text, "It answers a Get that is not in its manual. ");
    } else if (reading.fit == OTSC_FIT_WRONG_SIZE) {
        otsc_text_format(text, "The report has %u data bytes; the manual gives %u. ", report->size,
                         (reading.command != NULL ? reading.command : asked->row)->report->size);
    } else if (reading.fit == OTSC_FIT_WRONG_VALUE && reading.culprit != NULL) {
        otsc_text_format(text, "The manual has no %s of %u. ", reading.culprit->label,
                         otsc_field_get(reading.culprit, report));
    } else if (reading.fit == OTSC_FIT_WRONG_VALUE) {
        otsc_text_add(text, "The report's values contradict each other. ");
    } else if (reading.fit == OTSC_FIT_LOOSE) {
        otsc_text_add(text, "The report uses bits that the manual calls unused. ");
    }
}

static void answer_departure(const tester *self, const probe *asked, otsc_text *text) {
    const heard *reply = &asked->first.reply;
    if (asked->first.kind == ANSWER_REPORT) {
        report_departure(self, asked, text);
    } else if (asked->first.kind == ANSWER_DAMAGED) {
        otsc_text_add(text, reply->shape == OTSC_SHAPE_GOOD ? "The reply has another monitor id: "
                                                            : "The reply is damaged: ");
        otsc_text_bytes(text, reply->bytes, reply->size);
        otsc_text_add(text, ". ");
    } else if (probe_is_documented(self, asked)) {
        otsc_text_add(text, asked->first.kind == ANSWER_STATUS
                                ? "It refuses a Get that is in its manual. "
                                : "It ignores a Get that is in its manual. ");
    }
}

bool probe_departure(const tester *self, const probe *asked, otsc_text *text) {
    const size_t start = text->length;
    answer_departure(self, asked, text);
    if (asked->first.kind <= ANSWER_STATUS && asked->first.reply.odd_fixed) {
        otsc_text_add(text, "A fixed byte of the reply has another value. ");
    }
    if (asked->waits.count > 0 && asked->waits.count < asked->asked &&
        asked->first.kind != ANSWER_DAMAGED) {
        otsc_text_format(text, "It gave this answer only %u times in %u. ",
                         (unsigned)asked->waits.count, (unsigned)asked->asked);
    }
    if (asked->waits.worst_ns > OTSC_TIMEOUT_MS * OTSC_NS_PER_MS) {
        otsc_text_format(text, "It took more than %u ms. ", (unsigned)OTSC_TIMEOUT_MS);
    }
    if (text->length == start) {
        return false;
    }
    text->chars[--text->length] = '\0';
    return true;
}
