// Sections, interfaces, packets and the blocks that may stand between them.
#include "readers/files.h"

#include "core/base/chunk.h"

enum { PCAPNG = 0x01, BIG = 0x02, CLOCK_SHIFT = 2, HAS_OFFSET = 0x10, OVERRUN_SHIFT = 5 };
enum { LINK_OF_NOTHING = 999 };
enum { NEW_SECTION = 1, NEW_INTERFACE, OLD_BLOCK, COMMENT, DROPS, CUSTOM, NAMES, EXTRAS = 16 };

// pcap has only the first two.
static const struct {
    uint8_t resolution;
    int64_t ns;
} CLOCKS[] = {{6, 1000}, {9, 1}, {3, 1000000}, {0x89, 1953125}};

void write_in_order(writer *out, bool big_endian, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++) {
        const size_t place = big_endian ? size - 1 - i : i;
        write_char(out, (char)(place < sizeof number ? number >> 8 * place : 0));
    }
}

static void put(capture_file *self, uint64_t number, size_t size) {
    write_in_order(&self->out, self->big_endian, number, size);
}

static void pad(capture_file *self) { put(self, 0, (4 - self->out.length % 4) % 4); }

static void put_option(capture_file *self, uint16_t code, uint64_t value, size_t size) {
    put(self, code, 2);
    put(self, size, 2);
    put(self, value, size);
    pad(self);
}

static size_t begin_block(capture_file *self, uint32_t type) {
    put(self, type, 4);
    put(self, 0, 4);
    return self->out.length - 8;
}

static void end_block(capture_file *self, size_t start) {
    put(self, self->out.length + 4 - start, 4);
    memcpy(self->out.chars + start + 4, self->out.chars + self->out.length - 4, 4);
}

static size_t clock_of(uint8_t style) {
    return style >> CLOCK_SHIFT & ((style & PCAPNG) != 0 ? 3U : 1U);
}

capture_file capture_file_new(uint8_t style) {
    return (capture_file){.out = writer_to(WRITER_TO_MEMORY),
                          .is_pcapng = (style & PCAPNG) != 0,
                          .big_endian = (style & BIG) != 0,
                          .style = style,
                          .ns_per_tick = CLOCKS[clock_of(style)].ns,
                          .offset_s = (style & HAS_OFFSET) != 0 ? 1000000 : 0};
}

static void put_interface(capture_file *self, uint32_t link_type) {
    const size_t start = begin_block(self, 1);
    put(self, link_type, 2);
    put(self, 0, 6);
    put_option(self, 1, 'x', 1); // a comment
    if (clock_of(self->style) != 0) {
        put_option(self, 9, CLOCKS[clock_of(self->style)].resolution, 1);
    }
    if (self->offset_s != 0) {
        put_option(self, 14, (uint64_t)self->offset_s, 8);
    }
    end_block(self, start);
}

static void put_section(capture_file *self, uint32_t link_type) {
    const size_t start = begin_block(self, 0x0A0D0D0A);
    put(self, 0x1A2B3C4D, 4);
    put(self, 1, 2);
    put(self, 0, 2);
    put(self, UINT64_MAX, 8);
    end_block(self, start);
    put_interface(self, LINK_OF_NOTHING);
    put_interface(self, link_type);
}

static void add_to_pcapng(capture_file *self, uint32_t link_type, int64_t time_ns, unsigned extra,
                          const void *bytes, size_t size) {
    if (self->records == 0 || extra == NEW_SECTION) {
        self->big_endian ^= self->records > 0;
        put_section(self, link_type);
    } else if (extra == NEW_INTERFACE) {
        put_interface(self, LINK_OF_NOTHING);
    } else if (extra == CUSTOM || extra == NAMES) {
        const size_t start = begin_block(self, extra == CUSTOM ? 0xBAD : 4);
        put(self, 0, 4);
        end_block(self, start);
        self->records += extra == CUSTOM;
    }
    const uint64_t ticks =
        (uint64_t)((time_ns - self->offset_s * OTSC_NS_PER_S) / self->ns_per_tick);
    const size_t start = begin_block(self, extra == OLD_BLOCK ? 2 : 6);
    put(self, 1, extra == OLD_BLOCK ? 2 : 4);
    put(self, 3, extra == OLD_BLOCK ? 2 : 0); // dropped
    put(self, ticks >> 32, 4);
    put(self, ticks, 4);
    put(self, size, 4);
    put(self, size, 4);
    write_chars(&self->out, bytes, size);
    pad(self);
    if (extra == COMMENT || extra == DROPS) {
        put_option(self, 1, 0x787878, 3);
        put_option(self, 4, extra == DROPS ? 3 : 0, 8);
        put(self, 0, 4);
    }
    end_block(self, start);
    self->dropped += extra == OLD_BLOCK || extra == DROPS ? 3 : 0;
}

static void add_to_pcap(capture_file *self, uint32_t link_type, int64_t time_ns, const void *bytes,
                        size_t size) {
    if (self->records == 0) {
        put(self, self->ns_per_tick == 1 ? 0xA1B23C4D : 0xA1B2C3D4, 4);
        put(self, 2, 2);
        put(self, 4, 2);
        put(self, 0, 8);
        put(self, UINT16_MAX, 4);
        put(self, link_type, 4);
    }
    put(self, (uint64_t)(time_ns / OTSC_NS_PER_S), 4);
    put(self, (uint64_t)(time_ns % OTSC_NS_PER_S / self->ns_per_tick), 4);
    put(self, size, 4);
    put(self, size, 4);
    write_chars(&self->out, bytes, size);
}

int64_t capture_file_add(capture_file *self, uint32_t link_type, int64_t time_ns, uint8_t extras,
                         const void *bytes, size_t size) {
    if (self->is_pcapng) {
        add_to_pcapng(self, link_type, time_ns, extras % EXTRAS, bytes, size);
    } else {
        add_to_pcap(self, link_type, time_ns, bytes, size);
    }
    self->records++;
    return time_ns - time_ns % self->ns_per_tick;
}

bool capture_file_spoil(capture_file *self) {
    const unsigned overrun = self->style >> OVERRUN_SHIFT;
    if (!self->is_pcapng || overrun < 4) {
        return false;
    }
    const size_t start = begin_block(self, 6);
    put(self, 0, 12);
    put(self, overrun - 3, 4);
    put(self, overrun - 3, 4);
    end_block(self, start);
    return true;
}
