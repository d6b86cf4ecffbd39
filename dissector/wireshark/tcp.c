// The ways in from TCP: port 5000, the port preference and Decode As, and the heuristic.
//
// The core frames the stream itself, so Wireshark's desegmentation is never asked for.
#include "tcp.h"

#include "analysis.h"
#include "render.h"
#include "tcp_header.h"

#include "stream/tcp/table.h"

#include <epan/conversation.h>
#include <epan/dissectors/packet-tcp.h>

#include <string.h>

#define PORT_TABLE "tcp.port"

// The key of the segment that holds what a packet brings when TCP calls no dissector for it.
#define KEY_OF_NEWS UINT32_C(0x80000000)

typedef struct {
    conversation_t *conversation;
    uint32_t shift[OTSC_LANES]; // from Wireshark's relative numbers to those on the wire
    uint32_t first_packet;      // that may be ours
    tcp_verdict verdict;
} conversation_state;

static tcp_table *connections;
static dissector_table_t ports;
static dissector_handle_t forced_handle; // shows every byte
static dissector_handle_t shared_handle; // shows our connections and passes on the rest
static dissector_handle_t former_handle; // had our port before us: GSM IPA

static port_claim claim_of(void *context, uint16_t port) {
    (void)context;
    dissector_handle_t handle = dissector_get_uint_handle(ports, port);
    if (handle == forced_handle) {
        return PORT_FORCED;
    }
    return handle == shared_handle ? PORT_SHARED : PORT_OTHER;
}

// Wireshark shows the other protocols itself.
static void ignore_note(void *context, tcp_note what, uint64_t number, uint16_t port) {
    (void)context, (void)what, (void)number, (void)port;
}

static void pass_time(packet_info *pinfo) {
    connections = connections != NULL ? connections : tcp_table_new(&analysis_host);
    tcp_table_advance(connections, analysis_enter(pinfo, NULL).time_ns);
}

static link_ends ends_of(const packet_info *pinfo) {
    link_ends ends = {.version = pinfo->src.type == AT_IPv4 ? ENDPOINT_IP_V4 : ENDPOINT_IP_V6,
                      .port = {(uint16_t)pinfo->srcport, (uint16_t)pinfo->destport}};
    const address *hosts[] = {&pinfo->src, &pinfo->dst};
    for (size_t side = 0; side < OTSC_LANES && hosts[side]->len > 0; side++) {
        memcpy(ends.address[side], hosts[side]->data,
               MIN((size_t)hosts[side]->len, sizeof ends.address[side]));
    }
    return ends;
}

static conversation_state *state_of(conversation_t *conversation) {
    conversation_state *state = conversation_get_proto_data(conversation, proto_otsc);
    if (state == NULL) {
        state = wmem_new0(wmem_file_scope(), conversation_state);
        state->conversation = conversation;
        conversation_add_proto_data(conversation, proto_otsc, state);
    }
    return state;
}

// Our own table finds it faster than Wireshark's, and TCP marks the conversation that it is in.
static conversation_state *present_state(packet_info *pinfo, const link_ends *ends) {
    void **kept = tcp_table_owner(connections, ends);
    conversation_state *state = kept != NULL ? *kept : NULL;
    if (state == NULL || state->conversation->last_frame != pinfo->num) {
        state = state_of(find_or_create_conversation(pinfo));
    }
    if (kept != NULL) {
        *kept = state;
    }
    return state;
}

// Files what comes of the piece under `key`. Its bytes start at `position` in their buffer.
static void take(conversation_state *state, packet_info *pinfo, const link_ends *ends,
                 tcp_segment *piece, uint32_t position, uint32_t key) {
    segment *place = history_draft_segment(pinfo, key, position + piece->size);
    // What the table may hold back comes out with a later packet.
    const bool may_be_held = piece->size > 0 || (piece->flags & TCP_SYN) != 0;
    piece->stamp = analysis_enter(pinfo, place);
    const tcp_verdict verdict = tcp_table_take(connections, ends, piece);
    analysis_leave();
    if (verdict == TCP_UNDECIDED || (verdict == TCP_OURS && may_be_held) ||
        place->entries != NULL) {
        history_keep_segment(place);
    }
    if (state->first_packet == 0 || state->verdict > TCP_OURS) {
        state->first_packet = pinfo->num;
    }
    // Once a connection proves to be ours, later passes bring us its earlier packets too.
    if (verdict == TCP_OURS && state->verdict != TCP_OURS) {
        conversation_set_dissector_from_frame_number(state->conversation, state->first_packet,
                                                     forced_handle);
    }
    state->verdict = verdict;
}

// Not the sequence number: after a second SYN-ACK, TCP counts differently from pass to pass.
static uint32_t key_of(tvbuff_t *payload) { return (uint32_t)tvb_raw_offset(payload); }

// What TCP hands over, in the numbers of the wire. With out-of-order reassembly on, it may begin
// before this packet's own bytes or end after them.
static tcp_segment piece_of(uint32_t shift[OTSC_LANES], tvbuff_t *tvb, packet_info *pinfo,
                            const struct tcpinfo *info) {
    const int order = cmp_address(&pinfo->src, &pinfo->dst);
    const size_t side = order != 0 ? order > 0 : pinfo->srcport > pinfo->destport;
    tcp_segment header = {0};
    uint32_t position = 0;
    if (tcp_header_find(pinfo, tvb, &header, &position) != NULL) {
        shift[side] = header.seq + header.size + header.missing - info->nxtseq;
        if ((header.flags & TCP_ACK) != 0) {
            shift[side ^ 1U] = header.ack - info->lastackseq;
        }
    }
    uint32_t size = tvb_captured_length(tvb);
    uint32_t whole = MAX(tvb_reported_length(tvb), size);
    bool is_last = info->seq + whole == info->nxtseq;
    return (tcp_segment){.bytes = compat_bytes(tvb, 0),
                         .size = size,
                         .header = header.header,
                         .header_size = header.header_size,
                         .missing = whole - size,
                         .seq = info->seq + shift[side] - ((info->flags & TCP_SYN) != 0),
                         .ack = info->lastackseq + shift[side ^ 1U],
                         .flags = (uint8_t)(is_last ? info->flags : info->flags & ~TCP_FIN)};
}

// On the first pass, gives the payload to its connection. True if that is ours.
static bool offer(tvbuff_t *tvb, packet_info *pinfo, const struct tcpinfo *info) {
    if (PINFO_FD_VISITED(pinfo) || pinfo->flags.in_error_pkt || info == NULL) {
        return false;
    }
    pass_time(pinfo);
    const link_ends ends = ends_of(pinfo);
    conversation_state *state = present_state(pinfo, &ends);
    // The port and the heuristic may both bring it.
    if (state->verdict != TCP_FOREIGN && this_packet.offered != tvb) {
        this_packet.offered = tvb;
        tcp_segment piece = piece_of(state->shift, tvb, pinfo, info);
        take(state, pinfo, &ends, &piece, 0, key_of(tvb));
    }
    return state->verdict == TCP_OURS;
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

// Bytes that TCP did not bring us were taken by another dissector, or are sent again, or wait for
// TCP's own reassembly, which will bring them in their turn.
static void take_news(packet_info *pinfo) {
    conversation_t *conversation = find_conversation_pinfo(pinfo, 0);
    const link_ends ends = ends_of(pinfo);
    tcp_segment piece;
    uint32_t position = 0;
    if (conversation != NULL && tcp_header_find(pinfo, NULL, &piece, &position) != NULL &&
        (piece.size == 0 || (piece.flags & (TCP_SYN | TCP_RST)) != 0 ||
         tcp_table_wants(connections, &ends, &piece))) {
        take(state_of(conversation), pinfo, &ends, &piece, position, KEY_OF_NEWS);
    }
}

bool tcp_after_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    if (!PINFO_FD_VISITED(pinfo)) {
        pass_time(pinfo);
        if (pinfo->ptype == PT_TCP && this_packet.offered == NULL) {
            take_news(pinfo);
        }
        analysis_host.sink.advance(NULL, analysis_enter(pinfo, NULL));
    }
    const segment *news = pinfo->ptype == PT_TCP ? history_find_segment(pinfo, KEY_OF_NEWS) : NULL;
    tcp_segment piece;
    uint32_t position = 0;
    tvbuff_t *holder =
        news != NULL && news->size > 0 ? tcp_header_find(pinfo, NULL, &piece, &position) : NULL;
    return render_segment(news, holder != NULL ? holder : tvb, pinfo, tree);
}

void tcp_register(void) {
    forced_handle = register_dissector(PROTOCOL_FILTER_NAME ".tcp", dissect_forced, proto_otsc);
    analysis_host.claim_of = claim_of;
    analysis_host.note = ignore_note;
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

void tcp_end(void) { g_clear_pointer(&connections, tcp_table_free); }
