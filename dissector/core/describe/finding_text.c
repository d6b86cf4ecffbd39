// The texts of faults in the conversation, and the way to all other findings' texts.
#include "core/describe/finding_text.h"

#include "core/track/readback.h"

#include <assert.h>

static void refusal_cause_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    otsc_readings readings;
    otsc_request_readings(record, &readings);
    if (record->request.damaged || record->request.faulty || record->request.in_other_protocol) {
        otsc_text_add(text, " Fix the command's own finding first.");
    } else if (record->piece.frame.framing == OTSC_FRAMING_SICP_NO_GROUP &&
               record->request.frame.framing == OTSC_FRAMING_SICP) {
        otsc_text_add(
            text, " It answered without a group byte, so it may want commands without one too.");
    } else if (otsc_is_standby(known->power)) {
        otsc_text_format(text, " It %s, so it may refuse this in standby.",
                         known->power == OTSC_POWER_TOLD_OFF ? "was last told to power off"
                                                             : "last reported that it is off");
    } else if (readings.count > 0 &&
               otsc_objections_text(text, record, readings.items, &record->request.frame)) {
        return;
    } else if (known->power == OTSC_POWER_STARTING) {
        otsc_text_add(text, " It was just told to power on, and may still be starting.");
    } else if (known->accepted_before) {
        otsc_text_add(
            text, " It has accepted this very command before, so it may not allow it just now.");
    } else if (record->piece.frame.data[0] == OTSC_STATUS_CANCELLED) {
        otsc_text_add(text, " It may lack the command or the value, or not allow it just now.");
    }
}

static void refused_text(otsc_text *text, const otsc_record *record) {
    static const char *const meanings[] = {
        [OTSC_STATUS_ABOVE_LIMIT] = "a value is above its upper limit",
        [OTSC_STATUS_BELOW_LIMIT] = "a value is below its lower limit",
        [OTSC_STATUS_CANCELLED] = "cancelled",
        [OTSC_STATUS_PARSE_ERROR] = "it found the format, the checksum or a value wrong",
    };
    const uint8_t status = record->piece.frame.data[0];
    otsc_text_add(text, "The display refused ");
    if (record->is_answer) {
        otsc_quoted_request_text(text, record);
    } else {
        otsc_text_add(text, "a command that was not seen");
    }
    const bool is_sicp = otsc_is_sicp(&record->piece.frame);
    const char *meaning =
        status <= OTSC_STATUS_PARSE_ERROR ? meanings[status] : "no manual lists that status";
    otsc_text_format(text, " with status %X: %s.", status,
                     is_sicp ? otsc_sicp_status_meaning(status) : meaning);
    if (record->is_answer && !otsc_has_finding(record->findings, OTSC_FINDING_SICP)) {
        refusal_cause_text(text, record);
    }
}

static void late_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    const bool is_timed = record->latency_ns != OTSC_NO_TIME && known->reply_ms > 0;
    otsc_text_add(text, "The display is slow: it answered ");
    otsc_quoted_request_text(text, record);
    if (is_timed) {
        otsc_text_format(text, " after %u ms,", (unsigned)known->reply_ms);
    }
    otsc_text_format(text, " past the time-out of %u ms. The controller should wait longer.",
                     (unsigned)known->amount);
    if (is_timed) {
        otsc_time_out_text(text, known->reply_ms);
    }
}

static void not_applied_text(otsc_text *text, const otsc_record *record) {
    enum { SETTLED_MS = 2000 };
    const otsc_frame set =
        otsc_readback_frame(&record->circumstances.broken, record->piece.frame.monitor);
    otsc_readings wanted;
    otsc_readings found;
    otsc_decode_all(record->catalog, record->dialects, &set, NULL, &wanted);
    otsc_record_readings(record, &found);
    otsc_text_add(text, "The display acknowledged \"");
    otsc_readings_text(text, record->catalog, &wanted, &set);
    otsc_text_add(text, "\" and now reports \"");
    otsc_readings_text(text, record->catalog, &found, &record->piece.frame);
    otsc_text_add(text, "\".");
    if (otsc_objections_text(text, record, wanted.items, &set)) {
        return;
    }
    if (otsc_is_standby(record->circumstances.power) &&
        record->circumstances.broken.topic != OTSC_TOPIC_POWER) {
        otsc_text_add(text, " It may ignore that in standby.");
    } else if (record->circumstances.waited_ms < SETTLED_MS) {
        otsc_text_add(text, " It may need more time, or not have that value.");
    } else {
        otsc_text_add(text, " It may have ignored the command, or been changed by hand since.");
    }
}

static void broadcast_get_text(otsc_text *text, const otsc_record *record) {
    otsc_text_add(text, otsc_is_sicp(&record->piece.frame)
                            ? "No reply is due to monitor id 0, so this Get may have none."
                            : "No display answers monitor id 0, so this Get will have no reply.");
    otsc_text_add(text, " Send it to the display's own id");
    if (record->circumstances.answering != 0) {
        otsc_text_format(text, ": monitor %u answers here", record->circumstances.answering);
    }
    otsc_text_char(text, '.');
}

static void impatience_text(otsc_text *text, const otsc_record *record, otsc_finding finding) {
    const otsc_circumstances *known = &record->circumstances;
    otsc_text_add(text, finding == OTSC_FINDING_RETRY ? "This repeats " : "This was sent while ");
    otsc_quoted_request_text(text, record);
    otsc_text_add(text, finding == OTSC_FINDING_RETRY ? ", which has had no answer."
                                                      : " still waited for its reply.");
    if (known->waited_ms > 0 && known->waited_ms < known->reply_ms) {
        otsc_text_format(text, " The display is too slow for this pace: its last reply took %u ms.",
                         (unsigned)known->reply_ms);
        otsc_time_out_text(text, known->reply_ms);
    } else if (finding == OTSC_FINDING_OVERLAP ||
               (known->waited_ms > 0 && known->waited_ms < known->amount)) {
        otsc_text_format(text, " Wait for the reply, or %u ms.", (unsigned)known->amount);
    }
}

static void echo_text(otsc_text *text, const otsc_record *record) {
    otsc_text_format(text,
                     "The %s came back unchanged. Look for a loopback in the cable, a two-wire "
                     "RS-485 adapter, or echo turned on in a terminal or serial server.",
                     otsc_direction_name(record->piece.frame.kind));
}

static void unsolicited_text(otsc_text *text, const otsc_record *record) {
    otsc_text_format(text,
                     "No command waits for this reply from monitor %u. It may be a second "
                     "answer, or meant for another controller.",
                     record->piece.frame.monitor);
}

static void wrong_answerer_text(otsc_text *text, const otsc_record *record) {
    otsc_text_format(text, "Monitor %u answered ", record->piece.frame.monitor);
    otsc_quoted_request_text(text, record);
    if (record->request.frame.monitor != OTSC_BROADCAST) {
        otsc_text_format(text, ", which was for monitor %u. Check the id in the display's menu.",
                         record->request.frame.monitor);
    } else {
        otsc_text_add(text, ", a broadcast. On a daisy chain such answers collide: address each "
                            "display by its id.");
    }
}

void otsc_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding) {
    assert(otsc_has_finding(record->findings, finding));
    static void (*const writers[OTSC_FINDING_COUNT])(otsc_text *, const otsc_record *) = {
        [OTSC_FINDING_REFUSED] = refused_text,
        [OTSC_FINDING_NO_REPLY] = otsc_no_reply_text,
        [OTSC_FINDING_LATE_REPLY] = late_text,
        [OTSC_FINDING_UNSOLICITED] = unsolicited_text,
        [OTSC_FINDING_WRONG_MONITOR] = wrong_answerer_text,
        [OTSC_FINDING_BROADCAST_ANSWERED] = wrong_answerer_text,
        [OTSC_FINDING_BROADCAST_GET] = broadcast_get_text,
        [OTSC_FINDING_ECHO] = echo_text,
        [OTSC_FINDING_NOT_APPLIED] = not_applied_text,
        [OTSC_FINDING_CONNECTION_REFUSED] = otsc_connection_text,
        [OTSC_FINDING_CONNECTION_RESET] = otsc_connection_text,
        [OTSC_FINDING_SICP_NOTE] = otsc_sicp_note_text,
    };
    if (finding <= OTSC_FINDING_GAP) {
        otsc_wire_finding_text(text, record, finding);
    } else if (finding <= OTSC_FINDING_DIALECT_MISMATCH) {
        otsc_content_finding_text(text, record, finding);
    } else if (writers[finding] != NULL) {
        writers[finding](text, record);
    } else {
        impatience_text(text, record, finding);
    }
    const bool rests_on_table =
        record->advice.outcome != OTSC_NO_ADVICE ||
        otsc_has_finding(OTSC_CONTENT_FINDINGS, finding) || finding == OTSC_FINDING_REFUSED ||
        finding == OTSC_FINDING_NOT_APPLIED || finding == OTSC_FINDING_NO_REPLY;
    if (rests_on_table && record->circumstances.forced) {
        otsc_draft_caveat_text(text, record->catalog, record->circumstances.display_dialects);
    }
}
