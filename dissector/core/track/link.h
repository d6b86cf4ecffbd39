// One connection or serial line: what its source knows of it, and the analyzer's state for it.
#ifndef OTSC_CORE_TRACK_LINK_H
#define OTSC_CORE_TRACK_LINK_H

#include "core/frame/framer.h"
#include "core/table/fit.h"
#include "core/track/record.h"

typedef enum {
    OTSC_START_UNKNOWN,   // a serial line or a log: we may have missed a command
    OTSC_START_CLEAN,     // we saw it open, so we have missed nothing
    OTSC_START_MIDSTREAM, // a connection that was already up: we may have missed part of a frame
} otsc_start;

// What the source knows. All zero is "nothing".
typedef struct {
    otsc_direction lane0; // who probably sends on lane 0; good frames overrule it
    otsc_start start;
    bool both_sides;       // replies would be seen; else that is assumed once one has been
    bool serial;           // read from a UART, so noise may mean a wrong baud rate
    bool written;          // typed into a file, and so on no line yet
    bool tcp;              // a connection, so the network may be at fault, and a cable is not
    bool shows_acks;       // an OTSC_CHUNK_ACKED would come, so its absence counts
    uint32_t baud;         // 0 if not known
    int64_t resolution_ns; // of a coarse clock, such as a log's whole seconds; else 0
} otsc_link_traits;

// Commands that wait for their replies. Past this the oldest is forgotten, and not blamed.
enum { OTSC_WAITING_MAX = 32 };

typedef struct {
    otsc_request request;
    otsc_display *display;
    otsc_fit_sets fits;
    // If a later command, such as its retry, has had a reply that might have been this one's: how
    // long this had waited by then. `request` is from then on the later one, since one more reply
    // would show that the display answers them all in turn.
    int64_t first_answer_ns;
    uint8_t lane;
    bool excused;   // no reply is owed, or the capture may have lost it
    bool passed;    // the conversation has moved on
    bool overtaken; // a later command has been answered
    bool timed_out;
} otsc_waiting;

// Whether there is a command, and its code could be read.
static inline bool otsc_is_readable(const otsc_waiting *asked) {
    return asked != NULL && asked->request.frame.kind == OTSC_COMMAND;
}

typedef struct {
    otsc_direction role;
    uint32_t noise; // junk bytes since the last frame
    uint32_t noise_runs;
    uint8_t kinds_seen; // bit for each otsc_direction of its good frames
    bool blamed_on_baud;
    bool busy; // since an OTSC_CHUNK_BUSY, until its bytes come
    bool unplugged;
    bool negotiates;   // Telnet
    uint64_t tail_end; // bytes before this offset may be the tail of a frame that we missed
    otsc_stamp heard;  // of its last bytes
    otsc_frame last;   // its last frame, while that may yet be echoed
    otsc_framer framer;
} otsc_lane;

typedef struct otsc_link {
    const char *name; // the caller's, as is `owner`
    void *owner;
    otsc_address *address;
    otsc_link_traits traits;

    // The rest is the analyzer's own.
    struct otsc_link *due_later;
    struct otsc_link *due_earlier;
    int64_t due_ns;      // OTSC_NEVER while it is not in the analyzer's list
    uint64_t rank;       // among links that fall due together: the order of their first chunks
    bool command_missed; // so a reply to nothing is no fault
    bool telnet;         // the display's side negotiates Telnet, and the controller does not
    uint8_t waiting_count;
    uint64_t missed_at;    // the record after which we have seen every command
    uint64_t last_command; // its record
    otsc_display *last_display;
    otsc_lane lanes[OTSC_LANES];
    otsc_waiting waiting[OTSC_WAITING_MAX];
} otsc_link;

static inline bool otsc_lane_has_pending(const otsc_lane *lane) {
    return lane->framer.size > 0 || lane->busy;
}

void otsc_link_init(otsc_link *link, otsc_address *address, const otsc_link_traits *traits);
// Saves time for a caller whose own work between two chunks empties the processor's cache.
void otsc_link_prefetch(const otsc_link *link);

#endif
