// A dialect file is refused with a line and a cause, or else gives tables that work everywhere.
#include "harness.h"

#include "core/base/printable.h"
#include "core/describe/describe.h"
#include "core/describe/spans.h"
#include "core/table/compose.h"
#include "core/table/risk.h"
#include "dialects/dialects.h"
#include "session/session.h"
#include "support/samples.h"

#include <string.h>

// A dialect may inherit hundreds, and the built-in ones have been tried.
enum { ROWS_TRIED = 12 };

static otsc_catalog catalog;
static uint64_t room[OTSC_DIALECT_MEMORY / sizeof(uint64_t)];

static void require_printable(const char *chars) {
    for (size_t size = 0; *chars != '\0'; chars += size) {
        size = *chars == '\n' ? 1 : otsc_printable_size((const uint8_t *)chars, OTSC_UTF8_MAX);
        REQUIRE(size > 0);
    }
}

static void use_text(otsc_text *text) {
    require_printable(text->chars);
    *text = otsc_text_over(text->chars, text->capacity);
}

static void check_record(void *context, const otsc_record *record) {
    (void)context;
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    otsc_summary_text(&text, record, &readings);
    use_text(&text);
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            otsc_finding_text(&text, record, finding);
            use_text(&text);
        }
    }
    for (size_t i = 0; i < readings.count; i++) {
        otsc_spans spans;
        otsc_dissect(record, &readings.items[i], &spans);
        REQUIRE(spans.items[spans.count - 1].kind == OTSC_SPAN_CHECKSUM);
        for (size_t k = 0; k < spans.count; k++) {
            otsc_span_text(&text, record, &readings.items[i], &spans, &spans.items[k]);
            use_text(&text);
        }
    }
    for (otsc_topic topic = OTSC_TOPIC_POWER; record->display != NULL && topic < OTSC_TOPIC_COUNT;
         topic++) {
        otsc_display_state_text(&text, record->display, &catalog, topic);
        use_text(&text);
    }
}

// A value that is put into one field changes no other.
static void check_fields_apart(const otsc_layout *layout, const otsc_frame *frame) {
    const otsc_field *end = layout->fields + layout->field_count;
    for (const otsc_field *field = layout->fields; field < end; field++) {
        REQUIRE(field->kind != OTSC_FIELD_NUMBER ||
                (field->min <= field->max && field->max <= otsc_field_capacity(field)));
        otsc_frame changed = *frame;
        otsc_field_put(field, &changed, (uint16_t)(otsc_field_get(field, frame) == 0));
        for (const otsc_field *other = layout->fields; other < field; other++) {
            REQUIRE(otsc_field_get(other, &changed) == otsc_field_get(other, frame) ||
                    field->radix != 0);
        }
    }
}

static void check_row(size_t index, const otsc_command *row) {
    const otsc_frame command = otsc_encode_command(row, 1);
    const otsc_reading reading = otsc_decode(&catalog, index, &command, NULL);
    REQUIRE(reading.command == row && otsc_fits(reading.fit));
    check_fields_apart(row->request, &command);
    if (row->op == OTSC_GET) {
        const otsc_frame report = otsc_encode_report(row, 1);
        check_fields_apart(row->report, &report);
        REQUIRE(otsc_fits(otsc_decode(&catalog, index, &report, &command).fit));
    }
    // Only another Get of a built-in dialect can vouch for a code that is a Set in one.
    const otsc_dialect_set built_in =
        (otsc_set_of(index) - 1) & (otsc_is_sicp(&command) ? catalog.sicp : catalog.all);
    bool is_get_somewhere = false;
    for (size_t d = 0; d < index; d++) {
        const otsc_command *other = otsc_catalog_row(&catalog, d, row->code);
        is_get_somewhere |= other != NULL && other->op == OTSC_GET;
    }
    REQUIRE(row->risk != OTSC_RISK_NONE || is_get_somewhere ||
            otsc_code_risk(&catalog, built_in, row->code) == OTSC_RISK_NONE);

    char buffer[OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    otsc_composition made;
    const char *const words[] = {otsc_op_name(row->op), row->name, "01"};
    otsc_compose(&catalog, otsc_set_of(index), 1, words, 3, &made, &why);
    use_text(&why);
}

static void feed(chunk_sink sink, void *link, otsc_frame frame, bool spoil) {
    uint8_t bytes[OTSC_FRAME_MAX];
    frame.data[0] ^= spoil ? 0x55 : 0;
    const otsc_chunk chunk = {.lane = frame.kind == OTSC_REPLY,
                              .stamp.time_ns = OTSC_NO_TIME,
                              .bytes = bytes,
                              .size = otsc_frame_write(&frame, bytes)};
    sink.feed(sink.context, link, &chunk);
}

static void check_conversation(size_t index, otsc_dialect_set named, uint64_t seed) {
    const otsc_dialect *dialect = catalog.dialects[index];
    session *analysis = session_new(&catalog, named, 0, check_record, NULL);
    const chunk_sink sink = session_sink(analysis);
    void *link = sink.open(sink.context, &(link_info){.name = "line", .address = "line"});
    for (size_t i = 0; i < 2 * (size_t)ROWS_TRIED && i < 2 * dialect->command_count; i++) {
        const otsc_command *row = &dialect->commands[dialect->command_count - 1 - i / 2];
        feed(sink, link, random_command(row, 1, &seed), i % 2 != 0);
        feed(sink, link, random_reply(dialect, row, 1, &seed), i % 4 == 1);
    }
    session_finish(analysis);
    session_free(analysis);
}

static void gather(void *text, const char *chars, size_t size) {
    otsc_text_append(text, chars, size);
}

static void forget_own_dialect(size_t index) {
    catalog.count = index;
    catalog.all &= otsc_set_of(index) - 1;
    catalog.sicp &= otsc_set_of(index) - 1;
    catalog.drafts &= otsc_set_of(index) - 1;
}

static void check_export(size_t index, otsc_memory *memory) {
    static char exported[OTSC_DIALECT_FILE_MAX];
    const otsc_dialect *original = catalog.dialects[index];
    otsc_text text = otsc_text_over(exported, sizeof exported);
    otsc_dialect_export(original, gather, &text);
    forget_own_dialect(index);
    otsc_dialect_error error;
    const otsc_dialect_file file = {"copy", (const uint8_t *)exported, text.length};
    REQUIRE(otsc_dialect_read(&catalog, memory, &file, &error));
    const otsc_dialect *copy = catalog.dialects[index];
    REQUIRE(copy->parent == NULL && copy->command_count == original->command_count);
    for (size_t i = 0; i < copy->command_count; i++) {
        const otsc_command *row = &original->commands[i];
        const otsc_command *twin = otsc_dialect_find(copy, row->op, row->name);
        REQUIRE(twin != NULL);
        const otsc_frame frames[] = {otsc_encode_command(row, 1), otsc_encode_command(twin, 1)};
        REQUIRE(otsc_frame_equal(&frames[0], &frames[1]));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (catalog.count == 0) {
        otsc_load_dialects(&catalog);
    }
    const size_t index = catalog.count;
    otsc_memory memory = {(unsigned char *)room, sizeof room};
    otsc_dialect_error error;
    if (!otsc_dialect_read(&catalog, &memory, &(otsc_dialect_file){"own", data, size}, &error)) {
        REQUIRE(catalog.count == index && memory.left == sizeof room);
        REQUIRE(error.line >= 1 && error.line <= size + 1 && error.cause[0] != '\0');
        require_printable(error.cause);
        return 0;
    }
    const otsc_dialect *dialect = catalog.dialects[index];
    for (size_t i = 0; i < dialect->command_count; i++) {
        if (dialect->commands[i].defined_in == dialect) {
            check_row(index, &dialect->commands[i]);
        }
    }
    check_conversation(index, size % 2 != 0 ? otsc_set_of(index) : 0, size + 1);
    check_export(index, &memory);
    forget_own_dialect(index);
    return 0;
}
