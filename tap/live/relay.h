// Forwards bytes between a controller and a display, unchanged, and then shows them to a sink.
//
// - From a listener to a TCP host, each client gets a connection of its own, and a close, a
//   half-close or a reset is passed on.
// - Every other pair is one line that outlasts its ends. A listener serves one client at a time, a
//   TCP host is connected to again when needed, and an unplugged adapter is reopened.
// - An end is not read while the other cannot take its bytes, so nothing is lost or piles up.
// - A command that cannot be delivered soon is dropped: a late one does more harm than a lost one.
#ifndef OTSCOPE_LIVE_RELAY_H
#define OTSCOPE_LIVE_RELAY_H

#include "live/loop.h"
#include "live/relay_settings.h"

// The sink must never wait. NULL on failure.
relay *relay_open(const relay_settings *settings, chunk_sink sink, notifier notices,
                  port_error *error);
// The path, the host, or the address that a listener took.
const char *relay_end_name(const relay *self, size_t lane);
// Whether an end is a listener that other machines can reach.
bool relay_is_exposed(const relay *self);
// It ends the loop only when an end is lost that cannot return.
watcher relay_watcher(relay *self);
void relay_close(relay *self);

#endif
