// Makes names from a connection's ends, and cleans those that come from outside.
#include "session/names.h"

#include <arpa/inet.h>

static void end_text(otsc_text *text, const link_ends *ends, size_t lane, bool with_port) {
    const uint8_t *address = ends->address[lane];
    if (ends->version == ENDPOINT_IP_V6) {
        char host[INET6_ADDRSTRLEN];
        otsc_text_format(text, with_port ? "[%s]" : "%s",
                         inet_ntop(AF_INET6, address, host, sizeof host));
    } else {
        otsc_text_format(text, "%u.%u.%u.%u", address[0], address[1], address[2], address[3]);
    }
    if (with_port) {
        otsc_text_format(text, ":%u", ends->port[lane]);
    }
}

// The size of the printable UTF-8 character at the front, or 0.
static size_t printable_size(const uint8_t *at) {
    static const uint32_t least[] = {[2] = 0xA0, [3] = 0x800, [4] = 0x10000};
    if (*at < 0xC0 || *at >= 0xF8) {
        return otsc_is_printable(*at);
    }
    const size_t size = 2U + (*at >= 0xE0) + (*at >= 0xF0);
    uint32_t point = *at & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        point = point << 6 | (at[i] & 0x3FU);
    }
    const bool is_surrogate = point >= 0xD800 && point <= 0xDFFF;
    const bool turns_text =
        (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
    return point >= least[size] && point <= 0x10FFFF && !is_surrogate && !turns_text ? size : 0;
}

static void clean_text(otsc_text *text, const char *name) {
    enum { LONGEST_STEP = 4 };
    const uint8_t *at = (const uint8_t *)name;
    while (*at != '\0') {
        const size_t size = printable_size(at);
        if (text->length + (size > 0 ? size : LONGEST_STEP) >= text->capacity) {
            return;
        }
        if (size > 0) {
            otsc_text_append(text, (const char *)at, size);
        } else {
            otsc_text_escaped(text, at, 1);
        }
        at += size > 0 ? size : 1;
    }
}

void name_link(const link_info *info, char name[LINK_NAME_MAX], char address[LINK_NAME_MAX]) {
    otsc_text text = otsc_text_over(name, LINK_NAME_MAX);
    if (info->name != NULL) {
        clean_text(&text, info->name);
    } else {
        end_text(&text, &info->ends, 0, true);
        otsc_text_char(&text, '-');
        end_text(&text, &info->ends, 1, true);
    }
    text = otsc_text_over(address, LINK_NAME_MAX);
    if (info->address != NULL) {
        clean_text(&text, info->address);
    } else if (info->ends.version == ENDPOINT_IP_NONE) {
        otsc_text_add(&text, name);
    } else {
        end_text(&text, &info->ends, 1, info->ends.port[1] != OTSC_TCP_PORT);
    }
}
