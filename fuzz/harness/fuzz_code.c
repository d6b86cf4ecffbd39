// Source text: any text is checked without harm, and a frame that is put into it is judged rightly.
#include "harness.h"

#include "base/byte_notation.h"
#include "input/code/checker.h"
#include "input/code/listing.h"
#include "input/code/stretch.h"
#include "support/mutator.h"
#include "support/samples.h"

static const char *const NAMES[] = {"a", "a.c", "a.py", "a.lua", "a.md", "a.axs", "a.ps1", "a.vb"};

typedef struct {
    uint64_t lines;
    uint64_t last_line;
    uint8_t right[OTSC_FRAME_MAX]; // the frame on the first line, before it was damaged
    size_t right_size;
    bool is_damaged;
    bool is_found;
    writer *text;
    writer fixed; // the first line with the replacement in its place
} expectation;

static void take_record(void *context, const otsc_record *record, const source_place *place) {
    expectation *expected = context;
    REQUIRE(record->type != OTSC_RECORD_EVENT && record->request.n == 0 && record->display == NULL);
    REQUIRE(record->piece.stamp.packet == place->start.line && place->start.column > 0);
    REQUIRE(place->start.line >= expected->last_line && place->end.line >= place->start.line);
    REQUIRE(place->end.line <= expected->lines);
    REQUIRE(place->replacement == NULL || (place->fix != NULL && record->findings != 0));
    expected->last_line = place->start.line;
    if (expected->right_size > 0 && place->start.line == 1) {
        REQUIRE(!expected->is_found && record->piece.size == expected->right_size);
        REQUIRE(memcmp(record->piece.bytes, expected->right, expected->right_size - 1) == 0);
        REQUIRE(otsc_has_finding(record->findings, OTSC_FINDING_CHECKSUM) == expected->is_damaged);
        REQUIRE(!place->lacks_checksum && (place->fix == NULL || place->replacement != NULL));
        expected->is_found = true;
        if (place->replacement != NULL) {
            const char *after = expected->text->chars + place->end.column - 1;
            write_chars(&expected->fixed, expected->text->chars, (size_t)place->start.column - 1);
            write_string(&expected->fixed, place->replacement);
            write_chars(&expected->fixed, after, strcspn(after, "\n"));
            otsc_frame_write(&record->advice.frame, expected->right);
        }
    }
}

// A Set of the volume, whose checksum may be wrong, in one of the notations of `build`.
static void write_first_line(writer *text, fuzz_input *input, expectation *expected) {
    const byte_notation *notation = byte_notation_at(take_byte(input) % 16U);
    const uint8_t level = take_byte(input) % 101;
    const uint8_t damage = take_byte(input);
    const otsc_frame frame = {.kind = OTSC_COMMAND,
                              .monitor = take_byte(input),
                              .code = 0x44,
                              .size = 2,
                              .data = {level, level}};
    if (notation == NULL) {
        return;
    }
    uint8_t bytes[OTSC_FRAME_MAX];
    expected->right_size = otsc_frame_write(&frame, expected->right);
    memcpy(bytes, expected->right, sizeof bytes);
    const uint8_t checksum = bytes[expected->right_size - 1] ^ damage;
    // A filler is excused where the text goes on to work a checksum out, and CC may name one.
    expected->is_damaged =
        damage != 0 && checksum != 0 && checksum != UINT8_MAX && checksum != 0xCC;
    // To id 33, a command whose checksum leaves out the header holds a good reply.
    expected->is_damaged &= frame.monitor != OTSC_REPLY_HEADER || damage != OTSC_COMMAND_HEADER;
    // CR or LF in place of 00 is also a Length that is one too large, and a line ending.
    expected->is_damaged &= checksum != damage || (checksum != '\r' && checksum != '\n');
    bytes[expected->right_size - 1] ^= expected->is_damaged ? damage : 0;
    write_string(text, "send(");
    write_in_notation(text, notation, bytes, expected->right_size);
    write_string(text, ");\n");
}

USE_MUTATOR(mutate_briefly)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    static expectation expected;
    writer text = writer_to(WRITER_TO_MEMORY);
    expected = (expectation){.lines = 1, .text = &text, .fixed = writer_to(WRITER_TO_MEMORY)};
    writer rest = writer_to(WRITER_TO_MEMORY);
    const uint8_t choice = take_byte(&input);
    write_first_line(&text, &input, &expected);
    write_string(&text, text_of_bytes(&rest, input.data, input.size));
    const code_text code = {.name = NAMES[choice % 8], .chars = writer_string(&text)};
    for (const char *at = code.chars; *at != '\0'; at++) {
        expected.lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }

    file_verdict verdict = {0};
    static checker *judges[2]; // for any dialect, and for the first
    const bool is_held = choice >= 0x80;
    if (judges[is_held] == NULL) {
        judges[is_held] =
            checker_new(sample_catalog(), is_held ? otsc_set_of(0) : 0, take_record, &expected);
    }
    checker_check(judges[is_held], &code, &verdict);
    REQUIRE(expected.is_found == (expected.right_size > 0));
    REQUIRE(verdict.building_line <= expected.lines);
    write_verdict(&rest, sample_catalog(), &verdict);
    write_building_advice(&rest, sample_catalog(), &verdict);
    (void)listing_kind_of(&code, sample_catalog());
    if (expected.fixed.length > 0) {
        expected.is_found = expected.is_damaged = false;
        expected.last_line = 0;
        const code_text fixed = {.name = code.name, .chars = writer_string(&expected.fixed)};
        checker_check(judges[is_held], &fixed, &(file_verdict){0});
        REQUIRE(expected.is_found);
    }
    writer_free(&expected.fixed);
    writer_free(&rest);
    writer_free(&text);
    return 0;
}
