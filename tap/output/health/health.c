// Hands a display's records to its watches, and knows when it is in standby.
#include "output/health/health.h"

#include <stdlib.h>

#include "base/memory.h"
#include "core/track/exchange.h"
#include "session/session.h"

// Keeps a function out of the path that nearly every record takes.
#define RARE __attribute__((noinline))

#define ROUND_GAP_NS (10 * OTSC_NS_PER_S)
// A display may stay on the network for a while after it was switched off.
#define FALLING_ASLEEP_NS (20 * NS_PER_MINUTE)

void health_context_init(health_context *self, const otsc_catalog *catalog) {
    *self = (health_context){.place = {.first_ns = OTSC_NO_TIME, .last_ns = OTSC_NO_TIME},
                             .catalog = catalog};
    for (size_t d = 0; d < catalog->count; d++) {
        for (size_t i = 0; i < catalog->dialects[d]->command_count; i++) {
            const otsc_command *row = &catalog->dialects[d]->commands[i];
            if (row->topic == OTSC_TOPIC_POWER) {
                self->power_codes[row->code] |= otsc_set_of(d);
            } else if (row->topic == OTSC_TOPIC_MODEL || row->topic == OTSC_TOPIC_SERIAL) {
                self->label_codes[row->code] |= otsc_set_of(d);
            }
        }
    }
}

void health_context_free(health_context *self) { free(self->fits); }

static record_time moment_of(const otsc_record *record) {
    return (record_time){record->piece.stamp.time_ns, record->n};
}

static bool is_about_power(const health_context *context, uint8_t code, otsc_dialect_set dialects) {
    return (context->power_codes[code] & dialects) != 0;
}

static otsc_fit_sets judge(health_context *context, const otsc_record *record) {
    if (context->fits == NULL) {
        context->fits = must_allocate(1, sizeof *context->fits);
    }
    return otsc_judge_among(context->fits, context->catalog, record->candidates,
                            &record->piece.frame, otsc_record_question(record));
}

// Rounds are short in a short input, as problems are.
static void adjust_rounds(site_facts *place) {
    if (place->round_gap_ns < ROUND_GAP_NS) {
        place->round_gap_ns =
            site_least_length(place, NS_PER_MINUTE) / (NS_PER_MINUTE / ROUND_GAP_NS);
    }
}

RARE static void fail(health_watch *self, health_context *context, const otsc_record *record,
                      failed_attempt what) {
    what.link = session_link_number(record->link);
    what.is_off = self->power.state == POWER_OFF;
    adjust_rounds(&context->place);
    outage_fail(&self->outage, &self->log, &context->place, &what);
    self->asked.n = 0;
}

static void set_power(health_watch *self, health_context *context, bool off, record_time when) {
    const power_state state = off ? POWER_OFF : POWER_ON;
    if (state != self->power.state) {
        context->place.wakes += self->power.state == POWER_OFF;
        self->power = (known_power){.state = state, .since = when};
    }
    self->power_was_seen = true;
}

RARE static void take_power_command(health_watch *self, health_context *context,
                                    const otsc_record *record) {
    const otsc_fit_sets fits = judge(context, record);
    if (fits.topic != OTSC_TOPIC_POWER || (fits.on_topic & record->dialects) == 0) {
        return;
    }
    outage_switch(&self->outage, &self->log, &context->place, fits.says_off);
    if (!fits.says_off && self->power.state != POWER_ON) {
        self->log.woken = moment_of(record);
        self->log.first_standby = self->power_was_seen ? self->log.first_standby : self->log.woken;
    }
    self->power_before = self->power;
    set_power(self, context, fits.says_off, moment_of(record));
}

RARE static void take_power_report(health_watch *self, health_context *context,
                                   const otsc_record *record, uint32_t packed) {
    const otsc_fit_sets fits = judge(context, record);
    if (fits.topic != OTSC_TOPIC_POWER || (fits.on_topic & record->dialects) == 0) {
        return;
    }
    if (fits.says_off && self->power.state != POWER_OFF) {
        refusals_forget_since(&self->refusals, self->last_on_n);
        self->log.first_standby =
            self->power_was_seen ? self->log.first_standby : moment_of(record);
    } else if (!fits.says_off && self->power.state == POWER_OFF) {
        self->log.woken = moment_of(record);
    }
    set_power(self, context, fits.says_off, moment_of(record));
    self->power.report = packed;
}

// No time-out is seen where the controller hangs up before it is due.
RARE static void take_unanswered(health_watch *self, health_context *context,
                                 const otsc_record *next) {
    const int64_t waited_ns = time_between(self->asked.time_ns, next->piece.stamp.time_ns);
    if (self->asked.n > context->place.disturbed_n && otsc_exchange_hears_replies(next->link) &&
        waited_ns >
            next->circumstances.amount * OTSC_NS_PER_MS + next->link->traits.resolution_ns) {
        fail(self, context, next,
             (failed_attempt){.when = self->asked, .about_power = self->asked_about_power});
    }
}

static bool is_intact(const otsc_record *record) {
    return record->piece.shape == OTSC_SHAPE_GOOD && !record->piece.line_error &&
           !otsc_has_finding(record->findings, OTSC_FINDING_ECHO);
}

void health_add_command(health_watch *self, health_context *context, const otsc_record *record) {
    if (!is_intact(record)) {
        return;
    }
    const bool about_power = is_about_power(context, record->piece.frame.code, record->candidates);
    if (record->display != NULL) {
        if (self->asked.n != 0) {
            take_unanswered(self, context, record);
        }
        self->asked = moment_of(record);
        self->asked_about_power = about_power;
    }
    if (about_power && record->op == OTSC_SET) {
        take_power_command(self, context, record);
    }
}

RARE static void end_outage(health_watch *self, health_context *context,
                            const otsc_record *answer) {
    if (otsc_has_finding(answer->findings, OTSC_FINDING_LATE_REPLY)) {
        outage_take_back(&self->outage);
    }
    if (spell_is_open(&self->outage.run) &&
        outage_end(&self->outage, &self->log, &context->place, session_link_number(answer->link))) {
        context->place.wakes++;
        self->power = (known_power){.state = POWER_UNKNOWN};
        self->log.woken = moment_of(answer);
    }
}

static void start_round(health_watch *self, health_context *context, record_time when) {
    adjust_rounds(&context->place);
    self->log.rounds++;
    self->answered_before = self->answered.n != 0 ? self->answered : when;
    self->answered = when;
    if (self->power.state == POWER_OFF &&
        time_between(self->power.since.time_ns, when.time_ns) > FALLING_ASLEEP_NS) {
        self->log.answers_when_off = true;
    }
}

// A new display has a pace of its own.
RARE static void take_replacement(health_watch *self, health_context *context,
                                  uint64_t last_of_old) {
    if (self->pace.slow.worst.end.n > last_of_old && self->pace.slow.worst.start.n >= last_of_old) {
        self->pace.slow = (spell){0};
    }
    pace_restart(&self->pace, &self->log, &context->place, self->pace.code);
}

RARE static uint64_t take_label(health_watch *self, health_context *context,
                                const otsc_record *record) {
    identity_watch *identity = &self->identity;
    uint64_t last_of_old = 0;
    if (identity_is_new_label(identity, &record->piece.frame)) {
        last_of_old = identity_read_named(identity, &self->log, &context->place, record,
                                          judge(context, record).named_by_model, moment_of(record));
    }
    return last_of_old != 0 ? last_of_old
                            : identity_read_labels(identity, &self->log, &context->place, record,
                                                   moment_of(record));
}

static void take_report(health_watch *self, health_context *context, const otsc_record *record) {
    const otsc_frame *frame = &record->piece.frame;
    uint64_t last_of_old = 0;
    if (is_about_power(context, frame->code, record->candidates)) {
        const uint32_t packed = (uint32_t)(frame->size << 16 | frame->code << 8 | frame->data[0]);
        if (packed != self->power.report) {
            take_power_report(self, context, record, packed);
        }
        self->last_on_n = self->power.state == POWER_ON ? record->n : self->last_on_n;
    }
    if (record->findings != 0) {
        return;
    }
    if ((record->known & self->identity.dialects) != 0) {
        identity_confirm(&self->identity, record);
    } else {
        const otsc_fit_sets fits = judge(context, record);
        last_of_old = identity_read_foreign(
            &self->identity, &self->log, &context->place, record, &fits,
            (failure_period){.start = self->answered_before, .end = moment_of(record)});
    }
    if ((context->label_codes[frame->code] & record->candidates) != 0) {
        const uint64_t by_label = take_label(self, context, record);
        last_of_old = by_label != 0 ? by_label : last_of_old;
    }
    if (last_of_old != 0) {
        take_replacement(self, context, last_of_old);
    }
}

// In standby a display refuses nearly everything, but it must let itself be switched on.
RARE static void take_refusal(health_watch *self, health_context *context,
                              const otsc_record *record) {
    const otsc_request *request = &record->request;
    const bool about_power = is_about_power(context, request->frame.code, record->candidates);
    if (about_power && self->power.since.n == request->n) {
        self->power = self->power_before;
        self->log.woken.n = 0;
    }
    if (self->power.state != POWER_OFF || (about_power && request->frame.size > 0)) {
        refusals_add(&self->refusals, &self->log, &context->place, record,
                     (record_time){request->stamp.time_ns, request->n});
    }
}

static void take_answer(health_watch *self, health_context *context, const otsc_record *record) {
    if (otsc_has_finding(record->findings, OTSC_FINDING_REFUSED)) {
        take_refusal(self, context, record);
        return;
    }
    if (refusals_may_concern(&self->refusals, record->request.frame.code)) {
        refusals_accept(&self->refusals, &self->log, &context->place, record);
    }
    if (self->power.state != POWER_OFF && record->latency_ns != OTSC_NO_TIME) {
        pace_add(&self->pace, &self->log, &context->place, record, moment_of(record));
    }
}

static void take_reply(health_watch *self, health_context *context, const otsc_record *record) {
    if (spell_is_open(&self->outage.run)) {
        end_outage(self, context, record);
    }
    if (spell_is_open(&self->outage.losses) && self->power.state != POWER_OFF) {
        outage_count_answer(&self->outage, &self->log, &context->place);
    }
    int64_t round_ns = self->answered.time_ns;
    if (starts_round(&round_ns, record->piece.stamp.time_ns, context->place.round_gap_ns) ||
        self->answered.n == 0) {
        start_round(self, context, moment_of(record));
    }
    self->asked.n = 0;
    self->last_answer_n = record->n;
    if (record->piece.shape != OTSC_SHAPE_GOOD) {
        return;
    }
    if (record->op == OTSC_REPORT) {
        take_report(self, context, record);
    }
    if (record->is_answer && !record->request.damaged) {
        take_answer(self, context, record);
    }
}

void health_add(health_watch *self, health_context *context, const otsc_record *record) {
    if (record->type == OTSC_RECORD_FRAME) {
        if (record->direction == OTSC_COMMAND) {
            health_add_command(self, context, record);
        } else if (!otsc_has_finding(record->findings, OTSC_FINDING_ECHO)) {
            take_reply(self, context, record);
        }
    } else if (otsc_has_finding(record->findings, OTSC_FINDING_NO_REPLY)) {
        const otsc_request *request = &record->request;
        fail(self, context, record,
             (failed_attempt){.when = {request->stamp.time_ns, request->n},
                              .about_power =
                                  is_about_power(context, request->frame.code,
                                                 record->candidates | request->dialects)});
    }
}

bool health_heeds_broadcast(const health_context *context, const otsc_record *record) {
    return record->type == OTSC_RECORD_FRAME && record->op == OTSC_SET &&
           record->piece.frame.monitor == OTSC_BROADCAST &&
           is_about_power(context, record->piece.frame.code, record->candidates);
}

void health_add_failed_connection(health_watch *self, health_context *context,
                                  const otsc_record *record, uint64_t last_answer_n) {
    failed_attempt what = {.when = moment_of(record)};
    const otsc_request *request = &record->request;
    if (record->event == OTSC_EVENT_REFUSED) {
        what.cause = record->circumstances.unanswered ? CONNECTION_UNANSWERED : CONNECTION_REFUSED;
    } else if (request->n != 0 && request->n == self->asked.n) {
        what.cause = record->direction == OTSC_COMMAND ? NO_ANSWER : CONNECTION_RESET;
        what.about_power = self->asked_about_power;
    } else if (record->link->last_command == 0 && record->link->traits.start == OTSC_START_CLEAN) {
        what.cause = CONNECTION_RESET;
    } else {
        return; // a curt way to close, after the answer
    }
    // Another display at the address has answered meanwhile, so the address was back.
    if (what.cause != NO_ANSWER && spell_is_open(&self->outage.run) &&
        self->outage.causes[NO_ANSWER] == 0 && last_answer_n > self->outage.run.worst.end.n) {
        outage_end(&self->outage, &self->log, &context->place, UINT64_MAX);
    }
    fail(self, context, record, what);
}

void health_free(health_watch *self) {
    log_free(&self->log);
    refusals_free(&self->refusals);
}

size_t health_incidents(const health_watch *self, const health_context *context,
                        incident list[INCIDENTS_MAX]) {
    size_t count = outage_ongoing(&self->outage, &self->log, list);
    count += refusals_ongoing(&self->refusals, list + count);
    count += pace_ongoing(&self->pace, list + count);
    return log_select(&self->log, &context->place, list, count);
}
