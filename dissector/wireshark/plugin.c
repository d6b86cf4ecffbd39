// The plugin's entry points, its preferences, and the work that follows every packet.
#include "protocol.h"

#include "analysis.h"
#include "fields.h"
#include "render.h"
#include "serial.h"
#include "statistics.h"
#include "tcp.h"
#include "user_dialects.h"
#include "values.h"

#include "dialects/dialects.h"

#include <epan/prefs.h>
#include <epan/tap.h>

#pragma GCC visibility push(default)
const char plugin_version[] = OTSC_PLUGIN_VERSION;
const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
const int plugin_want_minor = WIRESHARK_VERSION_MINOR;
#ifdef COMPAT_PLUGIN_DESCRIPTION
uint32_t plugin_describe(void);
uint32_t plugin_describe(void) { return COMPAT_PLUGIN_DESCRIPTION; }
#endif
#pragma GCC visibility pop

static int preferred_dialects = 0; // an otsc_dialect_set
static unsigned preferred_timeout_ms = OTSC_TIMEOUT_MS;

static void register_preferences(void) {
    static enum_val_t dialects[OTSC_DIALECTS_MAX + 2] = {{"auto", "auto (by the evidence)", 0}};
    for (size_t i = 0; i < plugin_catalog.count; i++) {
        const otsc_dialect *dialect = plugin_catalog.dialects[i];
        dialects[i + 1] = (enum_val_t){dialect->name, dialect->name, (int)otsc_set_of(i)};
    }
    module_t *module = prefs_register_protocol(proto_otsc, NULL);
    prefs_register_enum_preference(module, "dialect", "Dialect",
                                   "The display family whose manual the frames are read by",
                                   &preferred_dialects, dialects, FALSE);
    prefs_register_uint_preference(module, "timeout", "Time-out (ms)",
                                   "How long a display may take before its reply counts as missing",
                                   10, &preferred_timeout_ms);
}

// The analysis ends first, so that the links which end after it make no records.
static void close_capture(void) {
    analysis_end();
    tcp_end();
    serial_end();
}

static void open_capture(void) {
    analysis_begin((otsc_dialect_set)preferred_dialects, preferred_timeout_ms * OTSC_NS_PER_MS);
}

// No dissector is called for a reset, a bare acknowledgement or the mere passing of time, so this
// runs after every packet. It asks for no fields, and so forces no tree.
static int after_packet(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data) {
    (void)data;
    bool shown = serial_after_packet(tvb, pinfo, tree);
    shown |= tcp_after_packet(tvb, pinfo, tree);
    if (!PINFO_FD_VISITED(pinfo)) {
        render_hindsight(tvb, pinfo, tree);
    }
    this_packet = (packet_notes){0};
    return shown ? (int)tvb_captured_length(tvb) : 0;
}

static void register_protocol(void) {
    otsc_load_dialects(&plugin_catalog);
    user_dialects_load(&plugin_catalog);
    proto_otsc =
        proto_register_protocol("OTSC Display Control", PROTOCOL_SHORT_NAME, PROTOCOL_FILTER_NAME);
    fields_register();
    values_register();
    statistics_register();
    serial_register();
    tcp_register();
    register_preferences();
    register_init_routine(open_capture);
    register_postseq_cleanup_routine(analysis_show_pending);
    register_cleanup_routine(close_capture);
    register_postdissector(create_dissector_handle(after_packet, proto_otsc));
}

static void register_handoff(void) {
    serial_handoff();
    tcp_handoff();
}

void plugin_register(void) {
    static const proto_plugin protocol = {register_protocol, register_handoff};
    static const tap_plugin statistics = {statistics_register_tree};
    proto_register_plugin(&protocol);
    tap_register_plugin(&statistics);
}
