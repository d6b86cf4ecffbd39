// The classic pcap format, with the variants that libpcap reads.
#include "input/capture/pcap_file.h"

#include "stream/bytes.h"

#include <inttypes.h>

static const uint32_t MAGIC_MICROSECONDS = 0xA1B2C3D4;
static const uint32_t MAGIC_NANOSECONDS = 0xA1B23C4D;
static const uint32_t MAGIC_MODIFIED = 0xA1B2CD34; // old Linux patches, and AVM's routers

enum {
    HEADER_SIZE = 24,
    RECORD_SIZE = 16,
    MODIFIED_RECORD_SIZE = 24,
    ETHERNET_HEADER_SIZE = 14,
    LINK_TYPE_MASK = 0x03FFFFFF, // the other bits tell of a frame check sequence
    MAJOR_OF_DG_UX = 543,
};

static uint32_t word_at(const classic_pcap *self, size_t at) {
    return (self->big_endian ? big32 : little32)(self->from->bytes + at);
}

static uint32_t largest_packet(uint32_t link_type) {
    enum { KIB = 1024, MIB = 1024 * KIB, DBUS = 231, USBPCAP = 249, EBHSCR = 279 };
    switch (link_type) {
    case DBUS:
        return 128 * MIB;
    case EBHSCR:
        return 8 * MIB;
    case USBPCAP:
        return MIB;
    default:
        return 256 * KIB;
    }
}

bool classic_pcap_open(classic_pcap *self, source *from) {
    if (!source_need(from, HEADER_SIZE)) {
        source_report_cut(from, "its pcap header");
        return false;
    }
    *self = (classic_pcap){.from = from, .big_endian = from->bytes[0] == 0xA1};
    const uint32_t magic = word_at(self, 0);
    const uint16_t major = (self->big_endian ? big16 : little16)(from->bytes + 4);
    const uint16_t minor = (self->big_endian ? big16 : little16)(from->bytes + 6);
    if (magic != MAGIC_MICROSECONDS && magic != MAGIC_NANOSECONDS && magic != MAGIC_MODIFIED) {
        context_report(from->in, INPUT_ERROR, 0, "not a pcap file: unknown file format");
        return false;
    }
    if (major == 2 ? minor > 4 : major != MAJOR_OF_DG_UX || minor != 0) {
        context_report(from->in, INPUT_ERROR, 0, "not a pcap file: version %u.%u is not known",
                       major, minor);
        return false;
    }
    self->minor_version = minor;
    self->ns_per_tick = magic == MAGIC_NANOSECONDS ? 1 : 1000;
    self->record_size = magic == MAGIC_MODIFIED ? MODIFIED_RECORD_SIZE : RECORD_SIZE;
    self->link_type = word_at(self, 20) & LINK_TYPE_MASK;
    self->snap_length = word_at(self, 16) != 0 ? word_at(self, 16) : UINT32_MAX;
    // Those patches put an Ethernet header before a packet that had already been cut.
    if (magic == MAGIC_MODIFIED && self->link_type == LINK_ETHERNET &&
        self->snap_length < INT32_MAX) {
        self->snap_length += ETHERNET_HEADER_SIZE;
    }
    source_skip(from, HEADER_SIZE);
    return true;
}

static bool need_packet(classic_pcap *self, size_t size) {
    if (!source_need(self->from, size)) {
        source_report_cut(self->from, "packet %" PRIu64, self->packets + 1);
        return false;
    }
    return true;
}

bool classic_pcap_next(classic_pcap *self, packet *next) {
    if (!source_need(self->from, 1) || !need_packet(self, self->record_size)) {
        return false;
    }
    // Before version 2.3 the two lengths had each other's place, and some writers of 2.3 kept that.
    const bool swapped = self->minor_version < 3 ||
                         (self->minor_version == 3 && word_at(self, 8) > word_at(self, 12));
    const uint32_t stored = word_at(self, swapped ? 12 : 8);
    if (stored > largest_packet(self->link_type)) {
        context_report(self->from->in, INPUT_ERROR, 0,
                       "damaged at packet %" PRIu64 ": its length is %" PRIu32
                       ", and at most %" PRIu32 " is possible",
                       self->packets + 1, stored, largest_packet(self->link_type));
        return false;
    }
    if (!need_packet(self, self->record_size + stored)) {
        return false;
    }
    const uint32_t fraction_ns = word_at(self, 4) * self->ns_per_tick;
    *next = (packet){
        .link_type = self->link_type,
        .stamp.time_ns = word_at(self, 0) * OTSC_NS_PER_S + fraction_ns,
        .bytes = self->from->bytes + self->record_size,
        .size = smaller(stored, self->snap_length),
        .wire_size = word_at(self, swapped ? 8 : 12),
    };
    source_skip(self->from, self->record_size + stored);
    self->packets++;
    return true;
}
