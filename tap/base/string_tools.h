// What ISO C lacks for strings. Case is that of ASCII, whatever the locale.
#ifndef OTSCOPE_BASE_STRING_TOOLS_H
#define OTSCOPE_BASE_STRING_TOOLS_H

#include "core/base/text.h"

#include <string.h>

// Compares `count` characters, or fewer if both end before.
static inline bool same_start_any_case(const char *a, const char *b, size_t count) {
    for (; count > 0 && otsc_lower(*a) == otsc_lower(*b); a++, b++, count--) {
        if (*a == '\0') {
            return true;
        }
    }
    return count == 0;
}

static inline bool same_any_case(const char *a, const char *b) {
    return same_start_any_case(a, b, (size_t)-1);
}

static inline bool starts_any_case(const char *text, const char *prefix) {
    return same_start_any_case(text, prefix, strlen(prefix));
}

static inline bool contains_any_case(const char *text, const char *part) {
    const size_t length = strlen(part);
    while (!same_start_any_case(text, part, length)) {
        if (*text++ == '\0') {
            return false;
        }
    }
    return true;
}

static inline bool contains_bytes(const void *bytes, size_t size, const void *part, size_t count) {
    for (size_t at = 0; at + count <= size; at++) {
        if (memcmp((const char *)bytes + at, part, count) == 0) {
            return true;
        }
    }
    return false;
}

static inline size_t length_up_to(const char *text, size_t most) {
    const char *end = memchr(text, '\0', most);
    return end != NULL ? (size_t)(end - text) : most;
}

// The first `c`, or the end of the text.
static inline const char *find_or_end(const char *text, char c) {
    const char *found = strchr(text, c);
    return found != NULL ? found : text + strlen(text);
}

// As strcmp, but a longer run of digits is greater: "wall9" comes before "wall10".
static inline int compare_naturally(const char *a, const char *b) {
    while (*a == *b && *a != '\0') {
        const size_t a_digits = strspn(a, "0123456789");
        if (a_digits > 0 && a_digits != strspn(b, "0123456789")) {
            break;
        }
        a++;
        b++;
    }
    const size_t a_digits = strspn(a, "0123456789");
    const size_t b_digits = strspn(b, "0123456789");
    if (a_digits > 0 && b_digits > 0 && a_digits != b_digits) {
        return a_digits < b_digits ? -1 : 1;
    }
    return strcmp(a, b);
}

// Ends the first line of `*rest` in place and returns it. After the last one `*rest` is NULL.
static inline char *cut_line(char **rest) {
    char *line = *rest;
    *rest = line != NULL ? strchr(line, '\n') : NULL;
    if (*rest != NULL) {
        *(*rest)++ = '\0';
    }
    return line;
}

#endif
