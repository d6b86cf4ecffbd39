// One run of the analyzer on a hosted system: it owns the memory for links, addresses and displays.
#ifndef OTSCOPE_SESSION_SESSION_H
#define OTSCOPE_SESSION_SESSION_H

#include "core/track/analyzer.h"
#include "stream/sink.h"

// Past either, frames are still decoded, but nothing is learnt of further displays.
enum { SESSION_DISPLAYS_MAX = 16384, SESSION_ADDRESSES_MAX = 16384 };

// With this many links open, idle ones are packed, so a link's address changes between chunks.
enum { SESSION_UNPACKED_LINKS = 256 };

typedef struct session session;

// `dialect` and `timeout_ns` are as in otsc_settings. The catalog must outlive the session.
session *session_new(const otsc_catalog *catalog, otsc_dialect_set dialect, int64_t timeout_ns,
                     otsc_record_fn *on_record, void *context);
// Ends the links that are still open, in the order in which they were opened.
void session_finish(session *self);
// Puts out nothing more. Displays and addresses last until this call.
void session_free(session *self);

chunk_sink session_sink(session *self);

// When a live source must next call the sink's `advance`, or OTSC_NEVER.
int64_t session_deadline(const session *self);

// The displays in order of first sight. The `owner` of each is free for one consumer's tallies.
size_t session_display_count(const session *self);
otsc_display *session_display(const session *self, size_t index);
// Whether a limit above was reached.
bool session_overflowed(const session *self);

// The link of a record, while its callback runs. Both names are filled in, as printable UTF-8.
const link_info *session_link_info(const otsc_link *link);
// The link behind a handle from the session's sink, while it is fed and until the next call.
const otsc_link *session_link_of(const void *handle);
// Counts the session's links from 1, so that a consumer can tell them apart after they end.
uint64_t session_link_number(const otsc_link *link);

#endif
