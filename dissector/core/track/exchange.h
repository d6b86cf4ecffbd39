// The commands of a link that wait for replies, and which of them a reply answers.
#ifndef OTSC_CORE_TRACK_EXCHANGE_H
#define OTSC_CORE_TRACK_EXCHANGE_H

#include "core/track/link.h"

// Enters a command, or bytes that a display may take for one. Adds retry or overlap.
void otsc_exchange_open(otsc_record *record, const otsc_fit_sets *fits, bool intact,
                        int64_t timeout_ns);

// Finds and takes out the command that the reply answers. Adds the pairing and its findings.
bool otsc_exchange_close(otsc_record *record, bool intact, int64_t timeout_ns, otsc_waiting *asked);

// Whether a command that is already entered could take this reply.
bool otsc_exchange_expects(const otsc_link *link, const otsc_piece *reply);

// Takes an OTSC_CHUNK_ACKED or OTSC_CHUNK_RESENT.
void otsc_exchange_note_delivery(otsc_link *link, const otsc_chunk *chunk);

// The reply to any waiting command may have been lost or destroyed.
void otsc_exchange_excuse(otsc_link *link);

// Whether the display's silence on this link is its own, and not the capture's.
bool otsc_exchange_hears_replies(const otsc_link *link);

// The oldest command that is still owed a reply and has not timed out, or NULL.
otsc_waiting *otsc_exchange_owed(otsc_link *link);

// The link is over. Its displays remember a last unanswered command, in case it comes again.
void otsc_exchange_end(otsc_link *link);

#endif
