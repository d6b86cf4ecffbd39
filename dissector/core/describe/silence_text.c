// Why a display may be silent or out of reach. A cause that the trace rules out is not offered.
#include "core/describe/finding_text.h"

void otsc_quoted_request_text(otsc_text *text, const otsc_record *record) {
    const bool readable = record->request.frame.kind == OTSC_COMMAND;
    otsc_text_add(text, readable ? "\"" : "");
    otsc_request_text(text, record);
    otsc_text_add(text, readable ? "\"" : "");
}

void otsc_time_out_text(otsc_text *text, uint32_t reply_ms) {
    const uint64_t halves = reply_ms * UINT64_C(5) / 4 / 500 + 1;
    otsc_text_format(text, " A time-out of %u%s s would do.", (unsigned)(halves / 2),
                     halves % 2 != 0 ? ".5" : "");
}

void otsc_cable_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set dialects) {
    static const char *const cables[] = {[OTSC_CABLE_STRAIGHT] = "a straight cable",
                                         [OTSC_CABLE_CROSSED] = "a crossed (null modem) cable"};
    const char *separator = "On RS-232, ";
    for (size_t d = 0; d < catalog->count; d++) {
        const otsc_dialect *dialect = catalog->dialects[d];
        if (!otsc_set_has(dialects, d) || dialect->bauds[0] == 0) {
            continue;
        }
        otsc_text_format(text, "%s%s wants %u", separator, dialect->name,
                         (unsigned)dialect->bauds[0]);
        if (dialect->bauds[1] != 0) {
            otsc_text_format(text, " or %u", (unsigned)dialect->bauds[1]);
        }
        otsc_text_add(text, " baud");
        if (dialect->cable != OTSC_CABLE_UNKNOWN) {
            otsc_text_format(text, " and %s", cables[dialect->cable]);
        }
        separator = "; ";
    }
    otsc_text_add(text,
                  separator[0] == ';' ? "." : "On RS-232, check the baud rate and the cable.");
}

void otsc_standby_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set dialects,
                       bool over_lan) {
    otsc_text_add(text, "Many displays stop listening in standby: check its Power Save setting.");
    for (size_t d = 0; over_lan && d < catalog->count; d++) {
        if (otsc_set_has(dialects, d) && catalog->dialects[d]->standby_note != NULL) {
            otsc_text_format(text, " %s", catalog->dialects[d]->standby_note);
        }
    }
}

// 1 for Power On, -1 for Power Off, else 0.
static int switches_power(const otsc_record *record) {
    otsc_readings readings;
    otsc_request_readings(record, &readings);
    const otsc_reading *reading = &readings.items[0];
    if (readings.count == 0 || !otsc_fits(reading->fit) || reading->op != OTSC_SET ||
        reading->command->topic != OTSC_TOPIC_POWER) {
        return 0;
    }
    return otsc_is_drastic(reading, &record->request.frame) ? -1 : 1;
}

// Adds nothing, and returns false, unless there is a reason to think of standby.
static bool standby_cause_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    const int switches = switches_power(record);
    if (known->power == OTSC_POWER_TOLD_OFF && switches < 0) {
        otsc_text_add(text, " It may have switched off before it answered, or been off already.");
        return true;
    }
    if (known->power == OTSC_POWER_STARTING) {
        otsc_text_add(text, " It was just told to power on, and may still be starting.");
        return true;
    }
    if (known->power == OTSC_POWER_TOLD_OFF) {
        otsc_text_add(text, " The display was last told to power off. ");
    } else if (known->power == OTSC_POWER_REPORTED_OFF) {
        otsc_text_add(text, " The display last reported that it is off. ");
    } else if (switches > 0) {
        otsc_text_add(text, " A display that is sent Power On may well be in standby. ");
    } else {
        return false;
    }
    otsc_standby_text(text, record->catalog, known->display_dialects, !known->serial);
    return true;
}

static void first_contact_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    if (known->answering != 0) {
        otsc_text_format(text, " Monitor %u does answer here: check the monitor id.",
                         known->answering);
    } else if (known->tcp) {
        otsc_text_add(text, " Check the monitor id, and that the display's menu selects LAN "
                            "control. Behind a serial server, check the serial side too.");
    } else {
        otsc_text_add(
            text, " Check the monitor id, and whether the display's menu selects RS-232 or LAN. ");
        otsc_cable_text(text, record->catalog, known->display_dialects);
    }
}

static bool holds_ff(const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    return memchr(bytes, 0xFF, otsc_frame_write(frame, bytes)) != NULL;
}

static void known_display_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    if (known->reply_ms > known->amount) {
        otsc_text_format(text, " It is slow: its last reply took %u ms.",
                         (unsigned)known->reply_ms);
        otsc_time_out_text(text, known->reply_ms);
    } else if (record->request.faulty) {
        otsc_text_add(text,
                      " It has answered before, so the cause may be the command's own finding.");
    } else if (known->accepted_before) {
        otsc_text_add(
            text, known->serial
                      ? " It has answered this command before, so it may be busy, or the line may "
                        "have lost the bytes."
                      : " It has answered this command before, so it may be busy or have stopped.");
    } else {
        otsc_text_add(text, " It has answered before, so it may be busy, or lack this command.");
    }
}

void otsc_no_reply_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    const unsigned monitor = record->request.frame.monitor;
    const bool timed_out = record->event == OTSC_EVENT_TIMEOUT;
    const otsc_delivery delivery = timed_out ? record->request.delivery : OTSC_DELIVERY_UNKNOWN;
    otsc_text_format(text, "Monitor %u did not answer ", monitor);
    otsc_quoted_request_text(text, record);
    if (timed_out) {
        otsc_text_format(text, " within %u ms.", (unsigned)known->amount);
    } else {
        otsc_text_add(text, " before it closed the connection.");
    }
    if (delivery == OTSC_DELIVERY_RESENT || delivery == OTSC_DELIVERY_NO_ACK) {
        otsc_text_add(text, delivery == OTSC_DELIVERY_RESENT
                                ? " TCP sent the bytes again and nothing acknowledged them, so it "
                                  "seems to be off the network."
                                : " The capture shows no TCP acknowledgement of the bytes, so it "
                                  "may be off the network.");
        if (!standby_cause_text(text, record)) {
            otsc_text_add(text, " Check its power and its network link.");
        }
        return;
    }
    if (delivery == OTSC_DELIVERY_ACKED) {
        otsc_text_add(text, " TCP acknowledged the bytes, so they did arrive.");
    }
    if (known->telnet && holds_ff(&record->request.frame)) {
        otsc_text_add(text, " The serial server is in Telnet mode, which takes FF out of this "
                            "frame: switch it to raw mode.");
    } else if (known->answering != monitor) {
        (void)standby_cause_text(text, record);
        first_contact_text(text, record);
    } else if (!standby_cause_text(text, record)) {
        known_display_text(text, record);
    }
}

void otsc_connection_text(otsc_text *text, const otsc_record *record) {
    const otsc_circumstances *known = &record->circumstances;
    const char *advice = " It may have restarted, or allow only one connection.";
    if (record->event == OTSC_EVENT_REFUSED) {
        otsc_text_add(text, known->unanswered ? "Nothing answered the attempt to connect."
                                              : "The display refused the connection.");
        advice = known->answering != 0
                     ? " It has answered before, so it may be restarting, in standby (check its "
                       "Power Save setting), or taken by another client."
                     : " Check the address and the port, that its menu selects LAN control, and "
                       "its Power Save setting.";
    } else {
        otsc_text_format(text, "The %s reset the connection", otsc_sender_name(record->direction));
        if (record->request.n != 0) {
            otsc_text_add(text, " before the reply to ");
            otsc_quoted_request_text(text, record);
        }
        otsc_text_char(text, '.');
    }
    if (record->event == OTSC_EVENT_RESET && record->direction == OTSC_COMMAND) {
        otsc_text_add(text, " It should wait for the reply.");
    } else if (!standby_cause_text(text, record)) {
        otsc_text_add(text, advice);
    }
}
