// What a record's values come to: its readings and its mend.
#include "core/track/record.h"

#include <string.h>

const char *otsc_record_type_name(otsc_record_type type) {
    static const char *const names[] = {
        [OTSC_RECORD_FRAME] = "frame", [OTSC_RECORD_JUNK] = "junk", [OTSC_RECORD_EVENT] = "event"};
    return names[type];
}

const char *otsc_event_name(otsc_event event) {
    static const char *const names[] = {
        [OTSC_EVENT_TIMEOUT] = "timeout",
        [OTSC_EVENT_CLOSED_UNANSWERED] = "closed",
        [OTSC_EVENT_GAP] = "gap",
        [OTSC_EVENT_BREAK] = "break",
        [OTSC_EVENT_REFUSED] = "refused",
        [OTSC_EVENT_RESET] = "reset",
        [OTSC_EVENT_UNPLUGGED] = "unplugged",
        [OTSC_EVENT_REPLUGGED] = "replugged",
    };
    return names[event];
}

const otsc_dialect *otsc_record_dialect(const otsc_record *record) {
    const bool is_old_sicp =
        record->known == record->catalog->sicp_old && !record->circumstances.forced;
    return record->piece.has_code
               ? otsc_catalog_only(record->catalog,
                                   is_old_sicp ? record->catalog->sicp_new : record->known)
               : NULL;
}

const otsc_frame *otsc_record_question(const otsc_record *record) {
    const bool readable = record->is_answer && record->request.frame.kind == OTSC_COMMAND;
    return readable ? &record->request.frame : NULL;
}

void otsc_record_readings(const otsc_record *record, otsc_readings *readings) {
    readings->count = 0;
    if (record->type == OTSC_RECORD_FRAME && record->piece.has_code) {
        otsc_decode_all(record->catalog, record->dialects, &record->piece.frame,
                        otsc_record_question(record), readings);
    }
}

void otsc_request_readings(const otsc_record *record, otsc_readings *readings) {
    readings->count = 0;
    if (record->request.frame.kind != OTSC_COMMAND) {
        return;
    }
    // The reply may have told which of the command's readings the display took.
    const otsc_dialect_set dialects =
        record->is_answer ? otsc_set_prefer(record->request.dialects, record->dialects)
                          : record->request.dialects;
    otsc_decode_all(record->catalog, dialects, &record->request.frame, NULL, readings);
}

const char *otsc_readings_name(const otsc_readings *readings) {
    const char *name = NULL;
    for (size_t i = 0; i < readings->count; i++) {
        const otsc_command *command = readings->items[i].command;
        if (command == NULL || (name != NULL && strcmp(name, command->name) != 0)) {
            return NULL;
        }
        name = command->name;
    }
    return name;
}

bool otsc_record_mend(const otsc_record *record, otsc_frame *mend) {
    *mend = record->advice.frame;
    return record->advice.outcome == OTSC_ADVICE_MEND;
}
