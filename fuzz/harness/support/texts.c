// Checks the core's texts, and that a frame's spans cover its bytes.
#include "support/texts.h"

#include "core/describe/describe.h"
#include "core/describe/spans.h"
#include "harness.h"
#include "support/reference.h"

void check_text(const otsc_text *text, bool allow_lines) {
    REQUIRE(text->length > 0 && text->length + 1 < text->capacity);
    REQUIRE(text->chars[text->length] == '\0');
    for (size_t i = 0; i < text->length; i++) {
        const char c = text->chars[i];
        REQUIRE((c >= ' ' && c <= '~') || (allow_lines && c == '\n'));
    }
}

static uint64_t use_text(otsc_text *text, uint64_t hash) {
    check_text(text, false);
    for (size_t i = 0; i < text->length; i++) {
        hash = hash * 131 + (uint8_t)text->chars[i];
    }
    *text = otsc_text_over(text->chars, text->capacity);
    return hash;
}

static void check_spans(otsc_text *text, const otsc_record *record, const otsc_reading *reading) {
    otsc_spans spans;
    otsc_dissect(record, reading, &spans);
    size_t start = 0;
    size_t end = 0;
    for (size_t i = 0; i < spans.count; i++) {
        const otsc_span *span = &spans.items[i];
        REQUIRE(span->offset == end || (span->kind == OTSC_SPAN_FIELD && span->offset == start));
        start = span->offset;
        end = start + span->size;
        otsc_span_label(text, span);
        use_text(text, 0);
        otsc_span_text(text, record, reading, &spans, span);
        use_text(text, 0);
    }
    REQUIRE(end == spans.size);
}

uint64_t check_record_texts(const otsc_record *record) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    otsc_summary_text(&text, record, &readings);
    uint64_t hash = use_text(&text, record->findings);
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            REQUIRE(otsc_worst_severity(record->findings) >= otsc_finding_about(finding)->severity);
            REQUIRE(otsc_severity_name(otsc_finding_about(finding)->severity) != NULL);
            otsc_finding_text(&text, record, finding);
            hash = use_text(&text, hash);
        }
    }
    REQUIRE(otsc_record_type_name(record->type) != NULL);
    REQUIRE((otsc_event_name(record->event) != NULL) == (record->type == OTSC_RECORD_EVENT));
    REQUIRE(otsc_record_dialect(record) == NULL || record->piece.has_code);
    REQUIRE(otsc_readings_name(&readings) == NULL || readings.count > 0);
    otsc_frame mend;
    if (otsc_record_mend(record, &mend)) {
        uint8_t bytes[OTSC_FRAME_MAX];
        const size_t size = otsc_frame_write(&mend, bytes);
        REQUIRE(
            (otsc_is_sicp(&mend) ? reference_is_sicp : reference_is_regular_frame)(bytes, size));
    }
    return hash;
}

void check_record_spans(const otsc_record *record) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    if (record->type == OTSC_RECORD_FRAME) {
        check_spans(&text, record, NULL);
    }
    for (size_t i = 0; i < readings.count; i++) {
        check_spans(&text, record, &readings.items[i]);
    }
}

void check_display_texts(const otsc_display *display, const otsc_catalog *catalog) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_display_verdict_text(&text, display, catalog);
    use_text(&text, 0);
    for (otsc_topic topic = OTSC_TOPIC_POWER; topic < OTSC_TOPIC_COUNT; topic++) {
        REQUIRE(otsc_topic_name(topic) != NULL);
        if (otsc_display_state_text(&text, display, catalog, topic)) {
            use_text(&text, 0);
        }
    }
}
