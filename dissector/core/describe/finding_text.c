// The cause and the mend of faults in the conversation, and the way to all other findings' texts.
#include "core/describe/finding_text.h"

#include "core/track/readback.h"

#include <assert.h>

#define STANDBY_ADVICE                                                                             \
    " The display was last told to power off, and many stop listening in standby: check its "      \
    "Power Save mode."

// Records are not named by number, since Wireshark has none.
static void request_text(otsc_text *text, const otsc_record *record) {
    const bool readable = record->request.frame.kind == OTSC_COMMAND;
    otsc_text_add(text, readable ? "\"" : "");
    otsc_request_text(text, record);
    otsc_text_add(text, readable ? "\"" : "");
}

static const char *refusal_cause(const otsc_record *record) {
    static const char *const causes[] = {
        [OTSC_STATUS_ABOVE_LIMIT] = "a value is above its upper limit",
        [OTSC_STATUS_BELOW_LIMIT] = "a value is below its lower limit",
        [OTSC_STATUS_CANCELLED] = "it lacks the command or the value, or does not allow it now",
        [OTSC_STATUS_PARSE_ERROR] = "it found the format, the checksum or a value wrong",
    };
    const uint8_t status = record->piece.frame.data[0];
    if (record->is_answer && record->request.damaged) {
        return "fix those bytes first";
    }
    return status <= OTSC_STATUS_PARSE_ERROR ? causes[status] : "no manual lists that status";
}

static void refused_text(otsc_text *text, const otsc_record *record) {
    otsc_text_add(text, "The display refused ");
    if (record->is_answer) {
        request_text(text, record);
    } else {
        otsc_text_add(text, "a command that was not seen");
    }
    otsc_text_format(text, " with status %X: %s.", record->piece.frame.data[0],
                     refusal_cause(record));
    if (record->circumstances.told_off && record->is_answer && !record->request.damaged) {
        otsc_text_add(text, " It may be in standby.");
    }
}

static void no_reply_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    const unsigned monitor = record->request.frame.monitor;
    otsc_text_format(text, "Monitor %u did not answer ", monitor);
    request_text(text, record);
    if (record->event == OTSC_EVENT_TIMEOUT) {
        otsc_text_format(text, " within %u ms.", (unsigned)known->amount);
    } else {
        otsc_text_add(text, " before it closed the connection.");
    }
    if (known->answering != 0 && known->answering != monitor) {
        otsc_text_format(text, " Monitor %u does answer here: check the monitor id.",
                         known->answering);
    } else if (known->told_off) {
        otsc_text_add(text, STANDBY_ADVICE);
    } else if (known->answering == monitor) {
        otsc_text_add(text, " It has answered before, so it may be busy, or lack this command.");
    } else {
        otsc_text_add(text, " Check the monitor id, whether its menu selects RS-232 or LAN, and on "
                            "RS-232 the baud rate and a crossed cable.");
    }
}

static void late_text(otsc_text *text, const otsc_record *record) {
    otsc_text_add(text, "The reply to ");
    request_text(text, record);
    otsc_text_add(text, " came ");
    if (record->latency_ns != OTSC_NO_TIME) {
        otsc_text_add(text, "after ");
        otsc_text_number(text, record->latency_ns / OTSC_NS_PER_MS);
        otsc_text_add(text, " ms, ");
    }
    otsc_text_format(text, "past the time-out of %u ms. The controller should wait longer for it.",
                     (unsigned)record->circumstances.amount);
}

static void not_applied_text(otsc_text *text, const otsc_record *record) {
    const otsc_readback *readback = &record->circumstances.broken;
    const otsc_frame set = otsc_readback_frame(readback, record->piece.frame.monitor);
    otsc_readings readings;
    otsc_decode_all(record->catalog, record->dialects, &set, NULL, &readings);
    otsc_text_add(text, "The display acknowledged \"");
    otsc_readings_text(text, record->catalog, &readings, &set);
    otsc_text_add(text, "\" and now reports \"");
    otsc_record_readings(record, &readings);
    otsc_readings_text(text, record->catalog, &readings, &record->piece.frame);
    otsc_text_add(text, "\". It may need more time, lack that value, or have been changed since.");
}

static void connection_text(otsc_text *text, const otsc_record *record) {
    const char *advice = " It may have restarted, or allow only one connection.";
    if (record->event == OTSC_EVENT_REFUSED) {
        otsc_text_add(text, record->circumstances.unanswered
                                ? "Nothing answered the attempt to connect."
                                : "The display refused the connection.");
        advice = " Check the address and the port, and that its menu selects LAN control.";
    } else {
        otsc_text_format(text, "The %s reset the connection", otsc_sender_name(record->direction));
        if (record->request.n != 0) {
            otsc_text_add(text, " before the reply to ");
            request_text(text, record);
        }
        otsc_text_char(text, '.');
        advice = record->direction == OTSC_COMMAND ? " It should wait for the reply." : advice;
    }
    otsc_text_add(text, record->circumstances.told_off ? STANDBY_ADVICE : advice);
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

// The findings whose text is the request between two fixed parts.
static void about_request_text(otsc_text *text, const otsc_record *record, otsc_finding finding) {
    const unsigned monitor = record->piece.frame.monitor;
    if (finding == OTSC_FINDING_RETRY || finding == OTSC_FINDING_OVERLAP) {
        otsc_text_add(text,
                      finding == OTSC_FINDING_RETRY ? "This repeats " : "This was sent while ");
    } else {
        otsc_text_format(text, "Monitor %u answered ", monitor);
    }
    request_text(text, record);
    if (finding == OTSC_FINDING_RETRY) {
        otsc_text_add(text, ", which has had no answer.");
    } else if (finding == OTSC_FINDING_OVERLAP) {
        otsc_text_format(text, " still waited for its reply. Wait for the reply, or %u ms.",
                         (unsigned)record->circumstances.amount);
    } else if (finding == OTSC_FINDING_WRONG_MONITOR) {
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
        [OTSC_FINDING_NO_REPLY] = no_reply_text,
        [OTSC_FINDING_LATE_REPLY] = late_text,
        [OTSC_FINDING_UNSOLICITED] = unsolicited_text,
        [OTSC_FINDING_ECHO] = echo_text,
        [OTSC_FINDING_NOT_APPLIED] = not_applied_text,
        [OTSC_FINDING_CONNECTION_REFUSED] = connection_text,
        [OTSC_FINDING_CONNECTION_RESET] = connection_text,
    };
    if (finding <= OTSC_FINDING_GAP) {
        otsc_wire_finding_text(text, record, finding);
    } else if (finding <= OTSC_FINDING_DIALECT_MISMATCH) {
        otsc_content_finding_text(text, record, finding);
    } else if (writers[finding] != NULL) {
        writers[finding](text, record);
    } else {
        about_request_text(text, record, finding);
    }
}
