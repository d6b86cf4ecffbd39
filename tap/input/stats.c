// Words for what an input held besides our traffic.
#include "input/stats.h"

static const struct {
    const char *id;
    const char *noun;
    const char *rest;
} causes[INPUT_SKIP_CAUSES] = {
    [INPUT_SKIP_NOT_TCP] = {"not_tcp", "non-TCP packet", ""},
    [INPUT_SKIP_FRAGMENT] = {"ip_fragment", "IP fragment", ""},
    [INPUT_SKIP_TUNNEL] = {"tunnel", "packet", " in a tunnel"},
    [INPUT_SKIP_LINK_TYPE] = {"link_type", "packet", " of unknown link type "},
    [INPUT_SKIP_CUT] = {"cut_short", "packet", " cut short within the headers"},
    [INPUT_SKIP_MALFORMED] = {"malformed", "packet", " with malformed headers"},
    [INPUT_SKIP_DAMAGED] = {"damaged", "packet", " received with a wrong checksum"},
    [INPUT_SKIP_ENCRYPTED] = {"encrypted", "encrypted Wi-Fi packet", ""},
    [INPUT_SKIP_USB] = {"other_usb", "other USB packet", ""},
};

const char *input_skip_id(input_skip cause) { return causes[cause].id; }

static void add_count(otsc_text *text, uint64_t count, const char *noun) {
    otsc_text_number(text, (int64_t)count);
    otsc_text_format(text, " %s%s", noun, count == 1 ? "" : "s");
}

static void add_item(otsc_text *text, size_t start, uint64_t count, const char *noun) {
    otsc_text_add(text, text->length > start ? ", " : "");
    add_count(text, count, noun);
}

static void add_foreign(const input_stats *stats, otsc_text *text) {
    const uint16_t *ports = stats->foreign_ports;
    add_count(text, stats->foreign_connections, "TCP connection");
    otsc_text_add(text, " of other protocols (");
    add_count(text, stats->foreign_bytes, "byte");
    otsc_text_add(text, ports[1] != 0 ? ", ports" : ", port");
    for (size_t i = 0; i < INPUT_FOREIGN_PORTS_MAX && (i == 0 || ports[i] != 0); i++) {
        otsc_text_format(text, " %u", (unsigned)ports[i]);
    }
    otsc_text_add(text, ports[INPUT_FOREIGN_PORTS_MAX - 1] != 0 ? " ...)" : ")");
}

void input_describe_set_aside(const input_stats *stats, otsc_text *text) {
    const size_t start = text->length;
    if (stats->foreign_connections > 0) {
        add_foreign(stats, text);
    }
    for (size_t cause = 0; cause < INPUT_SKIP_CAUSES; cause++) {
        if (stats->skipped[cause] == 0) {
            continue;
        }
        add_item(text, start, stats->skipped[cause], causes[cause].noun);
        otsc_text_add(text, causes[cause].rest);
        if (cause == INPUT_SKIP_LINK_TYPE) {
            otsc_text_number(text, stats->unknown_link_type);
        }
    }
    if (stats->dropped > 0) {
        add_item(text, start, stats->dropped, "packet");
        otsc_text_add(text, " dropped by the kernel");
    }
}
