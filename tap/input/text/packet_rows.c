// Finds a row's link and lane by its addresses.
#include "input/text/packet_rows.h"

#include <stdio.h>

#include "input/text/run.h"
#include "input/text/scan.h"
#include "input/text/signs.h"

// As for a capture, the controller's end comes first.
static void name_link_to(const packet_row *row, size_t display, char name[LINK_NAME_MAX]) {
    const size_t other = display ^ 1U;
    snprintf(name, LINK_NAME_MAX, "%.64s%s%.5s-%.64s%s%.5s", row->hosts[other],
             *row->ports[other] != '\0' ? ":" : "", row->ports[other], row->hosts[display],
             *row->ports[display] != '\0' ? ":" : "", row->ports[display]);
}

static bool is_our_port(const char *port) {
    return strlen(port) == 4 && digits_value(port, 4, 10) == OTSC_TCP_PORT;
}

// Which end of a new link is the display; SIZE_MAX if nothing shows that the link is ours.
static size_t find_display(const packet_row *row, notation *values) {
    uint8_t bytes[2 * OTSC_FRAME_MAX];
    const token *stop = NULL;
    tokens_split(&values->list, row->payload, true);
    const size_t size =
        run_bytes(run_from(values->list.tokens), NUMBER_BASE_HEX, bytes, sizeof bytes, &stop);
    if (size == 0) {
        return SIZE_MAX;
    }
    const bool is_open = otsc_is_open_frame(bytes, size);
    const bool on_our_port = is_our_port(row->ports[0]) || is_our_port(row->ports[1]);
    if (!is_open && (on_our_port ? otsc_begins_foreign(bytes, size)
                                 : otsc_strongest_sign(bytes, size) == OTSC_SIGN_NOTHING)) {
        return SIZE_MAX;
    }
    if (on_our_port) {
        return is_our_port(row->ports[1]);
    }
    return (is_open ? otsc_header_kind(bytes[0]) : first_direction(bytes, size)) != OTSC_REPLY;
}

static bool enter_link(const packet_row *row, notation *values, transcript *to) {
    char name[LINK_NAME_MAX];
    size_t display = 1;
    name_link_to(row, display, name);
    if (!transcript_has_peer(to, name)) {
        name_link_to(row, display = 0, name);
    }
    if (!transcript_has_peer(to, name)) {
        display = find_display(row, values);
        if (display == SIZE_MAX) {
            return false;
        }
        name_link_to(row, display, name);
    }
    transcript_set_peer(to, name, row->hosts[display]);
    to->info.traits.lane0 = OTSC_COMMAND;
    to->lane = display == 0;
    return true;
}

bool packet_row_take(const packet_row *row, notation *values, transcript *to) {
    if (!enter_link(row, values, to)) {
        return *row->payload == '\0';
    }
    to->base = to->in->options.base == NUMBER_BASE_AUTO ? NUMBER_BASE_HEX : to->base;
    if (*row->error != '\0') {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet, "the row is skipped: %s",
                       row->error);
    } else if (*row->payload == '\0') {
        transcript_hear_lane(to);
    } else if (strstr(row->info, "Retransmission]") != NULL ||
               strstr(row->info, "[TCP Keep-Alive]") != NULL) {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "the row is skipped: Wireshark says that TCP sent these bytes before");
    } else {
        if (strstr(row->info, "segment not captured]") != NULL) {
            transcript_add(to, OTSC_CHUNK_GAP, NULL, 0);
        }
        notation_field(values, to, OTSC_CHUNK_BYTES, row->payload);
    }
    return true;
}
