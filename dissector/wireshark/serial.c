// The ways in without TCP: recordings and other exported PDUs, the USER link types, RTAC and USB.
#include "serial.h"

#include "analysis.h"
#include "columns.h"
#include "render.h"

#include "stream/recording.h"
#include "stream/serial.h"

#include <epan/expert.h>
#include <wiretap/wtap.h>

#include <string.h>

static serial_lines *lines;
static wmem_map_t *usb_segments; // by packet number
static expert_field ei_too_new = EI_INIT;
static expert_field ei_damaged = EI_INIT;

// A USB adapter's first bytes are held until they show whether they are ours.
static void feed_in_place(void *context, void *link, const otsc_chunk *chunk) {
    void *present = analysis_host.origin;
    void *earlier = wmem_map_lookup(usb_segments, GUINT_TO_POINTER(chunk->stamp.packet));
    analysis_host.origin = earlier != NULL ? earlier : present;
    analysis_host.sink.feed(context, link, chunk);
    analysis_host.origin = present;
}

// `bytes` is a packet of this link type, and ends with the payload `tvb`.
static void take(uint32_t link_type, tvbuff_t *bytes, tvbuff_t *tvb, packet_info *pinfo) {
    const wtap_rec *rec = pinfo->rec;
    bool numbered = (rec->presence_flags & WTAP_HAS_INTERFACE_ID) != 0;
    uint32_t number = numbered ? rec->rec_header.packet_header.interface_id : 0;
    const char *name = numbered ? compat_interface_name(pinfo, number) : NULL;
    segment *place = history_draft_segment(pinfo, 0, tvb_captured_length(tvb));
    history_keep_segment(place);
    if (usb_is_link_type(link_type)) {
        wmem_map_insert(usb_segments, GUINT_TO_POINTER(pinfo->num), place);
    }
    const packet taken = {.link_type = link_type,
                          .interface = number,
                          .interface_name = g_strcmp0(name, "unknown") != 0 ? name : NULL,
                          .inbound = pinfo->p2p_dir == P2P_DIR_RECV,
                          .stamp = analysis_enter(pinfo, place),
                          .bytes = compat_bytes(bytes, 0),
                          .size = tvb_captured_length(bytes),
                          .wire_size = tvb_reported_length(bytes)};
    if (lines == NULL) {
        chunk_sink sink = analysis_host.sink;
        sink.feed = feed_in_place;
        lines = serial_lines_new(sink, analysis_host.memory);
    }
    serial_lines_take(lines, &taken);
    analysis_leave();
}

// What a packet of one of our recordings says that makes no record.
static void add_recording_note(tvbuff_t *whole, tvbuff_t *tvb, packet_info *pinfo,
                               proto_tree *tree) {
    recorded_packet recorded;
    recording_result result =
        recording_parse(compat_bytes(whole, 0), tvb_captured_length(whole), &recorded);
    if (result == RECORDING_TOO_NEW || result == RECORDING_DAMAGED) {
        bool too_new = result == RECORDING_TOO_NEW;
        columns_add_note(pinfo, too_new ? "Recorded by a later otscope" : "Damaged recording");
        proto_tree_add_expert(tree, pinfo, too_new ? &ei_too_new : &ei_damaged, tvb, 0, 0);
    } else if (result == RECORDING_PARSED && recorded.chunk.kind == OTSC_CHUNK_SETTLE) {
        columns_add_note(pinfo, "Time-out");
    } else if (result == RECORDING_PARSED && recorded.chunk.kind == OTSC_CHUNK_CLOSED) {
        columns_add_note(pinfo, "Connection closed");
    }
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
    bool exported =
        pinfo->rec->rec_header.packet_header.pkt_encap == WTAP_ENCAP_WIRESHARK_UPPER_PDU;
    tvbuff_t *bytes = exported ? tvb_get_ds_tvb(tvb) : tvb;
    if (!PINFO_FD_VISITED(pinfo)) {
        take(exported ? LINK_EXPORTED_PDU : LINK_USER_FIRST, bytes, tvb, pinfo);
    }
    if (exported) {
        add_recording_note(bytes, tvb, pinfo, tree);
    }
    return show(tvb, pinfo, tree);
}

// Wireshark hands over only the data; what kind it is stands in the header before it.
static int dissect_rtac(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data) {
    (void)data;
    if (!PINFO_FD_VISITED(pinfo)) {
        take(LINK_RTAC_SERIAL, tvb_get_ds_tvb(tvb), tvb, pinfo);
    }
    return show(tvb, pinfo, tree);
}

static uint32_t usb_link_type(const wtap_rec *rec) {
    switch (rec->rec_type == REC_TYPE_PACKET ? rec->rec_header.packet_header.pkt_encap : 0) {
    case WTAP_ENCAP_USB_LINUX:
        return LINK_USBMON;
    case WTAP_ENCAP_USB_LINUX_MMAPPED:
        return LINK_USBMON_MAPPED;
    case WTAP_ENCAP_USBPCAP:
        return LINK_USBPCAP;
    default:
        return 0;
    }
}

bool serial_after_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    uint32_t link_type = usb_link_type(pinfo->rec);
    if (link_type != 0 && !PINFO_FD_VISITED(pinfo)) {
        take(link_type, tvb, tvb, pinfo);
    }
    return link_type != 0 && render_segment(history_find_segment(pinfo, 0), tvb, pinfo, tree);
}

void serial_register(void) {
    usb_segments =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_direct_hash, g_direct_equal);
    static ei_register_info items[] = {
        {&ei_too_new,
         {"otsc.recording.too_new", PI_UNDECODED, PI_WARN,
          "A later otscope made this recording; install that version's plugin", EXPFILL}},
        {&ei_damaged,
         {"otsc.recording.damaged", PI_MALFORMED, PI_ERROR,
          "This packet of the recording is damaged", EXPFILL}},
    };
    expert_register_field_array(expert_register_protocol(proto_otsc), items, G_N_ELEMENTS(items));
    register_dissector(PROTOCOL_FILTER_NAME, dissect_serial, proto_otsc);
}

void serial_handoff(void) {
    dissector_add_for_decode_as("rtacser.data", create_dissector_handle(dissect_rtac, proto_otsc));
}

void serial_end(void) { g_clear_pointer(&lines, serial_lines_free); }
