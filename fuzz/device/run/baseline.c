// Asks a display every Get that is safe for it, and learns its dialect and its habits.
#include "device/run/baseline.h"

#include "base/memory.h"
#include "core/table/encoder.h"
#include "core/table/fit.h"
#include "device/run/one_client.h"
#include "device/run/watch.h"

#include <errno.h>
#include <stdlib.h>

enum {
    SILENT_GETS_MAX = 4,    // before anything has answered
    BUSY_PORT_TIMEOUTS = 6, // for which a port may still be held by its last client
    BUSY_PORT_MS_MAX = 3000,
    HEALTH_GETS_ENOUGH = 6,
};

typedef struct {
    tester *self;
    size_t asked;
    size_t hang_ups;
    size_t waits_for_port;
    bool heard;
    bool is_gone;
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

static int64_t busy_port_ns(const tester *self) {
    const int64_t most = BUSY_PORT_MS_MAX * OTSC_NS_PER_MS;
    const int64_t wait = BUSY_PORT_TIMEOUTS * self->settings.timeout_ns;
    return wait < most ? wait : most;
}

// For a display that hangs up after each answer, and needs a while for the next connection.
static answer ask_when_free(progress *at, const otsc_frame *get) {
    tester *self = at->self;
    channel *talk = &self->talk;
    const int64_t start = channel_now(talk);
    const answer result = one_client_ask(self, get, busy_port_ns(self));
    at->is_gone = result.kind == ANSWER_UNREACHABLE;
    if (result.kind <= ANSWER_STATUS && ++at->waits_for_port >= 2) {
        talk->handover_ns += channel_now(talk) - start;
    }
    return result;
}

static answer ask(progress *at, const otsc_frame *get) {
    tester *self = at->self;
    channel *talk = &self->talk;
    tester_rest(self, self->settings.pace_ns);
    const bool is_first = talk->line.is_tcp && at->asked++ == 0;
    answer result =
        is_first ? one_client_ask(self, get, busy_port_ns(self)) : channel_ask(talk, get, false);
    if (result.kind == ANSWER_UNREACHABLE && at->heard && talk->line.is_tcp && !at->is_gone) {
        result = ask_when_free(at, get);
    }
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

// Most Gets of a display in standby may go unanswered, so each gets less time.
static void notice_standby(tester *self, const probe *asked) {
    if (asked->row->topic != OTSC_TOPIC_POWER || asked->first.kind != ANSWER_REPORT) {
        return;
    }
    otsc_fit_cache *cache = must_allocate(1, sizeof *cache);
    self->in_standby = otsc_judge_among(cache, self->settings.catalog,
                                        self->settings.dialect != 0 ? self->settings.dialect
                                                                    : self->settings.catalog->usual,
                                        &asked->first.reply.frame, &asked->get)
                           .says_off;
    free(cache);
    const int64_t enough = self->settings.timeout_ns / 4 + 2 * asked->first.latency_ns;
    if (self->in_standby && enough < self->talk.timeout_ns) {
        self->talk.timeout_ns = enough;
    }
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
    if (asked.first.kind >= ANSWER_DAMAGED &&
        !(self->in_standby && asked.first.kind == ANSWER_SILENCE)) {
        asked.asked++;
        const answer retry = ask(at, get);
        asked.first = retry.kind < asked.first.kind ? retry : asked.first;
    }
    count_answer(self, &asked, &asked.first);
    self->probes = must_resize(self->probes, self->probe_count + 1, sizeof *self->probes);
    self->probes[self->probe_count++] = asked;
    update_evidence(self);
    notice_standby(self, &asked);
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

// In the order of asking. A display in standby may answer nothing but the first two.
typedef enum { ASK_POWER, ASK_MODEL, ASK_COMMON, ASK_ALL } stage;

static bool belongs_to(const policy *rules, const otsc_command *row, stage wanted) {
    const otsc_dialect_set usual = rules->catalog->usual;
    switch (wanted) {
    case ASK_POWER:
        return row->topic == OTSC_TOPIC_POWER;
    case ASK_MODEL:
        return row->topic == OTSC_TOPIC_MODEL;
    case ASK_COMMON:
        return (rules->gets[row->code] & usual) == usual;
    default:
        return true;
    }
}

// Goes through the dialects that remain, as the answers rule others out, and through `further`.
static void probe_dialects(progress *at, stage wanted, otsc_dialect_set further) {
    tester *self = at->self;
    const otsc_catalog *catalog = self->settings.catalog;
    for (size_t dialect = 0; dialect < catalog->count; dialect++) {
        const otsc_dialect *table = catalog->dialects[dialect];
        for (size_t i = 0; i < table->command_count; i++) {
            const otsc_command *row = &table->commands[i];
            const otsc_dialect_set likely = self->evidence != 0 ? self->evidence : catalog->usual;
            if (otsc_set_has(likely | self->settings.dialect | further, dialect) &&
                policy_is_get(&self->rules, row->code) && belongs_to(&self->rules, row, wanted)) {
                probe_row(at, row);
            }
        }
    }
}

static void adopt_evidence(tester *self, allowances allowed) {
    const tester_settings *settings = &self->settings;
    const otsc_catalog *catalog = settings->catalog;
    const otsc_dialect_set possible = otsc_display_could_be(baseline_display(self), catalog);
    // The core proposes a draft only when it is named, and a further dialect only on its own signs.
    if ((settings->dialect & possible & ~catalog->usual) != 0) {
        self->evidence = settings->dialect;
    }
    const otsc_dialect_set seen = self->evidence != 0 ? self->evidence : catalog->all;
    const otsc_dialect_set likely =
        self->evidence != 0 ? otsc_set_prefer(seen, ~catalog->drafts) : catalog->usual;
    self->dialects = settings->dialect != 0 ? settings->dialect : likely;
    // The user's word never makes a code safe that the display's own replies leave in doubt.
    policy_init(&self->rules, catalog, seen | possible | settings->dialect, settings->monitor,
                allowed);
    self->rules.unlikely = self->rules.dialects & ~(catalog->usual | self->dialects);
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
                   policy_is_safe_get(&self->rules, asked->get.code) &&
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
    self->talk.timeout_ns = self->settings.timeout_ns;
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
    watch_start(self);
}

static bool connect_first(tester *self) {
    const int64_t deadline = channel_now(&self->talk) + busy_port_ns(self);
    while (!channel_ready(&self->talk)) {
        const int code = self->talk.error.code;
        if ((code != ECONNREFUSED && code != ECONNRESET) || channel_now(&self->talk) >= deadline ||
            tester_stopped(self)) {
            return false;
        }
        tester_rest(self, busy_port_ns(self) / BUSY_PORT_TIMEOUTS);
    }
    return true;
}

// Each answer may rule a family out, and so make further Gets harmless.
static void probe_all(progress *at) {
    tester *self = at->self;
    const otsc_catalog *catalog = self->settings.catalog;
    for (stage wanted = ASK_POWER; wanted < ASK_ALL; wanted++) {
        probe_dialects(at, wanted, 0);
    }
    size_t before = 0;
    do {
        before = self->probe_count;
        adopt_evidence(self, 0);
        probe_dialects(at, ASK_ALL, 0);
        adopt_evidence(self, 0);
        if (before == self->probe_count) {
            probe_dialects(at, ASK_ALL, self->rules.unlikely & ~catalog->drafts);
        }
    } while (before < self->probe_count);
}

baseline_result baseline_take(tester *self, size_t rounds) {
    if (!connect_first(self)) {
        return BASELINE_UNREACHABLE;
    }
    progress at = {.self = self};
    probe_all(&at);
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
