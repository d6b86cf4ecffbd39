// A passive tap: one or two serial ports, opened read-only, as one link of a chunk sink.
//
// Each port is a lane, and the frames tell which one is the controller. An adapter that goes away
// is reported as a chunk and reopened when it returns.
#ifndef OTSCOPE_LIVE_SERIAL_TAP_H
#define OTSCOPE_LIVE_SERIAL_TAP_H

#include "base/error.h"
#include "live/loop.h"

typedef struct serial_tap serial_tap;

typedef struct {
    const char *paths[OTSC_LANES];
    size_t count;                       // 1 or 2
    uint32_t baud;                      // 0 means OTSC_BAUD_USUAL
    const char *name;                   // of the link; NULL names it after the paths
    void (*after_close)(void *context); // for the maker of the ports; or NULL
    void *context;
} serial_tap_options;

// NULL on failure.
serial_tap *serial_tap_open(const serial_tap_options *options, chunk_sink sink, port_error *error);
// It ends the loop only when no port can return, as when each was a /dev/pts path that closed.
watcher serial_tap_watcher(serial_tap *self);
// Feeds what has already arrived, ends the link and puts the ports' settings back.
void serial_tap_close(serial_tap *self);

#endif
