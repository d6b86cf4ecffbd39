// The ways in from TCP: port 5000, the port preference and Decode As, and the heuristic.
#include "tcp.h"

#include "connection.h"
#include "render.h"

#include <epan/conversation.h>
#include <epan/proto_data.h>

#define PORT_TABLE "tcp.port"

static dissector_table_t ports;
static dissector_handle_t forced_handle; // shows every byte
static dissector_handle_t shared_handle; // shows our connections and passes on the rest
static dissector_handle_t former_handle; // had our port before us: GSM IPA

static otsc_port_claim claim_of(uint32_t port) {
    dissector_handle_t handle = dissector_get_uint_handle(ports, port);
    if (handle == forced_handle) {
        return OTSC_PORT_FORCED;
    }
    return handle == shared_handle ? OTSC_PORT_SHARED : OTSC_PORT_OTHER;
}

static connection *connection_in(const conversation_t *conversation) {
    return conversation != NULL ? conversation_get_proto_data(conversation, proto_otsc) : NULL;
}

static connection *add_connection(conversation_t *conversation, packet_info *pinfo,
                                  uint16_t flags) {
    const otsc_port_claim claims[] = {claim_of(pinfo->srcport), claim_of(pinfo->destport)};
    connection *added = connection_new(pinfo, flags, claims);
    conversation_add_proto_data(conversation, proto_otsc, added);
    return added;
}

// Once a connection proves to be ours, later passes bring us its earlier packets too.
static void take(conversation_t *conversation, connection *self, packet_info *pinfo, tvbuff_t *tvb,
                 const tcp_piece *piece, uint32_t key) {
    bool was_ours = self->gate.verdict == OTSC_OURS;
    connection_take(self, pinfo, tvb, piece, key);
    if (!was_ours && self->gate.verdict == OTSC_OURS) {
        conversation_set_dissector_from_frame_number(conversation, self->gate.first_packet,
                                                     forced_handle);
    }
}

// Not the sequence number: after a second SYN-ACK, TCP counts differently from pass to pass.
static uint32_t key_of(tvbuff_t *payload) { return (uint32_t)tvb_raw_offset(payload); }

// What TCP hands over, in the numbers of the wire. With out-of-order reassembly on, it may begin
// before this packet's own bytes or end after them.
static tcp_piece piece_of(half *sides, uint8_t side, tvbuff_t *tvb, packet_info *pinfo,
                          const struct tcpinfo *info) {
    tcp_piece header;
    if (tcp_header_find(get_data_source_tvb(pinfo->data_src->data), pinfo, &header)) {
        sides[side].shift = header.seq + header.size + header.missing - info->nxtseq;
        if ((header.flags & TH_ACK) != 0) {
            sides[side ^ 1U].shift = header.ack - info->lastackseq;
        }
    }
    uint32_t size = tvb_captured_length(tvb);
    uint32_t whole = MAX(tvb_reported_length(tvb), size);
    bool is_last = info->seq + whole == info->nxtseq;
    return (tcp_piece){.seq = info->seq + sides[side].shift,
                       .ack = info->lastackseq + sides[side ^ 1U].shift,
                       .flags = is_last ? info->flags : info->flags & (uint16_t)~TH_FIN,
                       .size = size,
                       .missing = whole - size};
}

static const tvbuff_t *last_offered(packet_info *pinfo) {
    return p_get_proto_data(pinfo->pool, pinfo, proto_otsc, PACKET_KEY_OFFERED);
}

// On the first pass, gives the payload to its connection. True if that is ours.
static bool offer(tvbuff_t *tvb, packet_info *pinfo, const struct tcpinfo *info) {
    if (PINFO_FD_VISITED(pinfo) || pinfo->flags.in_error_pkt || info == NULL) {
        return false;
    }
    conversation_t *conversation = find_or_create_conversation(pinfo);
    connection *self = connection_in(conversation);
    if (self == NULL) {
        self = add_connection(conversation, pinfo, info->flags);
    }
    if (self->gate.verdict == OTSC_FOREIGN) {
        return false;
    }
    if (last_offered(pinfo) != tvb) { // the port and the heuristic may both bring it
        p_add_proto_data(pinfo->pool, pinfo, proto_otsc, PACKET_KEY_OFFERED, tvb);
        uint8_t side = connection_side(self, pinfo);
        const tcp_piece piece = piece_of(self->sides, side, tvb, pinfo, info);
        take(conversation, self, pinfo, tvb, &piece, key_of(tvb));
    }
    return self->gate.verdict == OTSC_OURS;
}

static int dissect_forced(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data) {
    if (pinfo->flags.in_error_pkt || data == NULL) {
        return 0;
    }
    offer(tvb, pinfo, data);
    render_segment(history_find_segment(pinfo, key_of(tvb)), tvb, pinfo, tree);
    return (int)tvb_captured_length(tvb);
}

static int dissect_shared(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data) {
    bool enabled = proto_is_protocol_enabled(find_protocol_by_id(proto_otsc));
    dissector_handle_t taker = enabled && offer(tvb, pinfo, data) ? forced_handle : former_handle;
    return taker != NULL ? call_dissector_only(taker, tvb, pinfo, tree, data) : 0;
}

static heuristic_verdict dissect_heuristically(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                                               void *data) {
    return offer(tvb, pinfo, data) && dissect_forced(tvb, pinfo, tree, data) > 0;
}

// A call on the ports of an earlier connection ends that one.
static connection *connection_for_call(conversation_t *conversation, packet_info *pinfo,
                                       const tcp_piece *piece) {
    connection *self = connection_in(conversation);
    if (self == NULL) {
        self =
            connection_in(find_conversation(pinfo->num - 1, &pinfo->src, &pinfo->dst,
                                            CONVERSATION_TCP, pinfo->srcport, pinfo->destport, 0));
    } else if (self->phase != PHASE_CLOSED) {
        return self;
    }
    if (self != NULL) {
        gate_close(&self->gate, pinfo);
    }
    return add_connection(conversation, pinfo, piece->flags);
}

static void take_news(tvbuff_t *tvb, packet_info *pinfo) {
    conversation_t *conversation = find_conversation_pinfo(pinfo, 0);
    tcp_piece piece;
    if (conversation == NULL || !tcp_header_find(tvb, pinfo, &piece)) {
        return;
    }
    connection *self = connection_in(conversation);
    if ((piece.flags & TH_SYN) != 0) {
        piece.seq++;
        self = connection_for_call(conversation, pinfo, &piece);
    }
    if (self == NULL || self->gate.verdict > OTSC_OURS) {
        return;
    }
    if (piece.size > 0 && (piece.flags & TH_RST) == 0) {
        if (self->gate.verdict != OTSC_OURS && !gate_expects_display(&self->gate)) {
            gate_turn_away(&self->gate); // another dissector has taken the bytes
            return;
        }
        if (connection_is_early(self, connection_side(self, pinfo), &piece)) {
            return; // TCP reassembles out-of-order segments, and will bring it in its turn
        }
    }
    take(conversation, self, pinfo, tvb, &piece, KEY_OF_NEWS);
}

bool tcp_after_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    if (!PINFO_FD_VISITED(pinfo)) {
        connection_expire_calls(pinfo);
        if (pinfo->ptype == PT_TCP && last_offered(pinfo) == NULL) {
            take_news(tvb, pinfo);
        }
    }
    return pinfo->ptype == PT_TCP &&
           render_segment(history_find_segment(pinfo, KEY_OF_NEWS), tvb, pinfo, tree);
}

void tcp_register(void) {
    forced_handle = register_dissector(PROTOCOL_FILTER_NAME ".tcp", dissect_forced, proto_otsc);
    gate_register();
    connection_register();
    // A protocol in name only is no layer, so what it passes on shows no trace of it. As TCP's and
    // not ours, it goes on doing so when the user disables OTSC.
    int shared = proto_register_protocol_in_name_only(
        "OTSC or GSM IPA, by the content", "OTSC or GSM IPA", PROTOCOL_FILTER_NAME "_or_ipa",
        proto_get_id_by_filter_name("tcp"), FT_PROTOCOL);
    shared_handle = create_dissector_handle(dissect_shared, shared);
}

void tcp_handoff(void) {
    ports = find_dissector_table(PORT_TABLE);
    former_handle = dissector_get_uint_handle(ports, OTSC_TCP_PORT);
    dissector_add_uint(PORT_TABLE, OTSC_TCP_PORT, shared_handle);
    dissector_add_uint_range_with_preference(PORT_TABLE, "", forced_handle);
    heur_dissector_add("tcp", dissect_heuristically, "OTSC over TCP", PROTOCOL_FILTER_NAME "_tcp",
                       proto_otsc, HEURISTIC_ENABLE);
}
