// The Protocol and Info columns.
#include "columns.h"

#include <wsutil/utf8_entities.h>

static bool columns_wanted(const packet_info *pinfo) { return pinfo->cinfo != NULL; }

// Takes the columns over from the layer below, or goes on after an earlier record.
static void add_part(packet_info *pinfo, const char *text) {
    if (this_packet.owns_columns) {
        col_append_lstr(pinfo->cinfo, COL_INFO, "; ", text, COL_ADD_LSTR_TERMINATOR);
    } else {
        this_packet.owns_columns = true;
        col_set_str(pinfo->cinfo, COL_PROTOCOL, PROTOCOL_SHORT_NAME);
        col_add_str(pinfo->cinfo, COL_INFO, text);
    }
}

// Adds the ids and closes the bracket that `opening` opens.
static void add_findings(otsc_text *text, const char *opening, otsc_finding_set findings) {
    if (findings == 0) {
        return;
    }
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (otsc_has_finding(findings, finding)) {
            otsc_text_format(text, "%s%s", opening, otsc_finding_about(finding)->id);
            opening = ", ";
        }
    }
    otsc_text_char(text, ']');
}

static void add_latency(otsc_text *text, int64_t latency_ns) {
    if (latency_ns == OTSC_NO_TIME || latency_ns < 0) {
        return;
    }
    const int64_t tenth = OTSC_NS_PER_MS / 10;
    int64_t tenths = (latency_ns + tenth / 2) / tenth;
    otsc_text_add(text, " (");
    otsc_text_number(text, tenths / 10);
    otsc_text_char(text, '.');
    otsc_text_char(text, (char)('0' + tenths % 10));
    otsc_text_add(text, " ms)");
}

void columns_add_record(packet_info *pinfo, const entry *item, const otsc_record *record,
                        otsc_finding_set findings) {
    if (!columns_wanted(pinfo)) {
        return;
    }
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    if (record->type != OTSC_RECORD_EVENT && record->direction != OTSC_NO_DIRECTION) {
        bool from_controller = record->direction == OTSC_COMMAND;
        otsc_text_add(&text,
                      from_controller ? UTF8_RIGHTWARDS_ARROW " " : UTF8_LEFTWARDS_ARROW " ");
    }
    if (record->piece.has_monitor) {
        otsc_text_add(&text, "ID ");
        otsc_text_number(&text, record->piece.frame.monitor);
        otsc_text_add(&text, "  ");
    }
    otsc_text_add(&text, history_summary(item));
    add_latency(&text, item->latency_ns);
    add_findings(&text, " [", findings);
    add_part(pinfo, text.chars);
}

void columns_add_note(packet_info *pinfo, const char *note) {
    if (!columns_wanted(pinfo)) {
        return;
    }
    add_part(pinfo, wmem_strdup_printf(pinfo->pool, "[%s]", note));
}

void columns_add_hindsight(packet_info *pinfo, uint32_t packet, otsc_finding_set findings) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_text_format(&text, " [packet %u", packet);
    add_findings(&text, ": ", findings);
    col_append_str(pinfo->cinfo, COL_INFO, text.chars);
}
