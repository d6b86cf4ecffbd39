// Answers a request to capture from a network interface with the way round.
#include "input/sniffer.h"

#include "input/context.h"

#include <stdlib.h>

sniffer *sniffer_open(const char *interface, const char *filter, const input_options *options,
                      chunk_sink sink) {
    (void)filter;
    input_context in = {.options = *options, .sink = sink};
    context_begin(&in, interface);
    context_report(&in, INPUT_ERROR, 0,
                   "this build cannot capture from a network interface. Use Wireshark's dumpcap: "
                   "`dumpcap -D` lists the interfaces, and for the first of them run "
                   "`cmd /c \"dumpcap -q -i 1 -w - | otscope read -\"`");
    return NULL;
}

// No sniffer exists, so nothing calls these.

int sniffer_fd(const sniffer *self) {
    (void)self;
    abort();
}

bool sniffer_read(sniffer *self) {
    (void)self;
    abort();
}

void sniffer_close(sniffer *self, input_stats *stats) {
    (void)self;
    (void)stats;
    abort();
}
