// Goes by the label's addresses, names and words, and by the frames that have followed them.
#include "input/text/debug/route.h"

#include <stdio.h>

#include "input/text/signs.h"

// Frames tell which side a label stands for. Only a command that is received too is an echo.
uint8_t route_lane(const taking *now) {
    const layouts *known = now->known;
    const label *place = &now->field->place;
    const uint8_t directions = now->field->known != NULL ? now->field->known->directions : 0;
    const bool is_in = now->side.side == SIDE_IN;
    const bool is_of_display = known->receives_commands && !known->sends_commands;
    if (place->side.side == SIDE_NONE && now->side.side != SIDE_NONE &&
        now->side.strength != WORD_NOUN) {
        return is_in;
    }
    if (place->address_count == 2 && place->addresses[0].kind != ADDRESS_INSTANCE &&
        (place->by_arrow || place->side.side == SIDE_NONE)) { // "display -> controller"
        const uint8_t sender = layouts_peer_directions(known, &place->addresses[is_in]);
        const uint8_t receiver = layouts_peer_directions(known, &place->addresses[!is_in]);
        if ((sender & direction_bit(OTSC_COMMAND)) != 0 &&
            (receiver & direction_bit(OTSC_COMMAND)) == 0) {
            return REPLY_LANE;
        }
    }
    if (is_in && now->side.strength >= WORD_WEAK_VERB &&
        (place->hints & (HINT_FAULT | HINT_TIMEOUT)) == 0 && known->sends_commands) {
        return REPLY_LANE;
    }
    if (directions == direction_bit(OTSC_COMMAND)) {
        return COMMAND_LANE;
    }
    if (now->side.side == SIDE_NONE) { // where one label has both sides, the frames tell them apart
        return known->command_layouts > 0 &&
               (directions != 0 || otsc_header_kind(now->bytes[0]) == OTSC_REPLY);
    }
    return directions == direction_bit(OTSC_REPLY) || is_in != is_of_display;
}

static void name_of(const label_address *address, char name[LINK_NAME_MAX]) {
    snprintf(name, LINK_NAME_MAX, "%s%.*s", address->kind == ADDRESS_DESCRIPTOR ? "fd " : "",
             (int)address->length, address->text);
}

bool route_to_open_link(const label_address *address, transcript *to) {
    char name[LINK_NAME_MAX];
    name_of(address, name);
    const bool is_open = transcript_has_peer(to, name);
    if (is_open) {
        transcript_set_peer(to, name, name);
    }
    return is_open;
}

bool route_to_link(const taking *now) {
    const layouts *known = now->known;
    const label *place =
        now->field->place.address_count > 0 ? &now->field->place : &now->line->whole;
    const label_address *peer = label_peer(place);
    if (now->to->has_port_a_wire) {
        return true;
    }
    const char *display = names_find(&known->names, &now->field->place);
    if (display != NULL && (peer == NULL || peer->kind == ADDRESS_INSTANCE)) {
        if (!now->self->told_of_names && now->to->peer->link != NULL) {
            context_report(now->to->in, INPUT_NOTICE, now->to->stamp.packet,
                           "the log names several displays; the first, \"%s\", is shown as %s",
                           names_first(&known->names), now->to->info.address);
        }
        now->self->told_of_names = true;
        transcript_name_peer(now->to, names_first(&known->names));
        transcript_set_peer(now->to, display, display);
        return true;
    }
    // A reply may name the other end or the other wire, so commands say what the links are.
    const uint8_t commands = known->directions & direction_bit(OTSC_COMMAND);
    for (size_t i = place->address_count; i > 0; i--) {
        const label_address *address = &place->addresses[i - 1];
        const uint8_t directions = layouts_peer_directions(known, address);
        if (address->kind >= peer->kind &&
            (directions == 0 || (directions & commands) == commands) &&
            route_to_open_link(address, now->to)) {
            return true;
        }
    }
    if (peer == NULL) {
        return true;
    }
    const bool is_descriptor = peer->kind == ADDRESS_DESCRIPTOR;
    // A traced program also reads its own files, and those may have frames in them.
    const bool is_ours =
        is_descriptor && now->side.side == SIDE_IN
            ? starts_like_frame(now->bytes, now->size) || otsc_is_open_frame(now->bytes, now->size)
            : layouts_proof_in(now->bytes, now->size) != PROOF_NONE;
    if (!is_ours && (is_descriptor || layouts_peer_directions(known, peer) == 0)) {
        return false;
    }
    if (commands == 0 ||
        (route_lane(now) == COMMAND_LANE &&
         layouts_peer_directions(known, peer) != direction_bit(OTSC_REPLY)) ||
        (layouts_peer_directions(known, peer) & commands) != 0) {
        char name[LINK_NAME_MAX];
        name_of(peer, name);
        transcript_name_peer(now->to, name);
        transcript_set_peer(now->to, name, name);
    }
    return true;
}
