// Logs, dumps, CSV and notations: the same however they are saved, and the bytes that were written.
//
// The input is a byte of options and then the file.
#include "readers/reading.h"

#include "base/memory.h"
#include "input/pasted.h"
#include "support/mutator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_MASK = 0x1F, BASE_SHIFT = 5, IS_PASTED = 0x80 };
enum { WRITTEN_MAX = 48, REREAD_MAX = 64 * 1024 };

enum { ROUND_TRIP, LOG_LAYOUT, SAVED_AGAIN, THREAD, TURNS = 5 };
enum { THREAD_TURNS = 16 * TURNS }; // to start one costs as much as several inputs

typedef enum { AS_IT_IS, CRLF, CR, UTF8_MARK, UTF16_LITTLE, UTF16_BIG, SAVINGS } saving;

static bool is_plain_text(fuzz_input file) {
    for (size_t i = 0; i < file.size; i++) {
        const uint8_t byte = file.data[i];
        if ((byte < ' ' && byte != '\n' && byte != '\t') || byte > '~') {
            return false;
        }
    }
    return true;
}

static size_t put_character(saving how, uint16_t character, uint8_t *out) {
    out[how == UTF16_BIG] = (uint8_t)character;
    out[how != UTF16_BIG] = (uint8_t)(character >> 8);
    return how >= UTF16_LITTLE ? 2 : 1;
}

static void check_saved_again(fuzz_input file, input_options options, const reading *clean) {
    const saving how = (saving)(file.size % SAVINGS);
    uint8_t *saved = must_allocate(2 * file.size + 4, 1);
    size_t size = 0;
    if (how == UTF8_MARK) {
        size = (size_t)snprintf((char *)saved, 4, "\xEF\xBB\xBF");
    } else if (how >= UTF16_LITTLE) {
        size = put_character(how, 0xFEFF, saved);
    }
    for (size_t i = 0; i < file.size; i++) {
        const bool ends_line = file.data[i] == '\n';
        if (ends_line && (how == CRLF || how == CR)) {
            saved[size++] = '\r';
        }
        if (!ends_line || how != CR) {
            size += put_character(how, file.data[i], saved + size);
        }
    }
    const reading again = read_from_pipes((fuzz_input){saved, size}, 1, options);
    REQUIRE(readings_agree(clean, &again));
    free(saved);
}

static void check_pasted(fuzz_input file, number_base base) {
    char *text = memcpy(must_allocate(file.size + 1, 1), file.data, file.size);
    pasted_bytes result;
    if (pasted_parse(&(const char *){text}, 1, base, &result)) {
        REQUIRE(result.size > 0 && result.error[0] == '\0');
    } else {
        check_message(result.error);
    }
    free(result.bytes);
    free(text);
}

// Any bytes that start as a command does come back from each notation as they were written.
static void check_round_trip(uint8_t choice, fuzz_input rest) {
    static const struct {
        const char *opening, *before, *after, *between, *closing;
        bool decimal;
    } notations[] = {
        {"", "", "", " ", "", false},           {"Power 2: ", "", "", "", " # 12", false},
        {"", "", "", ":", "", false},           {"10:17:12 TX ", "", "", "-", "", false},
        {"{", "0x", "", ", ", "};", false},     {"b'", "\\x", "", "", "'", false},
        {"\"", "$", "", ",", "\"", false},      {"[", "", "", ",", "]", true},
        {"", "%", "", "", "", false},           {"", "", "h", " ", "", false},
        {"", "{", "}", "", "", false},          {"", "", "", "\n", "", false},
        {"Off = ", "", "", " ", " // 1", true},
    };
    uint8_t bytes[WRITTEN_MAX] = {0xA6, 1, 0, 0, 0};
    size_t size = 5;
    while (rest.size > 0 && size < sizeof bytes) {
        bytes[size++] = take_byte(&rest);
    }
    const size_t form = choice / 2U % (sizeof notations / sizeof *notations);
    char line[8 * WRITTEN_MAX];
    otsc_text text = otsc_text_over(line, sizeof line);
    for (size_t i = 0; i < size; i++) {
        char digits[4];
        snprintf(digits, sizeof digits,
                 notations[form].decimal ? "%u" : (choice % 2 == 0 ? "%02X" : "%02x"), bytes[i]);
        otsc_text_format(&text, "%s%s%s%s",
                         i == 0 ? notations[form].opening : notations[form].between,
                         notations[form].before, digits, notations[form].after);
    }
    otsc_text_add(&text, notations[form].closing);
    pasted_bytes result;
    REQUIRE(pasted_parse(&(const char *){line}, 1, NUMBER_BASE_AUTO, &result));
    REQUIRE(result.size == size && memcmp(result.bytes, bytes, size) == 0);
    free(result.bytes);
}

// A log's good lines teach its layout, so that any bytes come back from a line of it.
static void check_log_layout(uint8_t choice, fuzz_input rest) {
    static const struct {
        const char *label, *before, *between, *closing;
    } layouts[] = {
        {"10:17:12.120 +01:00 [DBG] TX 192.0.2.7:5000 ", "", "-", ""},
        {"2026-12-21 10:17:12,120 DEBUG screen: wrote b'", "\\x", "", "' 21"},
        {"Dec 21 10:17:12 kiosk screenctl[812]: out: ", "", "", " (21 bytes)"},
        {"[10:17:12][D][uart_debug:114]: >>> ", "", ":", ""},
        {"{\"level\":20,\"tx\":[", "0x", ",", "],\"n\":33}"},
        {"Line 21 (10:17:12):: String To [5001:1:1]-[", "$", "", "]"},
        {"kiosk:serial write <Buffer ", "", " ", "> +21ms"},
    };
    static const uint8_t good[] = {0xA6, 1, 0, 0, 0, 3, 1, 0x19, 0xBC};
    const fuzz_input any = take_bytes(&rest, WRITTEN_MAX);
    const fuzz_input frame = {good, sizeof good};
    const fuzz_input lines[] = {frame, frame, any, frame};
    const size_t form = choice / 2U % (sizeof layouts / sizeof *layouts);
    uint8_t bytes[4 * WRITTEN_MAX];
    size_t size = 0;
    char log[32 * WRITTEN_MAX];
    otsc_text text = otsc_text_over(log, sizeof log);
    for (const fuzz_input *line = lines + choice % 2; line < lines + 4 && any.size > 0; line++) {
        otsc_text_add(&text, layouts[form].label);
        for (size_t i = 0; i < line->size; i++) {
            char digits[3];
            snprintf(digits, sizeof digits, "%02x", bytes[size++] = line->data[i]);
            otsc_text_format(&text, "%s%s%s", i > 0 ? layouts[form].between : "",
                             layouts[form].before, digits);
        }
        // The same line again, with the same time, would be a copy.
        otsc_text_format(&text, "%s ; line %s\n", layouts[form].closing, &"ghij"[line - lines]);
    }
    pasted_bytes result;
    REQUIRE(pasted_parse(&(const char *){log}, 1, NUMBER_BASE_AUTO, &result) == (size > 0));
    REQUIRE(result.size == size && (size == 0 || memcmp(result.bytes, bytes, size) == 0));
    free(result.bytes);
}

USE_MUTATOR(mutate_briefly)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input file = {data, size};
    const uint8_t choice = take_byte(&file);
    const input_options options = {.format = input_format_name(choice & FORMAT_MASK),
                                   .base = (number_base)((choice >> BASE_SHIFT & 3U) % 3)};
    if (has_turn(size, ROUND_TRIP, TURNS)) {
        check_round_trip(choice, file);
    }
    if (has_turn(size, LOG_LAYOUT, TURNS)) {
        check_log_layout(choice, file);
    }
    if ((choice & IS_PASTED) != 0) {
        check_pasted(file, options.base);
        return 0;
    }
    const reading clean = read_at_once(file, options);
    if (has_turn(size, THREAD, THREAD_TURNS)) {
        compare_with_thread(file, options, &clean);
    }
    // PuTTY's title line marks a file as raw bytes, which are never saved again as text.
    if (has_turn(size, SAVED_AGAIN, TURNS) && clean.stats.lines > 0 &&
        clean.stats.bytes < REREAD_MAX && is_plain_text(file) && file.data[0] != '=') {
        check_saved_again(file, options, &clean);
    }
    return 0;
}
