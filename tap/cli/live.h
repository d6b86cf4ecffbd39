// What tap, relay and sim share: a source on its own thread, shown as lines or in the console.
#ifndef OTSCOPE_CLI_LIVE_H
#define OTSCOPE_CLI_LIVE_H

#include "live/source_thread.h"
#include "options/shared.h"
#include "port/port.h"

typedef struct {
    watcher running;
    // Closes the source, whose context is the watcher's. `shown` is NULL if it never ran. False,
    // with the cause, if the source broke down.
    bool (*close)(void *context, presenter *shown, port_error *error);
    char title[PORT_MESSAGE_MAX]; // for the console: "/dev/ttyUSB0 /dev/ttyUSB1"
    char ready[PORT_MESSAGE_MAX]; // the notice that it has started
} live_source;

typedef struct {
    // Opens the source, which must send everything to `sink` and `notices`.
    bool (*open)(const arguments *given, chunk_sink sink, notifier notices, live_source *source,
                 port_error *error);
    source_thread_policy when_behind;
    bool has_console;
} live_kind;

// Runs until a signal, the console's quit key or the source's end. Returns the exit status.
int live_run(const arguments *given, presenter_settings *settings, const live_kind *kind);

// The port options that --baud asks for.
port_options chosen_port_options(const arguments *given);
// Complains and returns false unless the text is a serial device or a host.
bool read_display_target(const char *target, endpoint *where);

#endif
