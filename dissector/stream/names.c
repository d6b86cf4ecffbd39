// Makes names from a connection's ends, and cleans those that come from outside.
#include "stream/names.h"

#include "core/base/printable.h"
#include "stream/bytes.h"

#include <stdio.h>
#include <string.h>

// By hand, because some clients connect anew for each command.
static void ipv4_text(otsc_text *text, const uint8_t *address) {
    char chars[sizeof "255.255.255.255"];
    size_t first = sizeof chars;
    for (size_t i = 4; i-- > 0; chars[--first] = '.') {
        unsigned rest = address[i];
        do {
            chars[--first] = (char)('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
    }
    otsc_text_append(text, chars + first + 1, sizeof chars - first - 1);
}

// RFC 5952: the first of the longest runs of zero groups becomes "::".
static void ipv6_text(otsc_text *text, const uint8_t *address) {
    enum { GROUPS = 8 };
    size_t zeros_at = GROUPS;
    size_t zeros = 1;
    for (size_t i = 0, run = 0; i < GROUPS; i++) {
        run = big16(address + 2 * i) == 0 ? run + 1 : 0;
        if (run > zeros) {
            zeros = run;
            zeros_at = i + 1 - run;
        }
    }
    if (zeros_at == 0 && (zeros == 6 || (zeros == 5 && big16(address + 10) == 0xFFFF))) {
        otsc_text_add(text, zeros == 5 ? "::ffff:" : "::");
        ipv4_text(text, address + 12);
        return;
    }
    for (size_t i = 0; i < GROUPS; i++) {
        if (i == zeros_at) {
            otsc_text_add(text, "::");
        } else if (i < zeros_at || i >= zeros_at + zeros) {
            const bool first = i == 0 || i == zeros_at + zeros;
            char group[sizeof ":ffff"];
            snprintf(group, sizeof group, ":%x", (unsigned)big16(address + 2 * i));
            otsc_text_add(text, first ? group + 1 : group);
        }
    }
}

static void end_text(otsc_text *text, const link_ends *ends, size_t lane, bool with_port) {
    if (ends->version == ENDPOINT_IP_V6) {
        otsc_text_add(text, with_port ? "[" : "");
        ipv6_text(text, ends->address[lane]);
        otsc_text_add(text, with_port ? "]" : "");
    } else {
        ipv4_text(text, ends->address[lane]);
    }
    if (with_port) {
        otsc_text_char(text, ':');
        otsc_text_number(text, ends->port[lane]);
    }
}

void name_link(const link_info *info, char name[LINK_NAME_MAX], char address[LINK_NAME_MAX]) {
    otsc_text text = otsc_text_over(name, LINK_NAME_MAX);
    if (info->name != NULL) {
        otsc_text_printable(&text, info->name, strlen(info->name));
    } else {
        end_text(&text, &info->ends, 0, true);
        otsc_text_char(&text, '-');
        end_text(&text, &info->ends, 1, true);
    }
    text = otsc_text_over(address, LINK_NAME_MAX);
    if (info->address != NULL) {
        otsc_text_printable(&text, info->address, strlen(info->address));
    } else if (info->ends.version == ENDPOINT_IP_NONE) {
        otsc_text_add(&text, name);
    } else {
        end_text(&text, &info->ends, 1, info->ends.port[1] != OTSC_TCP_PORT);
    }
}
