// Everything that differs between Wireshark 4.0, 4.2, 4.4 and 4.6. All but 4.2 are tested.
//
// The rest of the plugin keeps to what all four have: hf and ett variables that start at -1,
// pinfo->pool for a packet's memory, and neither tvb_get_guint8 nor val_to_str.
#ifndef OTSC_WIRESHARK_COMPAT_H
#define OTSC_WIRESHARK_COMPAT_H

#include <ws_version.h>

#include <epan/epan.h>
#include <epan/packet.h>
#include <epan/strutil.h>      // has format_text in 4.0
#include <epan/unit_strings.h> // packet.h stopped including it in 4.4
#include <wiretap/wtap.h>
#include <wsutil/str_util.h> // has format_text later

#include <stdbool.h>

#define WIRESHARK_SINCE(major, minor)                                                              \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if WIRESHARK_SINCE(4, 4)
#include <wsutil/plugins.h>
#define COMPAT_PLUGIN_DESCRIPTION (WS_PLUGIN_DESC_DISSECTOR | WS_PLUGIN_DESC_TAP_LISTENER)
typedef bool heuristic_verdict;
#else
typedef gboolean heuristic_verdict;
#endif

// The captured bytes from `offset` on. Never NULL, which Wireshark gives where there are none.
static inline const uint8_t *compat_bytes(tvbuff_t *tvb, size_t offset) {
    const size_t size = tvb_captured_length(tvb);
    return offset < size ? tvb_get_ptr(tvb, (int)offset, (int)(size - offset))
                         : (const uint8_t *)"";
}

static inline const char *compat_interface_name(const packet_info *pinfo, uint32_t interface) {
#if WIRESHARK_SINCE(4, 4)
    return epan_get_interface_name(pinfo->epan, interface, pinfo->rec->section_number);
#else
    return epan_get_interface_name(pinfo->epan, interface);
#endif
}

#endif
