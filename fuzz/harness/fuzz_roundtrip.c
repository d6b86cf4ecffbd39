// Decoding and encoding undo each other, through the tables and through typed words.
//
// The input is a byte that picks the dialects, and then a frame, or else words set apart by spaces.
#include "harness.h"

#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "core/table/compose.h"
#include "core/table/translate.h"
#include "support/mutator.h"
#include "support/samples.h"
#include "support/texts.h"

#include <string.h>

enum { WORDS_MAX = 20, WORD_MAX = 128 };

typedef struct {
    char chars[WORDS_MAX][WORD_MAX];
    const char *list[WORDS_MAX];
    size_t count;
} words;

static otsc_text next_word(words *self) {
    self->list[self->count] = self->chars[self->count];
    return otsc_text_over(self->chars[self->count++], WORD_MAX);
}

static bool compose(const words *typed, otsc_dialect_set dialects, uint8_t monitor,
                    otsc_composition *made) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    if (otsc_compose(sample_catalog(), dialects, monitor, typed->list, typed->count, made, &why) !=
        OTSC_COMPOSED) {
        check_text(&why, true);
        return false;
    }
    REQUIRE(made->dialects != 0);
    for (size_t d = 0; d < sample_catalog()->count; d++) {
        const otsc_reading reading = otsc_decode(sample_catalog(), d, &made->frame, NULL);
        // A position outside the wall is built, with a warning.
        REQUIRE(!otsc_set_has(made->dialects, d) || reading.fit == OTSC_FIT_EXACT ||
                reading.layout->rule.kind == OTSC_RULE_WALL);
    }
    return true;
}

// What is shown leaves out unused bytes and secrets, has one name for a range of values, and spells
// text and wall sizes for reading.
static bool is_shown_whole(const otsc_layout *layout, const otsc_frame *frame) {
    bool is_whole = frame->group == 0;
    for (const otsc_field *field = layout->fields; field < layout->fields + layout->field_count;
         field++) {
        const size_t size = otsc_field_size(field, frame);
        const otsc_choice *choice = otsc_field_choice(field, otsc_field_get(field, frame));
        is_whole &=
            (choice == NULL || choice->value == otsc_field_get(field, frame)) && size > 0 &&
            field->kind != OTSC_FIELD_TEXT && !field->is_wall_size &&
            (!otsc_field_is_reserved(field) || otsc_field_get(field, frame) == field->usual);
    }
    return is_whole;
}

// What is shown of a command can be typed back in.
static void check_typed_back(const otsc_reading *reading, const otsc_frame *frame) {
    words typed = {.list = {otsc_op_name(reading->op), reading->command->name}, .count = 2};
    for (size_t i = 0; i < reading->layout->field_count; i++) {
        const otsc_field *field = &reading->layout->fields[i];
        if (!otsc_field_is_reserved(field)) {
            otsc_text word = next_word(&typed);
            otsc_text_format(&word, "%s=", field->key);
            otsc_field_text(&word, field, frame);
            char *wire_value = field->disputed ? strstr(word.chars, " (0x") : NULL;
            *(wire_value != NULL ? wire_value : word.chars + word.length) = '\0';
        }
    }
    otsc_composition made;
    REQUIRE(compose(&typed, reading->dialects, frame->monitor, &made));
    REQUIRE(otsc_frame_equal(&made.frame, frame));
}

static void check_encoded_back(const otsc_reading *reading, const otsc_frame *frame) {
    otsc_frame again = frame->kind == OTSC_COMMAND
                           ? otsc_encode_command(reading->command, frame->monitor)
                           : otsc_encode_report(reading->command, frame->monitor);
    again.size = frame->size;
    again.group = frame->group;
    for (size_t i = 0; i < reading->layout->field_count; i++) {
        const otsc_field *field = &reading->layout->fields[i];
        const uint16_t value = otsc_field_get(field, frame);
        char buffer[OTSC_TEXT_MAX];
        otsc_text usage = otsc_text_over(buffer, sizeof buffer);
        otsc_field_usage(&usage, field);
        check_text(&usage, false);
        REQUIRE(value <= otsc_field_capacity(field));
        otsc_field_put(field, &again, value);
        if (field->kind == OTSC_FIELD_TEXT) {
            memcpy(again.data, frame->data, frame->size);
        }
    }
    REQUIRE(otsc_frame_equal(&again, frame));
}

// A translation is valid where it is going, and a dialect's own is the frame itself. What only SICP
// can say is never translated.
static void check_translations(const otsc_reading *reading, const otsc_frame *frame) {
    for (size_t to = 0; to < sample_catalog()->count; to++) {
        otsc_translations said;
        otsc_translate(sample_catalog(), frame, reading->dialects, otsc_set_of(to), &said);
        for (size_t i = 0; i < said.count; i++) {
            REQUIRE(otsc_fits(otsc_decode(sample_catalog(), to, &said.items[i].frame, NULL).fit));
        }
        REQUIRE(reading->dialects != otsc_set_of(to) || reading->command->undocumented ||
                reading->command->doubtful || otsc_is_sicp(frame) ||
                !is_shown_whole(reading->layout, frame) ||
                (said.is_exact && otsc_frame_equal(&said.items[0].frame, frame)));
    }
}

static void check_frame(const otsc_frame *frame, size_t dialect) {
    const otsc_catalog *catalog = sample_catalog();
    const otsc_reading reading = otsc_decode(catalog, dialect, frame, NULL);
    REQUIRE(otsc_catalog_find(catalog, catalog->dialects[dialect]->name) == reading.dialects);
    REQUIRE((otsc_status_due(catalog->dialects[dialect], &reading, frame) ==
             OTSC_STATUS_COMPLETED) == otsc_fits(reading.fit));
    if (!otsc_fits(reading.fit) || reading.op == OTSC_STATUS) {
        return;
    }
    REQUIRE(otsc_risk_name(reading.command->risk) != NULL);
    check_encoded_back(&reading, frame);
    if (frame->kind == OTSC_COMMAND && reading.fit == OTSC_FIT_EXACT) {
        check_translations(&reading, frame);
        if (is_shown_whole(reading.layout, frame)) {
            check_typed_back(&reading, frame);
        }
    }
}

static void check_words(fuzz_input input, otsc_dialect_set dialects) {
    words typed = {.count = 0};
    while (input.size > 0 && typed.count < WORDS_MAX) {
        otsc_text word = next_word(&typed);
        for (uint8_t c = take_byte(&input); c != ' ' && c != '\0'; c = take_byte(&input)) {
            otsc_text_char(&word, (char)c);
        }
    }
    otsc_composition made;
    (void)compose(&typed, dialects, 1, &made);
}

USE_MUTATOR(mutate_frames)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    const uint8_t choice = take_byte(&input);
    const size_t frame_size = otsc_good_frame_size(input.data, input.size);
    const size_t sicp_size = otsc_sicp_good_size(input.data, input.size);
    const size_t dialect = choice % 0x80U % sample_catalog()->count;
    otsc_piece piece = {0};
    if (frame_size > 0) {
        otsc_read_frame(input.data, frame_size - 1, &piece);
        check_frame(&piece.frame, dialect);
    } else if (sicp_size > 0) {
        otsc_sicp_read((otsc_sicp_start){input.data, sicp_size, sicp_size}, &piece);
        const otsc_framing framing = sample_catalog()->dialects[dialect]->framing;
        if (framing != OTSC_FRAMING_A6 && otsc_sicp_recast(&piece.frame, framing)) {
            check_frame(&piece.frame, dialect);
        }
    } else {
        check_words(input, choice < 0x80 ? choice & sample_catalog()->all : otsc_set_of(dialect));
    }
    return 0;
}
