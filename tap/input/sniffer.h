// Live capture from a network interface, through libpcap.
//
// Poll sniffer_fd for reading, with a time-out of at most SNIFFER_POLL_MS, and call sniffer_read
// after every poll, before advancing the sink's clock. Stamps are on CLOCK_REALTIME.
#ifndef OTSCOPE_INPUT_SNIFFER_H
#define OTSCOPE_INPUT_SNIFFER_H

#include "input/options.h"
#include "input/stats.h"
#include "stream/sink.h"

enum { SNIFFER_POLL_MS = 1000 };

typedef struct sniffer sniffer;

// `filter` is a capture filter, or NULL for all packets. On failure it reports the cause and the
// fix as an INPUT_ERROR, and returns NULL.
sniffer *sniffer_open(const char *interface, const char *filter, const input_options *options,
                      chunk_sink sink);

int sniffer_fd(const sniffer *self);

// Feeds the packets that wait, and never blocks. Kernel drops are reported as notices. Returns
// false, after reporting why, if the capture cannot go on.
bool sniffer_read(sniffer *self);

// Feeds what was held back, ends every link, and frees the sniffer. `stats` may be NULL.
void sniffer_close(sniffer *self, input_stats *stats);

#endif
