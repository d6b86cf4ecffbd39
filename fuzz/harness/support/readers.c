// Reads our output as a terminal, a spreadsheet or a script would.
#include "support/readers.h"

#include <jansson.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "harness.h"

void check_harmless(const char *text, const char *allowed) {
    static bool has_locale;
    has_locale = has_locale || setlocale(LC_CTYPE, "C.UTF-8") != NULL;
    REQUIRE(has_locale);
    mbstate_t state = {0};
    for (const char *end = text + strlen(text); text < end;) {
        if (*text >= ' ' && *text <= '~') {
            text++;
            continue;
        }
        wchar_t letter = 0;
        const size_t size = mbrtowc(&letter, text, (size_t)(end - text), &state);
        REQUIRE(size <= 4 && letter <= 0x10FFFF);
        REQUIRE(letter >= 0xA0 || strchr(allowed, *text) != NULL);
        REQUIRE(letter != 0x200E && letter != 0x200F && letter != 0x061C);
        REQUIRE((letter < 0x202A || letter > 0x202E) && (letter < 0x2066 || letter > 0x2069));
        text += size;
    }
}

static void check_no_formula(const char *cell) {
    cell += strspn(cell, " \"");
    const char *after_number = cell + 1 + strspn(cell + 1, "0123456789.");
    const bool is_number = *cell == '-' && after_number > cell + 1 && *after_number == ',';
    REQUIRE(is_number || (*cell != '=' && *cell != '+' && *cell != '-' && *cell != '@'));
}

// Returns where the cell ends.
static const char *skip_cell(const char *cell) {
    if (*cell != '"') {
        return cell + strcspn(cell, "\",\n");
    }
    while (*cell == '"') { // a doubled quote reads as two quoted stretches
        cell = strchr(cell + 1, '"');
        REQUIRE(cell != NULL);
        cell++;
    }
    return cell;
}

void check_csv(const char *text, size_t cells) {
    for (const char *at = strchr(text, ';'); at != NULL; at = strchr(at + 1, ';')) {
        check_no_formula(at + 1);
    }
    for (size_t count = 1; *text != '\0'; count++, text++) {
        check_no_formula(text);
        text = skip_cell(text);
        REQUIRE(*text == (count % cells == 0 ? '\n' : ','));
    }
}

// Jansson's many small blocks would cost more under ASan than the rest of an input.
static struct {
    max_align_t blocks[1 << 18];
    size_t used;
} arena;

static void *take_from_arena(size_t size) {
    void *block = arena.blocks + arena.used;
    arena.used += size / sizeof(max_align_t) + 1;
    REQUIRE(arena.used <= sizeof arena.blocks / sizeof(max_align_t));
    return block;
}

static void leave_in_arena(void *block) { (void)block; }

void check_json_lines(const char *text) {
    json_set_alloc_funcs(take_from_arena, leave_in_arena);
    for (const char *end = NULL; *text != '\0'; text = end + 1) {
        end = strchr(text, '\n');
        REQUIRE(end != NULL);
        arena.used = 0;
        const json_t *value = json_loadb(text, (size_t)(end - text), JSON_REJECT_DUPLICATES, NULL);
        REQUIRE(json_is_object(value));
    }
    json_set_alloc_funcs(malloc, free);
}
