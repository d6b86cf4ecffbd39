// Runs one case: sends it, checks the display's health, judges the replies, and clears up.
#include "device/run/trial.h"

#include "device/run/health.h"
#include "device/run/restore.h"

#include <stdlib.h>
#include <string.h>

// False if the connection was lost on the way. The channel then sees to a safe end of the stream.
static bool play(tester *self, const script *steps) {
    channel *talk = &self->talk;
    bool going = true;
    for (size_t i = 0; going && i < steps->count;) {
        const step next = steps->steps[i];
        const size_t end = next.kind == STEP_BYTE ? script_write_end(steps, i) : i + 1;
        if (next.kind == STEP_BYTE) {
            size_t size = 0;
            uint8_t *bytes = script_bytes(steps, i, end, &size);
            going = channel_send(talk, bytes, size);
            free(bytes);
        } else if (next.kind == STEP_PAUSE) {
            const int64_t unsent = talk->sent_at - channel_now(talk);
            tester_rest(self, (unsent > 0 ? unsent : 0) + next.value * OTSC_NS_PER_MS);
        } else {
            channel_listen(talk, channel_now(talk));
            going = channel_reconnect(talk);
        }
        i = end;
    }
    return going;
}

// Waits for the answer that is due, past the echo of the command.
static bool await_answer(channel *talk) {
    const int64_t deadline = talk->sent_at + talk->timeout_ns + OTSC_FRAME_MAX * talk->line.byte_ns;
    for (size_t known = 0; channel_await(talk, known, deadline); known++) {
        if (talk->log.replies[known].frame.kind != OTSC_COMMAND) {
            return true;
        }
    }
    return false;
}

static void add_recovery(const tester *self, bool back, int64_t since, outcome *result) {
    const size_t used = strlen(result->seen);
    otsc_text seen = otsc_text_over(result->seen + used, sizeof result->seen - used);
    const unsigned tenths = (unsigned)((channel_now(&self->talk) - since) / (OTSC_NS_PER_S / 10));
    if (!back) {
        otsc_text_format(&seen, " It was not back %u.%u s later.", tenths / 10, tenths % 10);
    } else if (self->settings.restart != NULL) {
        otsc_text_add(&seen, " It came back after the restart command.");
    } else {
        otsc_text_format(&seen, " It came back by itself after %u.%u s.", tenths / 10, tenths % 10);
    }
}

// After power off, a key or a reset, absence is no defect, and it may take a Set to end it.
static bool bring_back(tester *self, outcome *result) {
    if (restore_settings(self)) {
        return true;
    }
    outcome_remark(result, REMARK_AWAY);
    return health_recover(self);
}

static bool check_and_judge(tester *self, const demands *due, bool may_leave, outcome *result) {
    channel *talk = &self->talk;
    const size_t prompt = talk->log.reply_count;
    const int64_t since = talk->sent_at;
    bool serves = may_leave || health_check(self, due, result);
    oracle_judge(&self->rules, &self->known, due, &talk->log, prompt, result);
    if (may_leave) {
        return bring_back(self, result);
    }
    if (flaw_is_damage(due->cause) && due->cause <= FLAW_TRUNCATED && talk->log.reply_count == 1) {
        outcome_remark(result, REMARK_IGNORED);
    }
    if (defect_is_outage(result->kind)) {
        restore_doubt_all(self);
    }
    if (!serves && !talk->broken) {
        serves = health_recover(self);
        add_recovery(self, serves, since, result);
    }
    return serves;
}

static trial_end run_part(tester *self, const script *steps, outcome *result) {
    channel *talk = &self->talk;
    demands due;
    oracle_demands(&self->rules, &self->known, steps, &due);
    tester_rest(self, self->settings.pace_ns);
    if (tester_stopped(self)) {
        return TRIAL_STOPPED;
    }
    const bool may_leave = restore_expect(self, due.codes);
    channel_listen(talk, channel_now(talk));
    talk->dropped = false;
    const bool ready = channel_ready(talk);
    transcript_free(&talk->log);
    if (ready && play(self, steps)) {
        if (due.answer_due && !await_answer(talk) && !talk->dropped && !may_leave) {
            otsc_text seen = outcome_blame(result, DEFECT_NO_REPLY, due.cause);
            otsc_text_format(&seen, "No answer came in %u ms.",
                             (unsigned)(talk->timeout_ns / OTSC_NS_PER_MS));
        } else if (!due.answer_due || talk->log.reply_count == 0 || self->known.acknowledges_gets) {
            tester_settle(self);
        }
    }
    const bool serves = check_and_judge(self, &due, may_leave, result);
    if (!serves) {
        return tester_stopped(self) ? TRIAL_STOPPED : TRIAL_DISPLAY_GONE;
    }
    return restore_settings(self) ? TRIAL_DONE : TRIAL_NOT_RESTORED;
}

trial_end trial_run(tester *self, const script *steps, outcome *result) {
    *result = (outcome){0};
    script sealed = script_copy(steps);
    trial_end end = guard_seal(&self->rules, &sealed, NULL, NULL) ? TRIAL_DONE : TRIAL_UNSAFE;
    script_add(&sealed, STEP_CHECK, 0);
    script part = {0};
    for (size_t i = 0; i < sealed.count && end == TRIAL_DONE && result->kind == NO_DEFECT; i++) {
        if (sealed.steps[i].kind == STEP_CHECK) {
            end = run_part(self, &part, result);
            part.count = 0;
        } else {
            script_add_steps(&part, &sealed, i, i + 1);
        }
    }
    script_free(&part);
    script_free(&sealed);
    return end;
}
