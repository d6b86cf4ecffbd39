// How the console is set up.
#ifndef OTSCOPE_CONSOLE_OPTIONS_H
#define OTSCOPE_CONSOLE_OPTIONS_H

#include "output/presenter.h"

// The scrollback of a live console, in rows. That of a file is bounded by memory alone.
enum { CONSOLE_LIVE_ROWS = 1000000 };
// The most memory that the packed rows take, in MiB.
enum { CONSOLE_LIVE_MIB = 64, CONSOLE_FILE_MIB = 1024 };

typedef struct {
    const char *command; // "tap"
    const char *source;  // "/dev/ttyUSB0 /dev/ttyUSB1"; any bytes, they are shown as text
    size_t scrollback;   // in rows; 0 means the default
    bool live;           // start by following the newest record, and not at the first
                         // Its filter and colour hold for the console too.
    const presenter_settings *presentation;
} console_options;

#endif
