// Writes JSON. A function that takes a key adds a member after an earlier one, with its comma, so
// an object starts with json_begin, or has members that are counted by json_member.
#ifndef OTSCOPE_BASE_JSON_H
#define OTSCOPE_BASE_JSON_H

#include "base/escape.h"
#include "core/base/chunk.h"
#include "core/table/catalog.h"

static inline void json_key(writer *out, const char *key) {
    write_chars(out, ",\"", 2);
    write_string(out, key);
    write_chars(out, "\":", 2);
}

// Opens an object, up to the value of its first member.
static inline void json_begin(writer *out, const char *key) {
    write_chars(out, "{\"", 2);
    write_string(out, key);
    write_chars(out, "\":", 2);
}

// Opens an object whose first member is a string.
static inline void json_begin_string(writer *out, const char *key, const char *value) {
    json_begin(out, key);
    write_json_string(out, value);
}

// Writes nothing for NULL.
static inline void json_string(writer *out, const char *key, const char *value) {
    if (value != NULL) {
        json_key(out, key);
        write_json_string(out, value);
    }
}

// As json_string, for a word of our own, which needs no escaping.
static inline void json_word(writer *out, const char *key, const char *word) {
    if (word != NULL) {
        json_key(out, key);
        write_char(out, '"');
        write_string(out, word);
        write_char(out, '"');
    }
}

static inline void json_number(writer *out, const char *key, uint64_t value) {
    json_key(out, key);
    write_number(out, value);
}

static inline void json_signed(writer *out, const char *key, int32_t value) {
    json_key(out, key);
    write_format(out, "%d", (int)value);
}

static inline void json_flag(writer *out, const char *key, bool value) {
    json_key(out, key);
    write_string(out, value ? "true" : "false");
}

static inline void json_hex(writer *out, const char *key, const uint8_t *bytes, size_t size) {
    json_key(out, key);
    write_char(out, '"');
    write_hex(out, bytes, size);
    write_char(out, '"');
}

// These two write nothing for OTSC_NO_TIME.
static inline void json_seconds(writer *out, const char *key, int64_t ns) {
    if (ns != OTSC_NO_TIME) {
        json_key(out, key);
        write_decimal(out, ns, 9);
    }
}

static inline void json_milliseconds(writer *out, const char *key, int64_t ns) {
    if (ns != OTSC_NO_TIME) {
        json_key(out, key);
        write_decimal(out, ns, 6);
    }
}

// Where a record is: those of `time` and `packet` that are known.
static inline void json_stamp(writer *out, otsc_stamp stamp) {
    json_seconds(out, "time", stamp.time_ns);
    if (stamp.packet != 0) {
        json_number(out, "packet", stamp.packet);
    }
}

// Before each item of a list or object. `count` starts at 0.
static inline void json_next(writer *out, size_t *count) {
    if ((*count)++ > 0) {
        write_char(out, ',');
    }
}

// The key of a member, in an object that may have none.
static inline void json_member(writer *out, size_t *count, const char *key) {
    json_next(out, count);
    write_json_string(out, key);
    write_char(out, ':');
}

// The list alone, with no key.
static inline void json_dialects(writer *out, const otsc_catalog *catalog, otsc_dialect_set set) {
    write_char(out, '[');
    for (size_t i = 0, count = 0; i < catalog->count; i++) {
        if (otsc_set_has(set, i)) {
            json_next(out, &count);
            write_json_string(out, catalog->dialects[i]->name);
        }
    }
    write_char(out, ']');
}

#endif
