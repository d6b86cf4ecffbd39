// Judges the replies to a case by what the manuals require of its bytes.
#include "device/judge/oracle.h"

#include <stdlib.h>

// The manuals name no limit, but no display is bound to wait longer for the next byte of a frame.
enum { PATIENCE_MS = 10 };

void oracle_demands(const policy *rules, const habits *known, const script *steps, demands *due) {
    *due = (demands){.cause = flaw_of_case(rules, steps),
                     .reconnects = script_count(steps, STEP_RECONNECT) > 0};
    uint8_t *bytes = script_bytes(steps, 0, steps->count, &due->size);
    candidate_scan scan = {rules, bytes, due->size, 0};
    for (candidate_frame found; candidate_next(&scan, &found);) {
        due->codes[found.frame.code] = true;
        due->has_whole = due->has_whole || !flaw_is_damage(found.flaw);
        if (found.end > due->size + due->unfinished) {
            due->unfinished = found.end - due->size;
        }
        if (found.start == 0 && found.end == due->size && !due->reconnects &&
            !script_pauses_over(steps, PATIENCE_MS)) {
            const bool is_set = policy_is_set(rules, found.frame.code);
            due->silence_due = found.flaw == FLAW_OTHER_ID;
            due->answer_due = (found.flaw == FLAW_NONE && !known->ignores[found.frame.code]) ||
                              (found.flaw == FLAW_VALUE && is_set);
        }
    }
    free(bytes);
}

// Everything that was sent, sorted by what an answer to it would mean.
typedef struct {
    const policy *rules;
    const habits *known;
    const demands *due;
    outcome *result;
    bool addressed[256]; // by monitor id
    struct {
        size_t owed;     // whole frames for this display that have had no report yet
        flaw overlooked; // what is wrong with one of those
        flaw forbidden;  // what is wrong with a frame that must get no report
        bool any_valid;
    } by_code[256];
    size_t sets_owed;
    flaw set_overlooked;
    flaw set_forbidden;
} ledger;

static void enter_set(ledger *self, flaw fault) {
    if (fault == FLAW_VALUE || fault >= FLAW_OTHER_ID) {
        self->set_forbidden = fault;
    } else {
        self->sets_owed++;
        self->set_overlooked = fault;
    }
}

static void enter(ledger *self, const candidate_frame *found) {
    const uint8_t code = found->frame.code;
    // The health check lends a truncated frame its last bytes, so that is a wrong checksum too.
    flaw fault = found->flaw == FLAW_TRUNCATED ? FLAW_CHECKSUM : found->flaw;
    if (found->frame.monitor != self->rules->monitor) {
        self->addressed[found->frame.monitor] = true;
        fault = flaw_is_damage(fault) ? fault : FLAW_OTHER_ID;
    }
    if (policy_is_set(self->rules, code) || found->flaw == FLAW_UNKNOWN_CODE) {
        enter_set(self, fault);
    }
    if (fault >= FLAW_OTHER_ID) {
        self->by_code[code].forbidden = fault;
        return;
    }
    self->by_code[code].owed++;
    self->by_code[code].any_valid = self->by_code[code].any_valid || fault == FLAW_NONE;
    self->by_code[code].overlooked = fault;
}

static void blame(ledger *self, defect_kind kind, flaw cause, const heard *reply,
                  const char *comment) {
    otsc_text seen = outcome_blame(self->result, kind, cause);
    otsc_text_add(&seen, "It sent ");
    otsc_text_bytes(&seen, reply->bytes, reply->size);
    otsc_text_format(&seen, ", %s.", comment);
}

static void blame_acceptance(ledger *self, flaw fault, const heard *reply, const char *comment) {
    defect_kind kind = DEFECT_BAD_FRAME_ACCEPTED;
    if (fault == FLAW_OTHER_ID) {
        kind = DEFECT_WRONG_ID_ANSWERED;
    } else if (fault == FLAW_VALUE) {
        kind = DEFECT_BAD_VALUE_ACCEPTED;
    }
    blame(self, kind, fault, reply, comment);
}

static void note_overlooked(ledger *self, flaw fault) {
    if (fault != FLAW_NONE) {
        outcome_remark(self->result,
                       fault == FLAW_UNKNOWN_CODE ? REMARK_UNDOCUMENTED : REMARK_LENIENT);
    }
}

static void judge_status(ledger *self, const heard *reply) {
    const uint8_t status = reply->frame.data[0];
    if (status > OTSC_STATUS_PARSE_ERROR) {
        blame(self, DEFECT_MALFORMED_REPLY, self->due->cause, reply,
              "a status that is in no manual");
    } else if (status != OTSC_STATUS_COMPLETED) {
        return;
    } else if (self->sets_owed > 0) {
        self->sets_owed--;
        note_overlooked(self, self->set_overlooked);
    } else if (self->set_forbidden != FLAW_NONE) {
        blame_acceptance(self, self->set_forbidden, reply, "which says completed");
    } else if (!self->due->has_whole && !self->known->acknowledges_gets) {
        blame(self, DEFECT_BAD_FRAME_ACCEPTED, self->due->cause, reply, "which says completed");
    }
}

static void judge_report(ledger *self, const heard *reply) {
    const uint8_t code = reply->frame.code;
    if (self->by_code[code].owed == 0) {
        if (self->by_code[code].forbidden != FLAW_NONE) {
            blame_acceptance(self, self->by_code[code].forbidden, reply, "the command's report");
        } else {
            outcome_remark(self->result, REMARK_STRAY);
        }
        return;
    }
    self->by_code[code].owed--;
    if (!self->by_code[code].any_valid) {
        note_overlooked(self, self->by_code[code].overlooked);
    } else if (!self->known->misfits[code] &&
               best_reading(self->rules, &reply->frame, NULL).fit == OTSC_FIT_WRONG_SIZE) {
        blame(self, DEFECT_MALFORMED_REPLY, self->due->cause, reply, "a report of the wrong size");
    }
}

static const char *damage_words(otsc_shape shape) {
    switch (shape) {
    case OTSC_SHAPE_BAD_CHECKSUM:
        return "whose checksum is wrong";
    case OTSC_SHAPE_BAD_LENGTH:
        return "whose Length is wrong";
    case OTSC_SHAPE_TRUNCATED:
        return "which is incomplete";
    default:
        return "which is not a reply";
    }
}

static void judge_reply(ledger *self, const heard *reply, bool prompt) {
    const otsc_frame *frame = &reply->frame;
    const flaw cause = self->due->cause;
    if (reply->shape == OTSC_SHAPE_LINE_ENDING ||
        (self->known->echoes && (frame->kind != OTSC_REPLY || reply->shape != OTSC_SHAPE_GOOD))) {
        return;
    }
    if (reply->shape != OTSC_SHAPE_GOOD || frame->kind != OTSC_REPLY) {
        if (!self->due->reconnects) {
            blame(self, DEFECT_MALFORMED_REPLY, cause, reply, damage_words(reply->shape));
        }
    } else if (frame->monitor != self->rules->monitor) {
        if (self->addressed[frame->monitor]) {
            outcome_remark(self->result, REMARK_NEIGHBOUR);
        } else {
            blame(self, DEFECT_MALFORMED_REPLY, cause, reply, "with an id that was not addressed");
        }
    } else if (!is_status(self->rules, frame)) {
        judge_report(self, reply);
    } else if (self->due->silence_due && prompt) {
        blame(self, DEFECT_WRONG_ID_ANSWERED, FLAW_OTHER_ID, reply, "a status");
    } else {
        judge_status(self, reply);
    }
}

void oracle_judge(const policy *rules, const habits *known, const demands *due,
                  const transcript *log, size_t prompt, outcome *result) {
    ledger book = {.rules = rules, .known = known, .due = due, .result = result};
    candidate_scan scan = {rules, log->sent, log->sent_size, 0};
    for (candidate_frame found; candidate_next(&scan, &found);) {
        enter(&book, &found);
    }
    for (size_t i = 0; i < log->reply_count; i++) {
        judge_reply(&book, &log->replies[i], i < prompt);
    }
}
