// PARMRK marks, as termios(3) describes them.
#include "port/marks.h"
#include "support/unit.h"

#include "core/base/text.h"

#include <string.h>

// "A6 !21 break": the bytes, with ! before a bad one.
static void describe(const line_input *input, otsc_text *text) {
    line_cursor cursor = {0};
    otsc_chunk chunk;
    while (line_next_chunk(input, &cursor, &chunk)) {
        otsc_text_add(text, chunk.kind == OTSC_CHUNK_BREAK ? "break " : "");
        for (size_t i = 0; i < chunk.size; i++) {
            otsc_text_format(text, "%s%X ", chunk.kind == OTSC_CHUNK_BAD_BYTES ? "!" : "",
                             (unsigned)chunk.bytes[i]);
        }
    }
}

TEST(marks_are_read_wherever_the_reads_split_them) {
    static const char *const rows[][2] = {
        {"A6 00 01", "A6 00 01 "},
        {"FF FF 00 01", "FF 00 01 "},
        {"01 FF 00 41 02", "01 !41 02 "},
        {"FF 00 FF FF FF", "!FF FF "},
        {"FF 00 00 FF 00 00 FF 00 07", "break break !07 "},
        {"A6 01 FF 00 00 00 00", "A6 01 !00 00 00 "},
        {"FF 00 A6 FF 00 01 FF 00 00 FF 00 00 FF 00 00 03", "!A6 !01 !00 !00 !00 03 "},
        {"FF 00 A7 FF 00 01 FF 00 00", "!A7 !01 !00 "},
        {"A6 01 00 00 00 04 01 A2 FF 00 00 FF 00 00 FF 00 00",
         "A6 01 00 00 00 04 01 A2 !00 !00 break "},
        {"21 01 00 00 04 01 19 02 3E FF 00 00", "21 01 00 00 04 01 19 02 3E break "},
        {"FF 41", "FF 41 "},
    };
    static line_input input;
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        uint8_t marked[32];
        const size_t size = from_hex(rows[i][0], marked, sizeof marked);
        for (size_t split = 0; split <= size; split++) {
            char buffer[64];
            otsc_text text = otsc_text_over(buffer, sizeof buffer);
            mark_state state_of_marks;
            marks_init(&state_of_marks);
            marks_remove(&state_of_marks, marked, split, &input);
            describe(&input, &text);
            marks_remove(&state_of_marks, marked + split, size - split, &input);
            describe(&input, &text);
            assert_string_equal(buffer, rows[i][1]);
        }
    }
}

TEST(the_fullest_reads_fit) {
    static line_input input;
    static uint8_t marked[LINE_READ_MAX];
    memset(marked, 0x41, sizeof marked);
    mark_state marks;
    marks_init(&marks);
    marks.progress = MARK_BEGUN;
    marks_remove(&marks, marked, sizeof marked, &input);
    assert_int_equal(input.size, LINE_READ_MAX + 1);

    for (size_t i = 1; i + 1 < sizeof marked; i += 3) {
        marked[i] = 0xFF;
        marked[i + 1] = 0x00;
    }
    marks.progress = MARK_OF_FAULT;
    marks_remove(&marks, marked, sizeof marked, &input);
    assert_int_equal(input.fault_count, sizeof input.faults / sizeof input.faults[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marks_are_read_wherever_the_reads_split_them),
        cmocka_unit_test(the_fullest_reads_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
