// The ways in without TCP: recordings and other exported PDUs, the USER link types, and RTAC.
#include "serial.h"

#include "analysis.h"
#include "recorded.h"
#include "render.h"

#include <epan/to_str.h>
#include <wiretap/wtap.h>

#include <string.h>

enum {
    RTAC_HEADER_SIZE = 12,
    RTAC_EVENT_OFFSET = 8,
    RTAC_RX_START = 2,
    RTAC_RX_END = 4,
    RTAC_FRAMING_ERROR = 7,
    RTAC_PARITY_ERROR = 8,
};

typedef struct {
    channel *bytes;
    uint8_t last_lane;
} line;

static wmem_map_t *lines; // by name

static const char *interface_name(packet_info *pinfo) {
    const wtap_rec *rec = pinfo->rec;
    bool numbered = (rec->presence_flags & WTAP_HAS_INTERFACE_ID) != 0;
    uint32_t number = numbered ? rec->rec_header.packet_header.interface_id : 0;
    const char *name = numbered ? compat_interface_name(pinfo, number) : NULL;
    if (name == NULL || strcmp(name, "unknown") == 0) {
        return wmem_strdup_printf(pinfo->pool, "serial%u", number);
    }
    return format_text(pinfo->pool, (const void *)name, strlen(name));
}

// Each interface is one line, as is each pair of ends where the packet names them.
static line *line_of(packet_info *pinfo, uint8_t *lane) {
    const char *name = interface_name(pinfo);
    bool has_ends = pinfo->src.type == AT_IPv4 || pinfo->src.type == AT_IPv6;
    if (has_ends) {
        int order = cmp_address(&pinfo->src, &pinfo->dst);
        *lane = order != 0 ? order > 0 : pinfo->srcport > pinfo->destport;
        const char *from = wmem_strdup_printf(
            pinfo->pool, "%s:%u", address_to_str(pinfo->pool, &pinfo->src), pinfo->srcport);
        const char *to = wmem_strdup_printf(
            pinfo->pool, "%s:%u", address_to_str(pinfo->pool, &pinfo->dst), pinfo->destport);
        name = wmem_strdup_printf(pinfo->pool, "%s-%s", *lane ? to : from, *lane ? from : to);
    }
    line *found = wmem_map_lookup(lines, name);
    if (found == NULL) {
        int link_type = pinfo->rec->rec_header.packet_header.pkt_encap;
        const otsc_link_traits traits = {.serial = link_type != WTAP_ENCAP_WIRESHARK_UPPER_PDU};
        found = wmem_new0(wmem_file_scope(), line);
        found->bytes = analysis_open(name, &traits);
        wmem_map_insert(lines, wmem_strdup(wmem_file_scope(), name), found);
    }
    return found;
}

// Bytes with a line error belong to the lane that was heard last.
static void take(tvbuff_t *tvb, packet_info *pinfo, uint8_t lane, otsc_chunk_kind kind) {
    line *self = line_of(pinfo, &lane);
    lane = self->last_lane = kind == OTSC_CHUNK_BAD_BYTES ? self->last_lane : lane;
    segment *place = history_add_segment(pinfo, 0);
    otsc_stamp stamp = analysis_stamp(pinfo);
    size_t size = tvb_captured_length(tvb);
    if (size > 0) {
        const otsc_chunk bytes = {kind, lane, stamp, tvb_get_ptr(tvb, 0, (int)size), size};
        analysis_feed(self->bytes, pinfo, place, &bytes);
    }
    if (tvb_reported_length(tvb) > size) {
        const otsc_chunk gap = {OTSC_CHUNK_GAP, lane, stamp, NULL, tvb_reported_length(tvb) - size};
        analysis_feed(self->bytes, pinfo, place, &gap);
    }
    analysis_preview(self->bytes, lane);
}

static void name_end(address *end, const char *name) {
    set_address(end, AT_STRINGZ, (int)strlen(name) + 1, name);
}

// A serial line has no addresses, so the Source and Destination columns tell the roles.
static void name_ends(packet_info *pinfo, const segment *place) {
    if (place == NULL || place->entries == NULL || pinfo->src.type != AT_NONE) {
        return;
    }
    const otsc_record record = history_record(place->entries);
    if (record.type != OTSC_RECORD_EVENT && record.direction != OTSC_NO_DIRECTION) {
        bool from_controller = record.direction == OTSC_COMMAND;
        name_end(from_controller ? &pinfo->src : &pinfo->dst, "Controller");
        name_end(from_controller ? &pinfo->dst : &pinfo->src, "Display");
    }
}

static int show(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    const segment *place = history_find_segment(pinfo, 0);
    name_ends(pinfo, place);
    render_segment(place, tvb, pinfo, tree);
    return MAX((int)tvb_captured_length(tvb), 1); // an event has no bytes, but 0 would disown it
}

static int dissect_serial(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data) {
    (void)data;
    if (!recorded_take(tvb, pinfo, tree) && !PINFO_FD_VISITED(pinfo)) {
        take(tvb, pinfo, pinfo->p2p_dir == P2P_DIR_RECV, OTSC_CHUNK_BYTES);
    }
    return show(tvb, pinfo, tree);
}

// Wireshark hands over only the data; what kind it is stands in the header before it.
static int dissect_rtac(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data) {
    (void)data;
    if (!PINFO_FD_VISITED(pinfo)) {
        int header = tvb_raw_offset(tvb) - RTAC_HEADER_SIZE;
        uint8_t event = *tvb_get_ptr(tvb_get_ds_tvb(tvb), header + RTAC_EVENT_OFFSET, 1);
        bool garbled = event == RTAC_FRAMING_ERROR || event == RTAC_PARITY_ERROR;
        take(tvb, pinfo, event == RTAC_RX_START || event == RTAC_RX_END,
             garbled ? OTSC_CHUNK_BAD_BYTES : OTSC_CHUNK_BYTES);
    }
    return show(tvb, pinfo, tree);
}

void serial_register(void) {
    lines = wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_str_hash, g_str_equal);
    recorded_register();
    register_dissector(PROTOCOL_FILTER_NAME, dissect_serial, proto_otsc);
}

void serial_handoff(void) {
    dissector_add_for_decode_as("rtacser.data", create_dissector_handle(dissect_rtac, proto_otsc));
}
