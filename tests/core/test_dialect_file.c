// The reader of dialect files: what each statement means, and what each mistake is told.
#include "talk.h"

#include "core/describe/describe.h"
#include "core/table/compose.h"
#include "core/table/risk.h"
#include "dialects/dialects.h"

#include <stdio.h>

static otsc_catalog catalog;
static uint64_t room[OTSC_DIALECT_MEMORY / sizeof(uint64_t)];
static otsc_memory memory;
static otsc_dialect_error error;
static char buffer[OTSC_DIALECT_FILE_MAX + 2];

static void start_afresh(void) {
    otsc_load_dialects(&catalog);
    memory = (otsc_memory){(unsigned char *)room, sizeof room};
}

static bool add_bytes(const void *bytes, size_t size) {
    return otsc_dialect_read(&catalog, &memory, &(otsc_dialect_file){"own", bytes, size}, &error);
}

static bool add(const char *text) { return add_bytes(text, strlen(text)); }

// A dialect "own" of these lines, the first of which is line 2.
static bool try_lines(const char *lines) {
    start_afresh();
    snprintf(buffer, sizeof buffer, "dialect own\n%s", lines);
    return add(buffer);
}

static void load(const char *lines) {
    if (!try_lines(lines)) {
        fail_msg("line %u: %s", error.line, error.cause);
    }
}

// Of the newest dialect. `hex` is '>' or '<', the code and the data.
static const char *meaning(const char *hex) {
    static char said[OTSC_TEXT_MAX];
    otsc_frame frame = {.kind = hex[0] == '>' ? OTSC_COMMAND : OTSC_REPLY, .monitor = 1};
    from_hex((char[]){hex[2], hex[3], '\0'}, &frame.code, 1);
    frame.size = (uint8_t)from_hex(hex + 4, frame.data, sizeof frame.data);
    const otsc_reading reading = otsc_decode(&catalog, catalog.count - 1, &frame, NULL);
    otsc_text text = otsc_text_over(said, sizeof said);
    otsc_text_add(&text, otsc_fits(reading.fit) ? "" : "wrong: ");
    otsc_reading_text(&text, &reading, &frame);
    return said;
}

// The code and the data, or "refused".
static const char *typed(const char *name, const char *first, const char *second) {
    static char said[OTSC_TEXT_MAX];
    const char *const words[] = {"set", name, first, second};
    otsc_text text = otsc_text_over(said, sizeof said);
    otsc_composition made;
    if (otsc_compose(&catalog, otsc_set_of(catalog.count - 1), 1, words, second != NULL ? 4 : 3,
                     &made, &text) != OTSC_COMPOSED) {
        return "refused";
    }
    otsc_text_format(&text, "%X ", made.frame.code);
    otsc_text_bytes(&text, made.frame.data, made.frame.size);
    return said;
}

TEST(a_list_reads_the_same_however_it_is_written) {
    static const char *const ways[] = {
        "command fan: get 62, set 61\n byte 1 mode: 00 Off, 0A Input #1",
        "COMMAND Fan: GET 0x62 SET 61h\n\tByte 1 mode: 0x0 = Off, 0ah: Input #1,  # so it says\n",
        "command fan\nget 62\nset 61\nbyte 1 mode:\n00 - Off\n\n# more\n0A Input #1\n\n\n",
        "command fan: get 62; set 61; byte 1 mode: 00 Off,\n 0A Input #1;",
        "values one: 00 Off\nvalues two: 0A Input #1\ncommand fan: set 61\nbyte 1 mode: one, two",
    };
    for (size_t i = 0; i < sizeof ways / sizeof ways[0]; i++) {
        load(ways[i]);
        assert_string_equal(meaning("> 61 00"), "Set fan: Off");
        assert_string_equal(meaning("> 61 0A"), "Set fan: Input #1");
        assert_string_equal(meaning("> 61 10"), "wrong: Set fan: unknown (0x10)");
    }
}

TEST(a_range_reads_the_same_however_it_is_written) {
    static const char *const ways[] = {"10 to 100 %",
                                       "10-100%",
                                       "10 - 100 %",
                                       "10..100 %",
                                       "10\u200E to 1\u00AD00 %",
                                       "10 ~ 100 %",
                                       "0x0A to 0x64 %",
                                       "10\u2013100\u00A0%"};
    for (size_t i = 0; i < sizeof ways / sizeof ways[0]; i++) {
        char lines[OTSC_TEXT_MAX];
        snprintf(lines, sizeof lines, "command fan: set 61\nbyte 1 speed: %s", ways[i]);
        load(lines);
        assert_string_equal(meaning("> 61 0A"), "Set fan: 10%");
        assert_string_equal(meaning("> 61 64"), "Set fan: 100%");
        assert_string_equal(meaning("> 61 09"), "wrong: Set fan: 9%");
        assert_string_equal(meaning("> 61 65"), "wrong: Set fan: 101%");
    }
}

TEST(fields_of_each_kind_are_read_and_typed) {
    load("command shift: set 61\nbyte 1-2 x: 0 to 800; low-first\nbyte 3-4 y: 0 to 800\n"
         "command tilt: set 62\nbyte 1 step: 01 -5, 02 5\n"
         "command name: set 63\nbyte 1-4: text\n"
         "command host: set 64\nbyte 1: always 07\nbyte 2-7: address; size 5 or 7\n"
         "command blob: set 65; undocumented\n"
         "command input: set 66\nbyte 2 port: 00 VGA, 02 HDMI 1 = hdmi, 03 HDMI 2 = hdmi\n"
         "byte 1 kind: 05 VGA, 06 HDMI; optional as previous\n"
         "command pair: set 67\nbyte 1 a: 1 to 9\nbyte 2 b: 1 to 9\nsize 1 or 2\n");
    assert_string_equal(meaning("> 61 20 03 01 02"), "Set shift: x 800, y 258");
    assert_string_equal(typed("shift", "258", "800"), "61 02 01 03 20");
    assert_string_equal(typed("tilt", "-5", NULL), "62 01");
    assert_string_equal(typed("name", "AB", NULL), "63 41 42 20 20");
    assert_string_equal(typed("name", "ABCDE", NULL), "refused");
    assert_string_equal(meaning("> 64 07 C0 00 02 07"), "Set host: 192.0.2.7");
    assert_string_equal(meaning("> 64 07 00 00 5E 00 53 01"), "Set host: 00:00:5E:00:53:01");
    assert_string_equal(typed("host", "192.0.2.7", NULL), "64 07 C0 00 02 07");
    assert_string_equal(typed("host", "192.0.2.256", NULL), "refused");
    assert_string_equal(meaning("> 65 01 FF"), "Set blob: 01 FF");
    assert_string_equal(typed("blob", "01FF", NULL), "65 01 FF");
    assert_string_equal(typed("blob", "01F", NULL), "refused");
    assert_string_equal(typed("input", "hdmi-2", NULL), "66 06 03");
    assert_string_equal(typed("input", "vga", NULL), "66 05 00");
    assert_string_equal(meaning("> 67 05"), "Set pair: a 5");
    assert_string_equal(meaning("> 67 05 00"), "wrong: Set pair: a 5, b 0");
}

TEST(rows_that_share_a_code_need_not_stand_together) {
    load("command a: set 61 01\ncommand b: set 62\ncommand c: set 61 02");
    assert_string_equal(meaning("> 61 01"), "Set a");
    assert_string_equal(meaning("> 61 02"), "Set c");
}

TEST(a_dialect_extends_another) {
    load("extends iiyama\ncommand volume: get 45, set 44\nbyte 1 level: percent\n"
         "command fan: set 5A\nremove schedule");
    assert_string_equal(meaning("> 18 02"), "Set power: On");
    assert_string_equal(meaning("> 44 32"), "Set volume: 50%");
    assert_string_equal(meaning("> 5A"), "Set fan");
    assert_string_equal(meaning("> 5B 01"), "wrong: Unknown command 0x5B, data 01");
    assert_true(catalog.dialects[catalog.count - 1]->status_tells_limits);
}

#define FAN "command fan: get 62, set 61\n"

static const struct {
    const char *lines;
    unsigned line;
    const char *cause;
} MISTAKES[] = {
    {"", 1, "has no command"},
    {"format 2", 2, "needs a newer otscope"},
    {"dialect again", 2, "only one line 'dialect'"},
    {"extends nothing", 2, "no dialect 'nothing'"},
    {"status limits yes\nextends qx", 3, "belongs at the top"},
    {"extends qx\nremove fan", 3, "no command 'fan' of qx"},
    {"remove power", 2, "needs a line 'extends"},
    {"framing morse", 2, "not 'morse'"},
    {"status bad-value 07", 2, "not 07"},
    {"comand fan: set 61", 2, "not 'comand fan"},
    {"command fan get 62", 2, "has no code"},
    {"command fan: set 6", 2, "two hex digits"},
    {"command fan: set 100", 2, "two hex digits"},
    {"command fan: set 00", 2, "that of a status"},
    {"command fan: get 62", 2, "what 'fan' reports"},
    {"command fan: get 61, set 61\nbyte 1: text", 2, "61 is given twice"},
    {"command a: set 61\n\ncommand b: set 61", 4, "61 is given twice: line 2"},
    {"command a: set 61 01\ncommand b: set 61 01", 3, "61 is given twice"},
    {"extends qx\ncommand a: set FE", 3, "write 'remove factory-reset'"},
    {"command a: set 61\ncommand A: set 62", 3, "'a' already, in line 2"},
    {"command a: set 61\nget byte 1 x: 0 to 1", 3, "no code that this line"},
    {"command a: set 61 01\nbyte 1 x: 0 to 1", 3, "is the item"},
    {"command a: get 61; risk lock; undocumented", 2, "for a Set"},
    {"command a: set 61; risk none", 2, "not 'none'"},
    {"command a: set 61; limits volume", 2, "the least and the most"},
    {FAN "byte 1 a: 0 to 9\nbyte 1 b: 0 to 9", 4, "'a' and 'b' overlap in byte 1"},
    {FAN "byte 1-2 a: 0 to 9\nbyte 2 b: 0 to 9", 4, "overlap in byte 2"},
    {FAN "byte 1 bits 0-3 a: 0 to 9\nbyte 1 bit 3 b: 0 to 1", 4, "overlap in byte 1"},
    {FAN "byte 1: text\nbyte 2 b: 0 to 9", 4, "runs to the end"},
    {FAN "byte 1 a: 0 to 9\nbyte 2 A: 0 to 9", 4, "two fields have the key 'a'"},
    {FAN "byte 2 a: 0 to 9", 2, "nothing is said of byte 1"},
    {FAN "byte 0 a: 0 to 9", 3, "count from 1"},
    {FAN "byte 37 a: 0 to 9", 3, "from 1 to 36"},
    {FAN "byte 1-3 a: 0 to 9", 3, "1 or 2 bytes"},
    {FAN "byte 1 a 0 to 9", 3, "colon is missing"},
    {FAN "byte 1: 0 to 9", 3, "needs a name"},
    {FAN "byte 1 \u97F3\u91CF: 0 to 9", 3, "or its 'key'"},
    {FAN "byte 1 a:", 3, "values are missing"},
    {FAN "byte 1 a: 9 to 0", 3, "does not rise"},
    {FAN "byte 1 a: 0 to 256", 3, "holds 255 at most"},
    {FAN "byte 1 bits 4-7 a: 0 to 16", 3, "holds 15 at most"},
    {FAN "byte 1 a: 00 to 64", 3, "a decimal number"},
    {FAN "byte 1 a: 0 to 5A", 3, "is decimal"},
    {FAN "byte 1 a: 0 to 64h", 3, "is decimal"},
    {FAN "byte 1 a: 1A to 64", 3, "decimal"},
    {FAN "byte 1 a: -50 to 50", 3, "numbers that are sent"},
    {FAN "byte 1 a: 0 to 10 as 0 to 15", 3, "whole number"},
    {FAN "byte 1 a: 0 to 10; step 3", 3, "steps of 3"},
    {FAN "byte 1 a: 0 to 10 FF Keep", 3, "a unit or a comma"},
    {FAN "byte 1 a: 0 to 10\ndefault 11", 4, "default '11'"},
    {FAN "byte 1 a: 9 Nine, 10 Ten", 3, "two hex digits"},
    {FAN "byte 1 a: 01 Off 02 On", 3, "comma is missing before '02 On'"},
    {FAN "byte 1 a: 01 Off\n01 On", 4, "the same value"},
    {FAN "byte 1 a: 01 On, 02 on", 3, "two values have the name"},
    {FAN "byte 1 a: 0100 Far", 3, "does not fit"},
    {FAN "byte 1 a: 01 On [maybe]", 3, "not 'maybe]'"},
    {FAN "byte 1 a: any of 01 A, 03 B", 3, "one bit"},
    {FAN "byte 1 a: sources", 3, "not 'sources'"},
    {FAN "byte 1 a: 0 to 9\nsize 1 to 3", 4, "take 1 bytes, not 3"},
    {FAN "byte 1 a: 0 to 9\nshow {b}", 4, "no field 'b'"},
    {FAN "byte 1 a: 0 to 9\nshow {a", 4, "'}' is missing"},
    {FAN "byte 1 a: 0 to 9\nrule order: a, b", 4, "takes 3 fields"},
    {FAN "byte 1 a: 5 to 9\nbyte 2 b: 0 to 9\nrule order: a, b, b", 5, "defaults break"},
    {FAN "byte 1-4: text; sample ABC", 2, "3 characters"},
    {FAN "byte 1 a: 01 \x1B[31mRed", 3, "control character"},
    {FAN "byte 1 a: 01 \u2028no", 3, "U+2028"},
    {"values ab: 01 On", 2, "taken for a value"},
    {"extends qx\nvalues percent: 0 to 9", 3, "'percent' already"},
    {"command power: get 19\nbyte 1 state: text", 2, "a number in iiyama"},
    {"command model: get 19\nbyte 1 text: 0 to 9", 2, "text in iiyama"},
    {FAN "set byte 1 a: text\nreport byte 1 a: 0 to 9", 2, "only one type"},
    {"command checksum: get 19\nbyte 1 status: 0 to 9", 2, "otsc.checksum.status"},
    {FAN "byte 1 a: any of 01 Text", 2, "otsc.fan.a.text"},
};

TEST(each_mistake_is_told_with_its_line) {
    for (size_t i = 0; i < sizeof MISTAKES / sizeof MISTAKES[0]; i++) {
        if (try_lines(MISTAKES[i].lines) || error.line != MISTAKES[i].line ||
            strstr(error.cause, MISTAKES[i].cause) == NULL) {
            fail_msg("%s\ngave %u: %s", MISTAKES[i].lines, error.line, error.cause);
        }
        assert_int_equal(otsc_catalog_find(&catalog, "own"), 0);
        assert_int_equal(memory.left, sizeof room);
    }
}

TEST(a_name_is_taken_once) {
    load("extends qx");
    assert_true(add("dialect own\r\nextends qx")); // the same file again
    assert_false(add("dialect OWN\nextends pd"));
    assert_contains(error.cause, "already, in own");
    assert_false(add("dialect qx\nextends pd"));
    assert_contains(error.cause, "built in");
    assert_false(add("dialect auto\nextends pd"));
    assert_false(add("extends pd\ndialect late"));
    assert_contains(error.cause, "'dialect NAME' first");
}

TEST(limits_are_reached_and_then_refused) {
    start_afresh();
    for (unsigned i = 0; catalog.count < OTSC_DIALECTS_MAX; i++) {
        snprintf(buffer, sizeof buffer, "dialect d%u\nextends qx", i);
        assert_true(add(buffer));
    }
    assert_string_equal(meaning("> 18 02"), "Set power: On");
    assert_false(add("dialect more\nextends qx"));
    assert_contains(error.cause, "room for 32");

    start_afresh();
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_text_add(&text, "dialect own\n");
    for (unsigned i = 0; i <= OTSC_ROWS_MAX; i++) {
        otsc_text_format(&text, "command c%u: set %X %X\n", i, 1 + i / 256, i % 256);
    }
    assert_false(add(buffer));
    assert_int_equal(error.line, OTSC_ROWS_MAX + 2);
    *strstr(buffer, "command c512") = '\0';
    assert_true(add(buffer));
    assert_string_equal(meaning("> 02 FF"), "Set c511");

    memset(buffer, 'x', sizeof buffer);
    assert_false(add_bytes(buffer, OTSC_DIALECT_FILE_MAX));
    assert_contains(error.cause, "a line may have");
    assert_false(add_bytes(buffer, OTSC_DIALECT_FILE_MAX + 1));
    assert_contains(error.cause, "256 KB");
}

TEST(too_little_memory_is_an_error) {
    const char *text =
        "dialect own\nextends pd\nmodels A\n" FAN "byte 1 a: 00 B\nbyte 2 b: 0 to 1\n"
        "rule tag: a, b\nshow {a}";
    start_afresh();
    size_t size = 0;
    for (memory.left = size; !add(text); memory.left = size += 8) {
        assert_contains(error.cause, "memory");
    }
    assert_string_equal(meaning("> 61 00 01"), "Set fan: B");
}

static void gather(void *text, const char *chars, size_t size) {
    otsc_text_append(text, chars, size);
}

// As a user's file it also gets the checks that a built-in one is spared at the start.
TEST(every_built_in_file_loads_and_its_export_is_the_same_dialect) {
    size_t count = 0;
    for (; otsc_built_in_files[count].bytes != NULL; count++) {
        start_afresh();
        assert_true(count < catalog.count);
        const otsc_dialect *original = catalog.dialects[count];
        otsc_text text = otsc_text_over(buffer, sizeof buffer);
        otsc_dialect_export(original, gather, &text);
        assert_null(strstr(buffer, "\nextends"));
        strstr(buffer, "\ndialect ")[9] = 'z';
        if (!add(buffer)) {
            fail_msg("%s, line %u: %s", original->name, error.line, error.cause);
        }
        const otsc_dialect *copy = catalog.dialects[catalog.count - 1];
        assert_int_equal(copy->command_count, original->command_count);
        assert_int_equal(copy->bad_value_status, original->bad_value_status);
        assert_int_equal(copy->status_has_set_code, original->status_has_set_code);
        for (size_t i = 0; i < copy->command_count; i++) {
            const otsc_command *row = &original->commands[i];
            const otsc_command *twin = otsc_dialect_find(copy, row->op, row->name);
            const otsc_frame frames[] = {otsc_encode_command(row, 1), otsc_encode_command(twin, 1)};
            assert_true(otsc_frame_equal(&frames[0], &frames[1]));
            assert_int_equal(twin->risk, row->risk);
        }
    }
    assert_int_equal(count + 1, catalog.count);
}

static otsc_risk own_risk(const char *lines, uint8_t code) {
    load(lines);
    return otsc_code_risk(&catalog, otsc_catalog_find(&catalog, "own"), code);
}

TEST(a_file_cannot_make_a_built_in_risk_disappear) {
    assert_int_equal(own_risk("command factory-reset: set FE", 0xFE), OTSC_RISK_RESET);
    assert_int_equal(own_risk("command tidy: set FE; risk action", 0xFE), OTSC_RISK_RESET);
    assert_int_equal(own_risk("command age: get FE; undocumented", 0xFE), OTSC_RISK_RESET);
    assert_int_equal(own_risk("command power: set 18; undocumented", 0x18), OTSC_RISK_POWER);
    assert_int_equal(own_risk("command age: get C0; undocumented", 0xC0), OTSC_RISK_SETTING);
    assert_int_equal(own_risk("command language: get C0; undocumented", 0xC0), OTSC_RISK_NONE);
    assert_int_equal(own_risk("extends qx\ncommand language: get C0; undocumented\n"
                              "remove brightness",
                              0xC0),
                     OTSC_RISK_SETTING);
    assert_int_equal(own_risk("command wipe: set 19; risk reset", 0x19), OTSC_RISK_RESET);
    const otsc_frame get_power = {.kind = OTSC_COMMAND, .code = 0x19};
    assert_true(otsc_is_harmless(&catalog, catalog.usual, &get_power));
    assert_false(otsc_is_harmless(&catalog, catalog.all, &get_power));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_reads_the_same_however_it_is_written),
        cmocka_unit_test(a_range_reads_the_same_however_it_is_written),
        cmocka_unit_test(fields_of_each_kind_are_read_and_typed),
        cmocka_unit_test(rows_that_share_a_code_need_not_stand_together),
        cmocka_unit_test(a_dialect_extends_another),
        cmocka_unit_test(each_mistake_is_told_with_its_line),
        cmocka_unit_test(a_name_is_taken_once),
        cmocka_unit_test(limits_are_reached_and_then_refused),
        cmocka_unit_test(too_little_memory_is_an_error),
        cmocka_unit_test(every_built_in_file_loads_and_its_export_is_the_same_dialect),
        cmocka_unit_test(a_file_cannot_make_a_built_in_risk_disappear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
