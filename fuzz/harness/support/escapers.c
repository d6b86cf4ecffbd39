// Sends bytes through each escaper, and reads them back as that format's reader would.
#include "support/escapers.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/escape.h"
#include "harness.h"
#include "support/readers.h"

// Every byte is there, as itself or as \xNN.
static void check_nothing_lost(const char *text, const char *shown) {
    for (; *text != '\0'; text++) {
        char spelled[8];
        snprintf(spelled, sizeof spelled, "\\x%02X", (unsigned char)*text);
        REQUIRE(*shown == *text || strncmp(shown, spelled, strlen(spelled)) == 0);
        shown += *shown == *text ? 1 : strlen(spelled);
    }
    REQUIRE(*shown == '\0');
}

static void check_json(const char *json, const char *shown) {
    json_t *value = json_loads(json, JSON_DECODE_ANY, NULL);
    REQUIRE(json_is_string(value) && strcmp(json_string_value(value), shown) == 0);
    json_decref(value);
}

static void check_markup(const char *markup, const char *shown) {
    static const char *const ENTITIES[] = {"&&amp;", "<&lt;", ">&gt;", "\"&quot;", "'&#39;"};
    for (; *shown != '\0'; shown++) {
        char plain[] = {*shown, '\0'};
        const char *expected = plain;
        for (size_t i = 0; i < sizeof ENTITIES / sizeof *ENTITIES; i++) {
            expected = ENTITIES[i][0] == *shown ? ENTITIES[i] + 1 : expected;
        }
        REQUIRE(strncmp(markup, expected, strlen(expected)) == 0);
        markup += strlen(expected);
    }
    REQUIRE(*markup == '\0');
}

// The two are the same but for the characters of `ignored`.
static void check_same_but_for(const char *a, const char *b, const char *ignored) {
    do {
        a += strspn(a, ignored);
        b += strspn(b, ignored);
        REQUIRE(*a == *b);
        b++;
    } while (*a++ != '\0');
}

static const char *escaped(writer *out, void (*escape)(writer *, const char *), const char *text) {
    out->length = 0;
    escape(out, text);
    check_harmless(writer_string(out), "");
    return writer_string(out);
}

void check_escapers(const uint8_t *data, size_t size) {
    char *text = strndup(size > 0 ? (const char *)data : "", size);
    writer plain = writer_to(WRITER_TO_MEMORY);
    writer out = writer_to(WRITER_TO_MEMORY);
    const char *shown = escaped(&plain, write_printable, text);
    check_nothing_lost(text, shown);
    check_json(escaped(&out, write_json_string, text), shown);
    check_markup(escaped(&out, write_markup, text), shown);
    check_same_but_for(escaped(&out, write_csv_cell, text), shown, "'\"");
    write_char(&out, '\n');
    check_csv(writer_string(&out), 1);

    out.length = 0;
    write_wrapped(&out, shown, 0, size % 7, size % 41);
    check_same_but_for(writer_string(&out), shown, " \n");
    writer_free(&plain);
    writer_free(&out);
    free(text);
}
