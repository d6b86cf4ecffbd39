// Names other makers' messages by their shape. It does not decode them.
#include "core/frame/other_protocols.h"

#include "core/frame/frame.h"

// No message that is looked for is longer, so that a piece does not depend on what lies far behind.
enum { MESSAGE_MAX = 100 };

static bool is_of_class(uint8_t c, char class) {
    const bool digit = c >= '0' && c <= '9';
    switch (class) {
    case '#':
        return digit;
    case '$':
        return otsc_hex_digit(c) >= 0;
    case '^':
        return digit || (c >= 'A' && c <= 'Z');
    case '_':
        return c >= 'a' && c <= 'z';
    case '?':
        return true;
    default:
        return c == (uint8_t) class;
    }
}

// In a pattern, # is a digit, $ a hex digit, ^ a capital or digit, _ a small letter and ? any byte.
// Returns its length if the bytes begin with it, else 0.
static size_t match(const uint8_t *bytes, size_t size, const char *pattern) {
    size_t at = 0;
    for (; pattern[at] != '\0'; at++) {
        if (at == size || !is_of_class(bytes[at], pattern[at])) {
            return 0;
        }
    }
    return at;
}

#define MATCH_ANY(bytes, size, ...) match_any(bytes, size, (const char *const[]){__VA_ARGS__, NULL})

static size_t match_any(const uint8_t *bytes, size_t size, const char *const *patterns) {
    size_t length = 0;
    for (; *patterns != NULL && length == 0; patterns++) {
        length = match(bytes, size, *patterns);
    }
    return length;
}

static size_t with_line_end(const uint8_t *bytes, size_t size, size_t end) {
    return end == 0 ? 0 : end + MATCH_ANY(bytes + end, size - end, "\r\n", "\r", "\n");
}

// Text from `start` on, through its line ending or to the end of the bytes.
static size_t rest_of_line(const uint8_t *bytes, size_t size, size_t start) {
    size_t end = start;
    while (start > 0 && end < size && otsc_is_printable(bytes[end])) {
        end++;
    }
    const size_t whole = with_line_end(bytes, size, end);
    return whole > end || end == size ? whole : 0;
}

static size_t through(const uint8_t *bytes, size_t size, size_t start, const char *closing) {
    for (size_t at = start; start > 0 && at < size; at++) {
        const size_t length = match(bytes + at, size - at, closing);
        if (length > 0) {
            return at + length;
        }
    }
    return 0;
}

static size_t te7568_size(const uint8_t *bytes, size_t size) {
    return match(bytes, size, "\xAA\xBB\xCC????\xDD\xEE\xFF");
}

// "AA code id n", n data bytes, and the sum of all but the AA.
static size_t samsung_size(const uint8_t *bytes, size_t size) {
    if (match(bytes, size, "\xAA????") == 0 || size < bytes[3] + 5U) {
        return 0;
    }
    const size_t last = bytes[3] + 4U;
    uint8_t sum = 0;
    for (size_t i = 1; i < last; i++) {
        sum = (uint8_t)(sum + bytes[i]);
    }
    // One sum in 256 is right by chance, so the message must also end where something ends.
    const bool ends =
        last + 1 == size || MATCH_ANY(bytes + last + 1, size - last - 1, "\xAA", "\r", "\n") > 0;
    return sum == bytes[last] && ends ? last + 1 : 0;
}

static size_t hisense_size(const uint8_t *bytes, size_t size) {
    static const char *const ends[][2] = {{"\xDD\xFF??", "\xBB\xCC"}, {"\xAB\xAB??", "\xCD\xCD"},
                                          {"DD FF ", "BB CC"},        {"DDFF$$", "BBCC"},
                                          {"dd ff ", "bb cc"},        {"ddff$$", "bbcc"}};
    size_t end = 0;
    for (size_t i = 0; i < sizeof ends / sizeof ends[0] && end == 0; i++) {
        end = through(bytes, size, match(bytes, size, ends[i][0]), ends[i][1]);
    }
    return with_line_end(bytes, size, end);
}

// "01 30", destination, source, type, the length from 02 through 03 in hex, that part, XOR, CR.
static size_t nec_size(const uint8_t *bytes, size_t size) {
    if (match(bytes, size, "\0010??^$$\002") == 0) {
        return 0;
    }
    const size_t check_at = 7U + (size_t)(otsc_hex_digit(bytes[5]) * 16 + otsc_hex_digit(bytes[6]));
    const bool closes =
        check_at < size && bytes[check_at - 1] == 0x03 && otsc_xor(bytes + 1, check_at) == 0;
    return closes ? with_line_end(bytes, size, check_at + 1) : 0;
}

static size_t lg_size(const uint8_t *bytes, size_t size) {
    const size_t reply = MATCH_ANY(bytes, size, "_ $$ OK$", "_ $$ NG");
    if (reply > 0) {
        return with_line_end(bytes, size, through(bytes, size, reply, "x"));
    }
    return rest_of_line(bytes, size, MATCH_ANY(bytes, size, "__ $$ $$", "__ $ $", "__ $$ $\r"));
}

static size_t pjlink_size(const uint8_t *bytes, size_t size) {
    const size_t digest = match(bytes, size, "$$$$$$$$$$$$$$$$$$$$$$$$$$$$$$$$");
    const size_t head = MATCH_ANY(bytes + digest, size - digest, "%1^^^^ ", "%2^^^^ ",
                                  "%1^^^^=", "%2^^^^=", "PJLINK ^");
    return rest_of_line(bytes, size, head > 0 ? digest + head : 0);
}

static size_t iiyama_ascii_size(const uint8_t *bytes, size_t size) {
    return with_line_end(
        bytes, size, MATCH_ANY(bytes, size, ":##S?###", ":##G?###", ":##r?###", "4##+", "4##-"));
}

const otsc_other_protocol *otsc_find_other_protocol(const uint8_t *bytes, size_t size) {
    static const otsc_other_protocol protocols[] = {
        {"iiyama's TE7568MIS protocol", 0, te7568_size}, // before Samsung, which shares its AA
        {"Samsung MDC", 1515, samsung_size},
        {"Hisense's DD FF protocol", 8088, hisense_size},
        {"NEC's protocol", 7142, nec_size},
        {"LG's protocol", 9761, lg_size},
        {"PJLink", 4352, pjlink_size},
        {"iiyama's ASCII protocol for touch panels", 4664, iiyama_ascii_size},
    };
    for (size_t i = 0; i < sizeof protocols / sizeof protocols[0]; i++) {
        const size_t found = protocols[i].message_size(bytes, size);
        if (found > 0 && found <= MESSAGE_MAX) {
            return &protocols[i];
        }
    }
    return NULL;
}

size_t otsc_telnet_size(const uint8_t *bytes, size_t size) {
    enum { LAST_OPTION = 49 };
    size_t end = 0;
    for (size_t step = 1; step > 0 && end < MESSAGE_MAX; end += step) {
        const uint8_t *at = bytes + end;
        const size_t left = size - end;
        step = MATCH_ANY(at, left, "\xFF\xFB?", "\xFF\xFC?", "\xFF\xFD?", "\xFF\xFE?");
        step = step > 0 ? step : through(at, left, match(at, left, "\xFF\xFA?"), "\xFF\xF0");
        step = step > 0 && at[2] <= LAST_OPTION ? step : 0;
    }
    return end;
}
