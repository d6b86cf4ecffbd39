// A live serial line whose ports the page holds, or the demo's simulated one. It never waits.
#ifndef OTSCOPE_WEB_MODULE_LINE_H
#define OTSCOPE_WEB_MODULE_LINE_H

#include "core/table/catalog.h"
#include "stream/sink.h"

typedef struct live_line live_line;

// With no ports it is the demo. Complains and returns NULL on failure.
live_line *line_open(const otsc_catalog *catalog, const char *name, size_t ports, uint32_t baud,
                     chunk_sink sink);
void line_close(live_line *self);

// Lets time pass. It is to be called every few milliseconds.
void line_step(live_line *self);
// Takes the bytes or the news of a port, from 0.
void line_hear(live_line *self, size_t port, otsc_chunk chunk);
// Takes what the user sends. Complains and returns false if it cannot be sent.
bool line_say(live_line *self, const uint8_t *bytes, size_t size);

#endif
