// Packets in, chunks out: the part that capture files and live interfaces share.
#ifndef OTSCOPE_INPUT_CAPTURE_CAPTURE_H
#define OTSCOPE_INPUT_CAPTURE_CAPTURE_H

#include "input/capture/packet.h"
#include "input/context.h"
#include "input/reader.h"
#include "input/source.h"
#include "stream/serial.h"
#include "stream/tcp/table.h"

// Start with all zero but `in`.
typedef struct {
    input_context *in;
    tcp_host host;
    tcp_table *tcp;
    serial_lines *serial;
    uint64_t
        other_records; // no packets, but Wireshark gives them numbers, and ours must be the same
    int64_t last_ns;
    bool resumed; // the next packet is the first of a later file or section
} capture;

// Gives the packet its number, and takes it.
void capture_take(capture *self, packet *taken);
// Another file or section follows. It goes on with the same connections, unless it is older.
void capture_resume(capture *self);
// Puts out what is held, ends every link, and frees all. The capture may then be used again.
void capture_finish(capture *self);

// NULL after an error has been reported.
reader *pcap_reader(capture *into, source *from);
reader *pcapng_reader(capture *into, source *from);

#endif
