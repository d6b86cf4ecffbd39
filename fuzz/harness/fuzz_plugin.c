// Drives the Wireshark plugin through libwireshark, in this process.
//
// The input is a route, then steps of an action byte, a size byte and that many bytes. Properties:
// no dissector bug and no exception; a packet looks the same whatever was shown before it; and
// where every byte must be shown, each side's bytes come out once and in order.
#include "harness.h"

#include "core/frame/frame.h"
#include "support/mutator.h"
#include "wireshark/protocol.h"

#include <epan/epan_dissect.h>
#include <epan/prefs.h>
#include <wiretap/wtap.h>
#include <wsutil/filesystem.h>
#include <wsutil/privileges.h>
#include <wsutil/wslog.h>

#include <string.h>

enum {
    FORCED_PORT = 4001,
    PACKETS_MAX = 64,
    HEADERS_SIZE = 40,
    PACKET_MAX = HEADERS_SIZE + UINT8_MAX
};
enum { FIN = 1, SYN = 2, RST = 4, PSH = 8, ACK = 16 };

typedef enum { VIA_FORCED_PORT, VIA_OUR_PORT, VIA_HEURISTIC, VIA_PDU, VIA_RECORDING, ROUTES } route;
typedef enum { SEND, SEND_LATER, LOSE, OVERLAP, CUT, CALL, FINISH, RESET, ACTIONS } action;

typedef struct {
    uint8_t bytes[PACKET_MAX];
    wtap_rec rec;
    frame_data frame;
    uint8_t side;
    GString *shown;
} packet;

typedef struct {
    route via;
    packet packets[PACKETS_MAX];
    size_t count;
    int64_t now_ms;
    uint32_t next[2];
    bool lossless;
    GByteArray *sent[2];
    GByteArray *shown[2];
} capture;

#if WIRESHARK_SINCE(4, 6)
#define ws_log_init(name, on_error) ws_log_init(on_error)
#define configuration_init(program, space) configuration_init(program)
#define proto_item_fill_label(field, label) proto_item_fill_label(field, label, NULL)
#endif

// Stands in for libwsutil's. Wireshark reads megabytes of vendor and service names for each new
// capture, and none of them is needed here.
char *get_datafile_path(const char *filename) {
    return g_build_filename("/nonexistent", filename, NULL);
}

// Other protocols are not ours to fuzz.
static void keep_only_our_layers(void) {
    static const char *const kept[] = {"frame", "raw", "ip", "tcp", "exported_pdu", "otsc", NULL};
    void *cookie = NULL;
    for (int id = proto_get_first_protocol(&cookie); id != -1;
         id = proto_get_next_protocol(&cookie)) {
        if (proto_can_toggle_protocol(id) && !proto_is_pino(find_protocol_by_id(id)) &&
            !g_strv_contains(kept, proto_get_protocol_filter_name(id))) {
            proto_set_decoding(id, FALSE);
        }
    }
}

static void start_wireshark(void) {
    g_setenv("WIRESHARK_CONFIG_DIR", "/nonexistent", TRUE);
    g_setenv("WIRESHARK_ABORT_ON_DISSECTOR_BUG", "1", TRUE);
    g_setenv("WIRESHARK_DEBUG_WMEM_OVERRIDE", "simple", TRUE); // so that ASan sees each block
    ws_log_init("fuzz_plugin", NULL);
    init_process_policies();
    g_free(configuration_init("fuzz_plugin", NULL));
    wtap_init(FALSE);
    plugin_register();
    REQUIRE(epan_init(NULL, NULL, FALSE));
    epan_load_settings();
    keep_only_our_layers();
    dissector_change_uint("tcp.port", FORCED_PORT, find_dissector("otsc.tcp"));
}

static void put(uint8_t *at, uint32_t number, size_t size) {
    for (size_t i = 0; i < size; i++) {
        at[i] = (uint8_t)(number >> (8 * (size - 1 - i)));
    }
}

static size_t write_tcp(uint8_t *out, const capture *self, uint8_t side, uint8_t flags,
                        size_t size) {
    static const uint16_t ports[] = {FORCED_PORT, OTSC_TCP_PORT, 4999};
    memcpy(out, (const uint8_t[]){0x45, 0, 0, 0, 0, 0, 0x40, 0, 64, 6}, 10);
    put(out + 2, (uint32_t)(HEADERS_SIZE + size), 2);
    put(out + (side == 0 ? 12 : 16), 0xC0000201, 4);
    put(out + (side == 0 ? 16 : 12), 0xC0000207, 4);
    put(out + (side == 0 ? 20 : 22), 40001, 2);
    put(out + (side == 0 ? 22 : 20), ports[self->via], 2);
    put(out + 24, self->next[side], 4);
    put(out + 28, self->next[side ^ 1U], 4);
    memcpy(out + 32, (const uint8_t[]){0x50, flags, 0xFF, 0xFF}, 4);
    return HEADERS_SIZE;
}

static size_t write_tags(uint8_t *out, uint8_t side) {
    const uint8_t tags[] = {0, 12, 0, 4, 'o', 't',  's', 'c', 0, 35,
                            0, 4,  0, 0, 0,   side, 0,   0,   0, 0};
    memcpy(out, tags, sizeof tags);
    return sizeof tags;
}

static void add_packet(capture *self, action what, uint8_t side, const uint8_t *bytes,
                       size_t size) {
    static const uint8_t flags[ACTIONS] = {[CALL] = SYN, [FINISH] = FIN, [RESET] = RST};
    packet *added = &self->packets[self->count++];
    size_t at = 0;
    if (self->via < VIA_PDU) {
        uint8_t usual = what == CALL && side == 0 ? 0 : ACK | PSH;
        at = write_tcp(added->bytes, self, side, flags[what] | usual, size);
    } else if (self->via == VIA_PDU) {
        at = write_tags(added->bytes, side);
    }
    for (size_t i = 0; i < size; i++) {
        added->bytes[at + i] = bytes[i];
    }
    added->side = side;
    added->rec.rec_type = REC_TYPE_PACKET;
    added->rec.presence_flags = WTAP_HAS_TS | WTAP_HAS_CAP_LEN;
    added->rec.ts = (nstime_t){self->now_ms / 1000, (int)(self->now_ms % 1000) * 1000000};
    added->rec.rec_header.packet_header = (wtap_packet_header){
        .caplen = (guint32)(at + (what == CUT && at > 0 ? size / 2 : size)),
        .len = (guint32)(at + size),
        .pkt_encap = self->via < VIA_PDU ? WTAP_ENCAP_RAW_IP : WTAP_ENCAP_WIRESHARK_UPPER_PDU};
    frame_data_init(&added->frame, (guint32)self->count, &added->rec, 0, 0);
}

static void take_step(capture *self, uint8_t code, const uint8_t *bytes, size_t size) {
    uint8_t side = code & 1U;
    action what = (code >> 1U) % ACTIONS;
    self->now_ms += what == SEND_LATER ? 100 * (code >> 4U) + 600 : 5;
    self->next[side] -= what == OVERLAP ? code >> 4U : 0;
    const bool may_be_telnet = self->via != VIA_PDU && size > 0 && bytes[0] == 0xFF;
    self->lossless &= what <= SEND_LATER && !may_be_telnet;
    if (what != LOSE) {
        add_packet(self, what, side, bytes, size);
    }
    self->next[side] += (uint32_t)size + (what == CALL || what == FINISH);
    g_byte_array_append(self->sent[side], bytes, (guint)size);
}

typedef struct {
    GString *labels;
    GByteArray *bytes;
} sight;

// NOLINTNEXTLINE(misc-no-recursion): as deep as the tree
static void look(proto_node *node, gpointer context) {
    const sight *seen = context;
    field_info *field = PNODE_FINFO(node);
    const char *name = field->hfinfo->abbrev;
    if (g_str_has_prefix(name, "otsc")) {
        char label[ITEM_LABEL_LENGTH];
        proto_item_fill_label(field, label);
        g_string_append_printf(seen->labels, "%d+%d %s\n", field->start, field->length, label);
    }
    if (strcmp(name, "otsc.bytes") == 0 && seen->bytes != NULL) {
        g_byte_array_append(seen->bytes, tvb_get_ptr(field->ds_tvb, field->start, field->length),
                            (guint)field->length);
    }
    if (g_str_has_prefix(name, "_ws.") && field->rep != NULL) { // Wireshark's word on an exception
        REQUIRE(strstr(field->rep->representation, "Packet: OTSC]") == NULL);
    }
    proto_tree_children_foreach(node, look, context);
}

static GString *dissect(epan_t *session, packet *one, bool with_tree, GByteArray *bytes) {
    const wtap_packet_header *header = &one->rec.rec_header.packet_header;
    epan_dissect_t *dissection = epan_dissect_new(session, with_tree, with_tree);
#if WIRESHARK_SINCE(4, 6)
    one->rec.data = (Buffer){.data = one->bytes, .first_free = header->caplen};
    one->rec.rec_type_name = "Packet";
    epan_dissect_run(dissection, WTAP_FILE_TYPE_SUBTYPE_UNKNOWN, &one->rec, &one->frame, NULL);
#else
    epan_dissect_run(dissection, WTAP_FILE_TYPE_SUBTYPE_UNKNOWN, &one->rec,
                     tvb_new_real_data(one->bytes, header->caplen, (gint)header->len), &one->frame,
                     NULL);
#endif
    sight seen = {g_string_new(""), bytes};
    if (with_tree) {
        proto_tree_children_foreach(dissection->tree, look, &seen);
    }
    epan_dissect_free(dissection);
    return seen.labels;
}

static const nstime_t *no_time(struct packet_provider_data *provider, guint32 frame) {
    (void)provider;
    (void)frame;
    static const nstime_t zero;
    return &zero;
}

static void show_in_passes(capture *self, bool first_with_tree, bool also_backwards) {
    static const struct packet_provider_funcs provider = {.get_frame_ts = no_time};
    epan_t *session = epan_new(NULL, &provider);
    for (size_t i = 0; i < self->count; i++) {
        g_string_free(dissect(session, &self->packets[i], first_with_tree, NULL), TRUE);
    }
    postseq_cleanup_all_protocols();
    for (size_t i = 0; i < self->count; i++) {
        packet *one = &self->packets[i];
        one->shown = dissect(session, one, true, self->shown[one->side]);
    }
    for (size_t i = self->count; i-- > 0;) {
        packet *one = &self->packets[i];
        if (also_backwards) {
            GString *again = dissect(session, one, true, NULL);
            REQUIRE(g_string_equal(one->shown, again));
            g_string_free(again, TRUE);
        }
        g_string_free(one->shown, TRUE);
        frame_data_destroy(&one->frame);
    }
    epan_free(session);
}

// A search for leaks walks all of Wireshark's heap, so it is made once, at exit, and not after
// each input.
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    static char option[] = "-detect_leaks=0";
    static char **extended;
    extended = g_new0(char *, (size_t)*argc + 2);
    memcpy(extended, *argv, (size_t)*argc * sizeof *extended);
    extended[(*argc)++] = option;
    *argv = extended;
    return 0;
}

USE_MUTATOR(mutate_frames)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool started;
    if (!started) {
        start_wireshark();
        started = true;
    }
    fuzz_input input = {data, size};
    const uint8_t choice = take_byte(&input);
    capture *self = g_new0(capture, 1);
    self->via = (choice & 0x7FU) % ROUTES;
    self->lossless = self->via == VIA_FORCED_PORT || self->via == VIA_PDU;
    for (size_t side = 0; side < 2; side++) {
        self->next[side] = UINT32_MAX - 20;
        self->sent[side] = g_byte_array_new();
        self->shown[side] = g_byte_array_new();
    }
    while (input.size > 0 && self->count < PACKETS_MAX) {
        const uint8_t code = take_byte(&input);
        const fuzz_input payload = take_bytes(&input, take_byte(&input));
        take_step(self, code, payload.data, payload.size);
    }
    show_in_passes(self, choice >= 0x80, has_turn(size, 0, 2));
    for (size_t side = 0; side < 2; side++) {
        GBytes *sent = g_byte_array_free_to_bytes(self->sent[side]);
        GBytes *shown = g_byte_array_free_to_bytes(self->shown[side]);
        REQUIRE(!self->lossless || g_bytes_equal(sent, shown));
        g_bytes_unref(sent);
        g_bytes_unref(shown);
    }
    g_free(self);
    return 0;
}
