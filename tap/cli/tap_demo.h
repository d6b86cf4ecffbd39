// The source of `otscope tap --demo`: the usual serial tap, on the demo's ptys.
#ifndef OTSCOPE_CLI_TAP_DEMO_H
#define OTSCOPE_CLI_TAP_DEMO_H

#include "cli/live.h"

extern const option OPTION_DEMO;

// The `open` of a live_kind.
bool open_demo(const arguments *given, chunk_sink sink, notifier notices, live_source *source,
               port_error *error);

#endif
