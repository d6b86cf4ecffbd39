// Writes pcap and pcapng files, from their specifications and with none of the readers' code.
#ifndef OTSCOPE_FUZZ_FILES_H
#define OTSCOPE_FUZZ_FILES_H

#include "base/writer.h"

typedef struct {
    writer out;
    bool is_pcapng;
    bool big_endian;
    uint8_t style;
    int64_t ns_per_tick;
    int64_t offset_s;
    uint64_t records; // as Wireshark numbers them
    uint64_t dropped;
} capture_file;

// The `size` bytes of a number.
void write_in_order(writer *out, bool big_endian, uint64_t number, size_t size);

// `style` chooses the format, the byte order and the clock.
capture_file capture_file_new(uint8_t style);
// Returns the time as the file holds it. In pcapng, `extras` chooses the blocks and options about
// it.
int64_t capture_file_add(capture_file *self, uint32_t link_type, int64_t time_ns, uint8_t extras,
                         const void *bytes, size_t size);
// In some styles, ends the file with a packet that is a few bytes longer than its block.
bool capture_file_spoil(capture_file *self);

#endif
