// The pcapng block reader. libpcap's refuses interfaces that differ in link type or snap length.
#include "input/capture/capture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stream/bytes.h"
#include "stream/recording.h"

enum {
    BLOCK_MAX = 16 * 1024 * 1024, // of those that we read; others are passed over at any size
    INTERFACES_MAX = 4096,        // in one section
    FRAMING_SIZE = 12,            // a block's type, and its size before and after
};

enum {
    BLOCK_INTERFACE = 1,
    BLOCK_OLD_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_STATISTICS = 5,
    BLOCK_PACKET = 6,
    BLOCK_JOURNAL = 9,
    BLOCK_CUSTOM = 0xBAD,
    BLOCK_CUSTOM_NO_COPY = 0x40000BAD,
    BLOCK_SECTION = 0x0A0D0D0A,
    BYTE_ORDER_MAGIC = 0x1A2B3C4D,
};

enum {
    OPTION_END = 0,
    OPTION_NAME = 2,
    OPTION_RESOLUTION = 9,
    OPTION_TIME_OFFSET = 14,
    OPTION_PACKET_FLAGS = 2,
    OPTION_DROPPED_BEFORE_PACKET = 4,
    OPTION_DROPPED_BY_INTERFACE = 5,
    OPTION_DROPPED_BY_SYSTEM = 7,
};

typedef struct {
    uint32_t link_type;
    uint32_t snap_length;
    uint64_t ns_per_tick;    // 0 unless that is a whole number
    uint64_t ticks_a_second; // 0 if they are too many to count
    int64_t offset_s;
    // Packets and statistics both tell of the same losses, so the larger sum counts.
    uint64_t dropped_by_packets;
    uint64_t dropped_by_interface;
    uint64_t dropped_by_system;
    uint64_t dropped;
    char name[LINK_NAME_MAX];
} interface;

typedef struct {
    reader base;
    capture *into;
    source *from;
    uint64_t offset; // of the next block
    bool big_endian;
    bool in_section;
    interface *interfaces;
    uint32_t interface_count;
    uint32_t interface_room;
} pcapng_file;

typedef struct {
    const uint8_t *at;
    size_t size;
} span;

static inline uint16_t u16(const pcapng_file *self, const uint8_t *at) {
    return self->big_endian ? big16(at) : little16(at);
}

static inline uint32_t u32(const pcapng_file *self, const uint8_t *at) {
    return self->big_endian ? big32(at) : little32(at);
}

static uint64_t u64(const pcapng_file *self, const uint8_t *at) {
    const uint64_t first = u32(self, at);
    const uint64_t second = u32(self, at + 4);
    return self->big_endian ? first << 32 | second : second << 32 | first;
}

static bool damaged(const pcapng_file *self, const char *cause) {
    context_report(self->into->in, INPUT_ERROR, 0, "cannot read the block at byte %" PRIu64 ": %s",
                   self->offset, cause);
    return false;
}

static bool cut_off(const pcapng_file *self) {
    source_report_cut(self->from, "the block at byte %" PRIu64, self->offset);
    return false;
}

// The value of an option in a list that starts at `start`; its size is 0 if there is none.
static span find_option(const pcapng_file *self, span body, size_t start, uint16_t code) {
    for (size_t at = start; at + 4 <= body.size && u16(self, body.at + at) != OPTION_END;) {
        const size_t size = u16(self, body.at + at + 2);
        if (u16(self, body.at + at) == code && at + 4 + size <= body.size) {
            return (span){body.at + at + 4, size};
        }
        at += 4 + padded_to_4(size);
    }
    return (span){body.at, 0};
}

static bool read_section(pcapng_file *self, span body) {
    if (body.size < 16) {
        return damaged(self, "it is too short for a section header");
    }
    if (u16(self, body.at + 4) != 1) {
        return damaged(self, "its pcapng version is not 1");
    }
    self->in_section = true;
    self->interface_count = 0;
    capture_resume(self->into);
    return true;
}

// A tick is a negative power of ten or, with the high bit set, of two.
static void set_resolution(interface *described, uint8_t resolution) {
    const uint64_t base = (resolution & 0x80U) != 0 ? 2 : 10;
    uint64_t ticks = 1;
    for (unsigned i = 0; i < (resolution & 0x7FU); i++) {
        ticks = ticks <= UINT64_MAX / base ? ticks * base : 0;
    }
    described->ticks_a_second = ticks;
    described->ns_per_tick = (resolution & 0x7FU) <= 9 ? OTSC_NS_PER_S / ticks : 0;
}

// -1 if there are too many. A double is exact enough only for the part of a second.
static int64_t ns_of_odd_ticks(uint64_t ticks, uint64_t a_second) {
    if (a_second == 0 || ticks / a_second >= INT64_MAX / 2 / OTSC_NS_PER_S) {
        return -1;
    }
    const double half_ns =
        2 * (double)OTSC_NS_PER_S * (double)(ticks % a_second) / (double)a_second;
    return (int64_t)(ticks / a_second) * OTSC_NS_PER_S + ((int64_t)half_ns + 1) / 2;
}

static bool read_interface(pcapng_file *self, span body) {
    enum { OPTIONS_AT = 8, MICROSECONDS = 6 };
    if (body.size < OPTIONS_AT) {
        return damaged(self, "it is too short for an interface");
    }
    if (self->interface_count == INTERFACES_MAX) {
        return damaged(self, "a section may have at most 4096 interfaces");
    }
    if (self->interface_count == self->interface_room) {
        self->interface_room = 2 * self->interface_room + 1;
        self->interfaces = must_resize(self->interfaces, self->interface_room, sizeof(interface));
    }
    interface *described = &self->interfaces[self->interface_count++];
    *described =
        (interface){.link_type = u16(self, body.at), .snap_length = u32(self, body.at + 4)};
    const span name = find_option(self, body, OPTIONS_AT, OPTION_NAME);
    const span resolution = find_option(self, body, OPTIONS_AT, OPTION_RESOLUTION);
    const span offset = find_option(self, body, OPTIONS_AT, OPTION_TIME_OFFSET);
    memcpy(described->name, name.at, smaller(name.size, sizeof described->name - 1));
    set_resolution(described, resolution.size == 1 ? resolution.at[0] : MICROSECONDS);
    described->offset_s = offset.size == 8 ? (int64_t)u64(self, offset.at) : 0;
    return true;
}

static inline int64_t time_of(const interface *on, uint64_t ticks) {
    int64_t ns = 0;
    int64_t offset_ns = 0;
    // A recording of version 1 holds a time before 1970 as a negative number.
    if (ticks > INT64_MAX && on->link_type == LINK_EXPORTED_PDU && on->ns_per_tick == 1) {
        return recording_time_before_1970(0 - ticks);
    }
    if (on->ns_per_tick == 0) {
        ns = ns_of_odd_ticks(ticks, on->ticks_a_second);
    } else if (__builtin_mul_overflow(ticks, on->ns_per_tick, &ns)) {
        return OTSC_NO_TIME;
    }
    if (ns < 0 || __builtin_mul_overflow(on->offset_s, OTSC_NS_PER_S, &offset_ns) ||
        __builtin_add_overflow(ns, offset_ns, &ns)) {
        return OTSC_NO_TIME;
    }
    return packet_time(ns);
}

static inline packet packet_on(const pcapng_file *self, uint32_t index) {
    const interface *on = &self->interfaces[index];
    return (packet){.link_type = on->link_type,
                    .interface = index,
                    .interface_name = on->name[0] != '\0' ? on->name : NULL,
                    .stamp.time_ns = OTSC_NO_TIME};
}

// A count that no capture reaches stands for "not known".
static uint64_t drop_count(const pcapng_file *self, span body, size_t start, uint16_t code) {
    const span option = find_option(self, body, start, code);
    const uint64_t count = option.size == 8 ? u64(self, option.at) : 0;
    return count <= UINT32_MAX ? count : 0;
}

static uint64_t larger(uint64_t a, uint64_t b) { return a > b ? a : b; }

static void count_drops(const pcapng_file *self, interface *on) {
    const uint64_t total =
        larger(on->dropped_by_packets, on->dropped_by_interface + on->dropped_by_system);
    self->into->in->stats.dropped += total - on->dropped;
    on->dropped = total;
}

// Not inlined, since most packets have none.
__attribute__((noinline)) static void
read_packet_options(pcapng_file *self, span body, size_t start, packet *taken, bool is_old) {
    enum { INBOUND = 1 };
    interface *on = &self->interfaces[taken->interface];
    const span option = find_option(self, body, start, OPTION_PACKET_FLAGS);
    const uint32_t flags = option.size == 4 ? u32(self, option.at) : 0;
    taken->inbound = (flags & 3U) == INBOUND;
    if (!is_old) {
        on->dropped_by_packets += drop_count(self, body, start, OPTION_DROPPED_BEFORE_PACKET);
    } else if (u16(self, body.at + 2) != UINT16_MAX) {
        on->dropped_by_packets += u16(self, body.at + 2);
    }
    count_drops(self, on);
}

static inline bool read_packet(pcapng_file *self, span body, bool is_old) {
    enum { DATA_AT = 20 };
    if (body.size < DATA_AT || u32(self, body.at + 12) > body.size - DATA_AT) {
        return damaged(self, "its packet is longer than the block");
    }
    const uint32_t index = is_old ? u16(self, body.at) : u32(self, body.at);
    if (index >= self->interface_count) {
        return damaged(self, "its packet is from an interface that was not described");
    }
    packet taken = packet_on(self, index);
    const uint64_t ticks = (uint64_t)u32(self, body.at + 4) << 32 | u32(self, body.at + 8);
    taken.stamp.time_ns = time_of(&self->interfaces[index], ticks);
    taken.bytes = body.at + DATA_AT;
    taken.size = u32(self, body.at + 12);
    taken.wire_size = u32(self, body.at + 16);
    const size_t options_at = DATA_AT + padded_to_4(taken.size);
    if (options_at < body.size || is_old) {
        read_packet_options(self, body, options_at, &taken, is_old);
    }
    capture_take(self->into, &taken);
    return true;
}

static bool read_simple_packet(pcapng_file *self, span body) {
    if (body.size < 4 || self->interface_count == 0) {
        return damaged(self, "it is not a whole packet of a described interface");
    }
    const uint32_t snap_length = self->interfaces[0].snap_length;
    packet taken = packet_on(self, 0);
    taken.bytes = body.at + 4;
    taken.wire_size = u32(self, body.at);
    taken.size =
        smaller(smaller(taken.wire_size, body.size - 4), snap_length > 0 ? snap_length : SIZE_MAX);
    capture_take(self->into, &taken);
    return true;
}

// Each block holds the total so far.
static bool read_statistics(pcapng_file *self, span body) {
    enum { OPTIONS_AT = 12 };
    if (body.size >= OPTIONS_AT && u32(self, body.at) < self->interface_count) {
        interface *on = &self->interfaces[u32(self, body.at)];
        on->dropped_by_interface =
            larger(on->dropped_by_interface,
                   drop_count(self, body, OPTIONS_AT, OPTION_DROPPED_BY_INTERFACE));
        on->dropped_by_system = larger(
            on->dropped_by_system, drop_count(self, body, OPTIONS_AT, OPTION_DROPPED_BY_SYSTEM));
        count_drops(self, on);
    }
    return true;
}

static inline bool read_body(pcapng_file *self, uint32_t type, span body) {
    switch (type) {
    case BLOCK_SECTION:
        return read_section(self, body);
    case BLOCK_INTERFACE:
        return read_interface(self, body);
    case BLOCK_SIMPLE_PACKET:
        return read_simple_packet(self, body);
    case BLOCK_STATISTICS:
        return read_statistics(self, body);
    default:
        return read_packet(self, body, type == BLOCK_OLD_PACKET);
    }
}

static inline bool is_read(uint32_t type) {
    return type == BLOCK_PACKET || type == BLOCK_SECTION || type == BLOCK_INTERFACE ||
           type == BLOCK_OLD_PACKET || type == BLOCK_SIMPLE_PACKET || type == BLOCK_STATISTICS;
}

// Passes all but the block's last four bytes, without holding them.
static bool pass_over(pcapng_file *self, uint32_t type, size_t size) {
    for (size_t left = size - 4; left > 0;) {
        if (!source_need(self->from, 1)) {
            return false;
        }
        const size_t portion = smaller(left, self->from->size);
        source_skip(self->from, portion);
        left -= portion;
    }
    self->into->other_records +=
        type == BLOCK_CUSTOM || type == BLOCK_CUSTOM_NO_COPY || type == BLOCK_JOURNAL;
    return true;
}

static inline bool read_block(pcapng_file *self) {
    source *from = self->from;
    if (!source_need(from, FRAMING_SIZE)) {
        return from->size > 0 && cut_off(self);
    }
    const uint32_t type = u32(self, from->bytes);
    if (type == BLOCK_SECTION) {
        self->big_endian = big32(from->bytes + 8) == BYTE_ORDER_MAGIC;
        if (u32(self, from->bytes + 8) != BYTE_ORDER_MAGIC) {
            return damaged(self, "its section header has no byte-order mark");
        }
    } else if (!self->in_section) {
        return damaged(self, "a pcapng file starts with a section header");
    }
    const uint32_t size = u32(self, from->bytes + 4);
    if (size < FRAMING_SIZE || size % 4 != 0) {
        return damaged(self, "no block can have its size");
    }
    const bool wanted = is_read(type);
    if (wanted && size > BLOCK_MAX) {
        return damaged(self, "it is larger than the limit of 16 MB");
    }
    const size_t held = wanted ? size : 4;
    if ((!wanted && !pass_over(self, type, size)) || !source_need(from, held)) {
        return cut_off(self);
    }
    if (u32(self, from->bytes + held - 4) != size) {
        return damaged(self, "the sizes at its start and end differ");
    }
    if (wanted && !read_body(self, type, (span){from->bytes + 8, size - FRAMING_SIZE})) {
        return false;
    }
    source_skip(from, held);
    self->offset += size;
    return true;
}

static bool pcapng_step(reader *base) {
    for (size_t i = 0; i < READER_BATCH; i++) {
        if (!read_block((pcapng_file *)base)) {
            return false;
        }
    }
    return true;
}

static void pcapng_close(reader *base) {
    free(((pcapng_file *)base)->interfaces);
    free(base);
}

reader *pcapng_reader(capture *into, source *from) {
    pcapng_file *self = must_allocate(1, sizeof *self);
    *self = (pcapng_file){.base = {pcapng_step, pcapng_close}, .into = into, .from = from};
    return &self->base;
}
