// Makes names from a connection's ends, and cleans those that come from outside.
#include "session/names.h"

#include "core/base/printable.h"

#include <arpa/inet.h>
#include <string.h>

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
