// The dialect tables against the manuals: every example, every command, every valid value.
#include "talk.h"
#include "vectors.h"

#include "support/samples.h"

#include <stdio.h>
#include <string.h>

static bool seen[OTSC_DIALECTS_MAX][OTSC_ROWS_MAX][OTSC_STATUS + 1];

static void check_example(char *const *columns) {
    const char *verdict = columns[4];
    char script[OTSC_TEXT_MAX];
    snprintf(script, sizeof script, "%c %s", columns[3][0] == 'A' ? '>' : '<', columns[3]);
    const talk *played = play_with((talk_options){.dialect = columns[2]}, script);
    const otsc_record *record = &played->records[0].record;
    assert_int_equal(played->count, 1);
    char expected[OTSC_TEXT_MAX] = "";
    if (strcmp(verdict, "good") != 0) {
        snprintf(expected, sizeof expected, "1:%s", verdict);
    } else if (record->op == OTSC_STATUS && record->piece.frame.data[0] != 0) {
        snprintf(expected, sizeof expected, "1:refused");
    }
    if (strcmp(played->findings, expected) != 0) {
        fail_msg("%s line %s: '%s', not '%s'", columns[0], columns[1], played->findings, expected);
    }
}

TEST(every_example_of_the_manuals_gets_its_verdict) {
    assert_int_equal(for_each_vector("manual-examples.tsv", check_example), 332);
}

static bool is_listed(const char *dialects, size_t dialect) {
    return strstr(dialects, sample_catalog()->dialects[dialect]->name) != NULL;
}

static void assert_values(const otsc_layout *layout, const otsc_frame *frame,
                          const char *expected) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (!otsc_field_is_reserved(field)) {
            otsc_text_format(&text, "%s%s=%u:", text.length > 0 ? "; " : "", field->key,
                             otsc_field_get(field, frame));
            otsc_field_text(&text, field, frame);
        }
    }
    assert_string_equal(text.length > 0 ? buffer : "-", expected);
}

// From the vector's values, not from the decoded ones.
static otsc_frame encoded(const otsc_reading *reading, const char *values) {
    otsc_frame frame = reading->op == OTSC_REPORT ? otsc_encode_report(reading->command, 1)
                                                  : otsc_encode_command(reading->command, 1);
    for (const char *at = values; strchr(at, '=') != NULL; at += strcspn(at, ";")) {
        at += strspn(at, "; ");
        char key[OTSC_TEXT_MAX];
        snprintf(key, sizeof key, "%.*s", (int)strcspn(at, "="), at);
        const otsc_field *field = otsc_layout_find(reading->layout, key);
        otsc_field_put(field, &frame, (uint16_t)strtoul(strchr(at, '=') + 1, NULL, 10));
        if (field->kind == OTSC_FIELD_TEXT && field->notation == OTSC_AS_DATA) {
            frame.size = (uint8_t)from_hex(strchr(at, ':') + 1, frame.data, sizeof frame.data);
        } else if (field->kind == OTSC_FIELD_TEXT) {
            otsc_encode_text(&frame, strchr(at, ':') + 1);
        }
    }
    return frame;
}

static void check_command(char *const *columns) {
    static otsc_frame request;
    const bool is_report = strcmp(columns[1], "report") == 0;
    otsc_frame frame = {.kind = is_report ? OTSC_REPLY : OTSC_COMMAND, .monitor = 1};
    from_hex(columns[3], &frame.code, 1);
    frame.size = (uint8_t)from_hex(columns[4], frame.data, sizeof frame.data);
    for (size_t d = 0; d < sample_catalog()->count; d++) {
        if (!is_listed(columns[0], d)) {
            continue;
        }
        const otsc_reading reading =
            otsc_decode(sample_catalog(), d, &frame, is_report ? &request : NULL);
        assert_non_null(reading.command);
        assert_string_equal(reading.command->name, columns[2]);
        assert_string_equal(otsc_op_name(reading.op), columns[1]);
        assert_int_equal(reading.fit, OTSC_FIT_EXACT);
        assert_values(reading.layout, &frame, columns[5]);
        const otsc_frame again = encoded(&reading, columns[5]);
        assert_true(otsc_frame_equal(&again, &frame));
        seen[d][reading.command - sample_catalog()->dialects[d]->commands][reading.op] = true;
    }
    request = frame;
}

TEST(every_command_decodes_to_the_manuals_values_and_encodes_back) {
    for_each_vector("commands.tsv", check_command);
    for (size_t d = 0; otsc_set_has(sample_catalog()->usual, d); d++) {
        const otsc_dialect *dialect = sample_catalog()->dialects[d];
        for (size_t i = 0; i < dialect->command_count; i++) {
            const otsc_op op = dialect->commands[i].op;
            if (!seen[d][i][op] || (op == OTSC_GET && !seen[d][i][OTSC_REPORT])) {
                fail_msg("no vector for %s %s", dialect->name, dialect->commands[i].name);
            }
        }
    }
}

static void assert_shown_as(const otsc_reading *reading, const otsc_frame *frame, size_t offset,
                            const char *expected) {
    const otsc_field *field = reading->layout->fields;
    while (field->offset != offset) {
        field++;
    }
    char shown[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(shown, sizeof shown);
    otsc_field_text(&text, field, frame);
    assert_int_equal(text.length, strcspn(expected, ","));
    assert_memory_equal(shown, expected, text.length);
}

static void check_values_in(size_t dialect, otsc_frame frame, size_t offset, const char *values) {
    bool valid[UINT8_MAX + 1] = {false};
    for (const char *at = values; *at != '\0'; at += strspn(at, ",")) {
        char *end = NULL;
        const unsigned long low = strtoul(at, &end, 16);
        const unsigned long high = *end == '-' ? strtoul(end + 1, NULL, 16) : low;
        memset(valid + low, true, high - low + 1);
        frame.data[offset] = (uint8_t)low;
        if (*end == '=') {
            const otsc_reading reading = otsc_decode(sample_catalog(), dialect, &frame, NULL);
            assert_shown_as(&reading, &frame, offset, end + 1);
        }
        at += strcspn(at, ",");
    }
    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        frame.data[offset] = (uint8_t)value;
        if ((otsc_decode(sample_catalog(), dialect, &frame, NULL).fit == OTSC_FIT_EXACT) !=
            valid[value]) {
            fail_msg("dialect %zu, code %02X, byte %zu: %02X", dialect, frame.code, offset, value);
        }
    }
}

static void check_values(char *const *columns) {
    char *mark = strchr(columns[1], '?');
    const size_t offset = (size_t)(mark - columns[1] - 5) / 3;
    mark[0] = mark[1] = '0';
    otsc_frame frame = {.kind = columns[1][0] == '>' ? OTSC_COMMAND : OTSC_REPLY,
                        .code = (uint8_t)strtoul(columns[1] + 2, NULL, 16)};
    frame.size = (uint8_t)from_hex(columns[1] + 5, frame.data, sizeof frame.data);
    for (size_t d = 0; d < sample_catalog()->count; d++) {
        if (is_listed(columns[0], d)) {
            check_values_in(d, frame, offset, columns[2]);
        }
    }
}

TEST(exactly_the_manuals_values_are_valid) {
    assert_true(for_each_vector("valid-values.tsv", check_values) > 100);
}

TEST(each_dialect_has_as_many_codes_as_its_manual) {
    static const size_t expected[] = {34, 66, 38, 38, 59, 31, 126, 19, 52, 177, 177};
    for (size_t d = 0; d < sample_catalog()->count; d++) {
        size_t codes = 0;
        size_t rows = 0;
        for (unsigned code = 0; code <= UINT8_MAX; code++) {
            const otsc_command *row = otsc_catalog_row(sample_catalog(), d, (uint8_t)code);
            codes += row != NULL;
            for (; row != NULL; row = otsc_next_row(sample_catalog()->dialects[d], row)) {
                rows++;
            }
        }
        assert_int_equal(codes, expected[d]);
        // Rows that share a code stand together, or some would be out of reach.
        assert_int_equal(rows, sample_catalog()->dialects[d]->command_count);
    }
}

TEST(the_usual_values_are_valid) {
    for (size_t d = 0; d < sample_catalog()->count; d++) {
        const otsc_dialect *dialect = sample_catalog()->dialects[d];
        for (size_t i = 0; i < dialect->command_count; i++) {
            const otsc_command *row = &dialect->commands[i];
            const otsc_frame command = otsc_encode_command(row, 1);
            assert_int_equal(otsc_decode(sample_catalog(), d, &command, NULL).fit, OTSC_FIT_EXACT);
            assert_int_equal(row->op == OTSC_GET, row->risk == OTSC_RISK_NONE);
            if (row->op == OTSC_GET) {
                const otsc_frame report = otsc_encode_report(row, 1);
                assert_int_equal(otsc_decode(sample_catalog(), d, &report, &command).fit,
                                 OTSC_FIT_EXACT);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_of_the_manuals_gets_its_verdict),
        cmocka_unit_test(every_command_decodes_to_the_manuals_values_and_encodes_back),
        cmocka_unit_test(exactly_the_manuals_values_are_valid),
        cmocka_unit_test(each_dialect_has_as_many_codes_as_its_manual),
        cmocka_unit_test(the_usual_values_are_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
