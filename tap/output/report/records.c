// Records as HTML: the rows of the conversation, and the examples of findings.
#include <inttypes.h>

#include "output/report/html.h"

void write_badge(writer *out, otsc_finding finding) {
    const otsc_finding_info *about = otsc_finding_about(finding);
    write_format(out, "<a class=\"badge %s\" href=\"#%s\">%s</a>",
                 otsc_severity_name(about->severity), about->id, about->id);
}

// A bit for each byte that a reading of the frame finds wrong.
static uint64_t wrong_bytes(const otsc_record *record) {
    if (record->findings == 0 || record->type != OTSC_RECORD_FRAME ||
        !otsc_shape_is_in_place(record->piece.shape)) {
        return 0;
    }
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    otsc_spans spans;
    otsc_dissect(record, readings.count == 1 ? &readings.items[0] : NULL, &spans);
    uint64_t wrong = 0;
    for (const otsc_span *span = spans.items; span < spans.items + spans.count; span++) {
        for (unsigned at = span->offset; at < span->offset + span->size && at < 64; at++) {
            wrong |= (uint64_t)span->wrong << at;
        }
    }
    return wrong;
}

static void write_bytes(writer *out, const uint8_t *bytes, size_t size, uint64_t marked) {
    write_string(out, "<code>");
    for (size_t i = 0; i < size; i++, marked >>= 1) {
        write_spaces(out, i > 0);
        write_string(out, (marked & 1) != 0 ? "<mark>" : "");
        write_spaced_hex(out, bytes + i, 1);
        write_string(out, (marked & 1) != 0 ? "</mark>" : "");
    }
    write_string(out, "</code>");
}

static void write_addressee(writer *out, const kept_record *kept) {
    write_markup(out, kept->address);
    if (kept->record.piece.has_monitor) {
        write_format(out, " &middot; %u", kept->record.piece.frame.monitor);
    }
}

void write_conversation_row(writer *out, const kept_record *kept, bool with_date) {
    static const char *const ARROWS[] = {
        [OTSC_NO_DIRECTION] = "?", [OTSC_COMMAND] = "&rarr;", [OTSC_REPLY] = "&larr;"};
    const otsc_record *record = &kept->record;
    const finding_list findings = list_findings(record->findings);
    phrase text;
    write_format(out, "<tr id=n%" PRIu64, record->n);
    if (findings.count > 0) {
        write_format(out, " class=%s", otsc_severity_name(otsc_worst_severity(record->findings)));
    }
    write_format(out, "><td>%" PRIu64 "<td>", record->n);
    if (record->piece.stamp.time_ns != OTSC_NO_TIME) {
        write_time(out, record->piece.stamp.time_ns, with_date);
    }
    write_string(out, "<td>");
    write_addressee(out, kept);
    write_string(out, "<td>");
    if (record->is_answer && record->latency_ns != OTSC_NO_TIME) {
        write_duration(out, record->latency_ns, 0);
    }
    write_format(out, "<td>%s",
                 record->type == OTSC_RECORD_EVENT ? "&lowast;" : ARROWS[record->direction]);
    write_between(out, "<td>", say_summary(&text, record), "");
    for (size_t i = 0; i < findings.count; i++) {
        write_char(out, ' ');
        write_badge(out, findings.items[i]);
    }
    write_string(out, "<td>");
    write_bytes(out, record->piece.bytes, record->piece.size, wrong_bytes(record));
    write_char(out, '\n');
}

void write_omission_row(writer *out, uint64_t count) {
    write_string(out, "<tr class=omitted><td colspan=7>");
    write_count(out, count, "record", "records");
    write_string(out, " left out\n");
}

static void write_request(writer *out, const otsc_record *record) {
    phrase meaning;
    otsc_text text = phrase_text(&meaning);
    otsc_request_text(&text, record);
    write_format(out, "<dt>Command #%" PRIu64 "<dd>", record->request.n);
    if (!record->request.damaged) { // else these would not be the bytes that were sent
        uint8_t bytes[OTSC_FRAME_MAX];
        write_bytes(out, bytes, otsc_frame_write(&record->request.frame, bytes), 0);
    }
    write_between(out, " <span>", meaning.chars, record->request.damaged ? " (damaged)" : "");
    write_string(out, "</span>");
}

static void write_mend(writer *out, const otsc_record *record) {
    uint8_t mend[OTSC_FRAME_MAX];
    const size_t size = fix_bytes(record, mend);
    uint64_t changed = 0;
    for (size_t i = 0; size == record->piece.size && i < size; i++) {
        changed |= (uint64_t)(mend[i] != record->piece.bytes[i]) << i;
    }
    if (size > 0) {
        write_string(out, "<dt>Should be<dd class=mend>");
        write_bytes(out, mend, size, changed);
    }
}

void write_finding_text(writer *out, const kept_record *kept, otsc_finding finding) {
    phrase text;
    say_finding(&text, &kept->record, finding);
    for (char *word = text.chars; word != NULL;) {
        char *end = word + unbroken_size(word, OTSC_TEXT_MAX);
        char *next = *end != '\0' ? end + 1 : NULL;
        *end = '\0';
        const bool is_code = strchr(word, ' ') != NULL;
        write_between(out, is_code ? "<code>" : "", word, is_code ? "</code> " : " ");
        word = next;
    }
}

void write_place(writer *out, const kept_record *kept) {
    const otsc_record *record = &kept->record;
    phrase whom;
    write_format(out, "<a href=\"#n%" PRIu64 "\">#%" PRIu64 "</a>", record->n, record->n);
    if (record->piece.stamp.time_ns != OTSC_NO_TIME) {
        write_string(out, ", ");
        write_date_and_time(out, record->piece.stamp.time_ns);
    }
    write_between(out, ", ", say_addressee(&whom, record, kept->address), "");
}

void write_example(writer *out, const kept_record *kept, otsc_finding finding) {
    const otsc_record *record = &kept->record;
    phrase text;
    write_string(out, "<div class=example><p class=faint>");
    write_place(out, kept);
    write_string(out, "<p>");
    write_finding_text(out, kept, finding);
    write_string(out, "<dl>");
    if (record->request.n != 0 && record->request.frame.kind == OTSC_COMMAND) {
        write_request(out, record);
    }
    if (record->piece.size > 0) {
        write_string(out, "<dt>On the wire<dd>");
        write_bytes(out, record->piece.bytes, record->piece.size, wrong_bytes(record));
        write_between(out, " <span>", say_summary(&text, record), "</span>");
    }
    write_mend(out, record);
    write_string(out, "</dl></div>\n");
}
