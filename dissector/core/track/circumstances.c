// Copies into a record what the texts of its findings will need.
#include "core/track/circumstances.h"

// A connection is to whichever display holds the port, so it is in standby only if all are.
static otsc_power_state power_of_address(const otsc_address *address, int64_t now) {
    otsc_power_state state = otsc_power_at(&address->power, now);
    for (const otsc_display *each = address->displays; each != NULL; each = each->next) {
        state = each->has_answered ? otsc_power_at(&each->power, now) : state;
        if (each->has_answered && !otsc_is_standby(state)) {
            break;
        }
    }
    return state;
}

static otsc_dialect_set dialects_of_address(const otsc_address *address,
                                            const otsc_catalog *catalog) {
    otsc_dialect_set dialects = 0;
    for (const otsc_display *each = address->displays; each != NULL; each = each->next) {
        dialects |= each->has_answered ? otsc_display_allows(each, catalog) : 0;
    }
    return dialects != 0 ? dialects : catalog->usual;
}

void otsc_note_circumstances(otsc_record *record) {
    otsc_circumstances *known = &record->circumstances;
    const otsc_link *link = record->link;
    const otsc_display *display = record->display;
    const int64_t now = record->piece.stamp.time_ns;
    known->tcp = link->traits.tcp;
    known->serial = link->traits.serial;
    known->written = link->traits.written;
    known->telnet = link->telnet;
    known->answering =
        display != NULL && display->has_answered ? display->monitor : link->address->answering;
    if (record->type == OTSC_RECORD_EVENT && !known->forced) {
        known->display_dialects = display != NULL
                                      ? otsc_display_allows(display, record->catalog)
                                      : dialects_of_address(link->address, record->catalog);
    }
    if (record->type == OTSC_RECORD_EVENT && !known->forced &&
        (otsc_is_sicp(&record->request.frame) ||
         (link->address->framings.answers_sicp != 0 && !link->address->framings.answers_a6))) {
        known->display_dialects = record->catalog->sicp_new;
    }
    known->answers_sicp =
        (display != NULL ? &display->framings : &link->address->framings)->answers_sicp != 0;
    if (display == NULL) {
        known->power = (uint8_t)power_of_address(link->address, now);
        return;
    }
    known->power = (uint8_t)otsc_power_at(&display->power, now);
    known->reply_ms = otsc_whole_ms(display->reply_ns);
    known->accepted_before =
        record->request.frame.kind == OTSC_COMMAND &&
        otsc_sent_has(&display->sent, &record->request.frame, OTSC_SENT_ACCEPTED);
    known->input = otsc_display_input(display, record->catalog);
    known->limits = display->limits;
}
