// Finds out whether the display still serves, and waits for one that does not.
#include "device/run/health.h"

#include "device/run/one_client.h"

// A first try, the manuals' retry, and one more.
enum { TRIES = 3 };

// The next Get in turn whose report cannot be taken for an answer to the case; NULL if none is.
static const otsc_frame *next_get(tester *self, const demands *due) {
    for (size_t i = 0; i < self->health_count; i++) {
        const otsc_frame *get = &self->health_gets[self->health_turn++ % self->health_count];
        if (!due->codes[get->code]) {
            return get;
        }
    }
    return NULL;
}

// Takes a whole time-out unless the display reports.
static answer_kind try_once(tester *self, const demands *due) {
    channel *talk = &self->talk;
    const otsc_frame *get = next_get(self, due);
    if (get == NULL) {
        get = &self->health_gets[0];
        channel_listen(talk, channel_now(talk) + talk->timeout_ns);
    }
    const int64_t start = channel_now(talk);
    const answer_kind kind = channel_ask(talk, get, true).kind;
    if (kind != ANSWER_REPORT && !talk->broken) {
        channel_listen(talk, start + talk->timeout_ns);
    }
    return kind;
}

static void say(outcome *result, defect_kind kind, flaw cause, const char *words) {
    otsc_text seen = outcome_blame(result, kind, cause);
    otsc_text_add(&seen, words);
}

static void judge_late_answer(const tester *self, const demands *due, size_t failures,
                              outcome *result) {
    if (self->talk.dropped && failures >= TRIES - 1) {
        say(result, DEFECT_RESTART, due->cause,
            "It dropped the connection, was unreachable for longer than a retry takes, and came "
            "back.");
    } else if (self->talk.dropped && !self->talk.one_shot) {
        outcome_remark(result, REMARK_HUNG_UP);
    } else if (failures >= TRIES - 1 && due->unfinished > 0) {
        outcome_remark(result, REMARK_WAITED);
    } else if (failures > 0) {
        outcome_remark(result, REMARK_RETRY);
    }
}

// A hang may have ended during the last wait. A new connection must not get the credit for that.
static bool has_just_woken(tester *self, const demands *due) {
    self->talk.timeout_ns /= 4;
    const bool woken = try_once(self, due) == ANSWER_REPORT;
    self->talk.timeout_ns = self->settings.timeout_ns;
    return woken;
}

static bool judge_failure(tester *self, const demands *due, answer_kind last, outcome *result) {
    channel *talk = &self->talk;
    if (last == ANSWER_UNREACHABLE && talk->dropped) {
        say(result, DEFECT_RESTART, due->cause, "It dropped the connection and refused new ones.");
        return false;
    }
    if (last != ANSWER_STATUS && has_just_woken(self, due)) {
        say(result, DEFECT_HANG, due->cause,
            "It ignored every retry, and then came back by itself.");
        return true;
    }
    const bool serves =
        talk->line.is_tcp && channel_reconnect(talk) && try_once(self, due) == ANSWER_REPORT;
    if (last != ANSWER_STATUS && !serves) {
        say(result, DEFECT_HANG, due->cause, "It stopped answering Gets.");
        return false;
    }
    otsc_text seen = outcome_blame(result, DEFECT_NO_RESYNC, due->cause);
    otsc_text_format(&seen, "It %s every valid Get that followed%s.",
                     last == ANSWER_STATUS ? "refused" : "ignored",
                     serves ? ", until a new connection was made" : "");
    return serves;
}

// The port's own wait for a new client is not the case's doing.
static void await_port(tester *self, const demands *due, outcome *result) {
    channel *talk = &self->talk;
    const bool is_slow = talk->handover_ns > 0;
    if (!talk->line.is_tcp || !(due->reconnects || (is_slow && talk->dropped))) {
        return;
    }
    const otsc_frame *get = next_get(self, due);
    if (one_client_ask(self, get != NULL ? get : self->health_gets, one_client_grace_ns(self))
            .kind <= ANSWER_STATUS) {
        talk->dropped = talk->dropped && !due->reconnects;
        if (is_slow) {
            outcome_remark(result, REMARK_ONE_CLIENT);
        }
    }
}

bool health_check(tester *self, const demands *due, outcome *result) {
    await_port(self, due, result);
    const size_t tries = TRIES + (due->unfinished > 0);
    answer_kind last = ANSWER_SILENCE;
    for (size_t failures = 0; failures < tries && !self->talk.broken; failures++) {
        if (failures == TRIES - 1 && due->unfinished > 0 &&
            channel_send_filler(&self->talk, due->unfinished)) {
            tester_settle(self);
        }
        last = try_once(self, due);
        if (last == ANSWER_REPORT) {
            judge_late_answer(self, due, failures, result);
            return true;
        }
    }
    return !self->talk.broken && judge_failure(self, due, last, result);
}

bool health_recover(tester *self) {
    static const demands NOTHING = {0};
    channel *talk = &self->talk;
    if (self->settings.restart != NULL && !tester_stopped(self)) {
        self->settings.restart(self->settings.context);
    }
    const int64_t deadline = channel_now(talk) + self->settings.recovery_ns;
    while (!tester_stopped(self)) {
        // A display that has restarted knows nothing of the old connection, and may not say so.
        channel_reconnect(talk);
        transcript_free(&talk->log);
        if (try_once(self, &NOTHING) == ANSWER_REPORT) {
            return true;
        }
        if (channel_now(talk) >= deadline) {
            break;
        }
    }
    return false;
}
