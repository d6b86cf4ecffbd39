// The relay's state, and its two ways of working. Private to this library.
#ifndef OTSCOPE_LIVE_RELAY_PARTS_H
#define OTSCOPE_LIVE_RELAY_PARTS_H

#include "live/relay_settings.h"
#include "live/waiting_room.h"

// Where a side's ports come from.
typedef struct {
    waiting_room room; // its listener is NULL for another kind of end
    tcp_target target;
    int64_t retry_at;  // of a port that is gone; OTSC_NEVER if it cannot return
    int last_failure;  // the errno that the user was last told of; 0 after a success
    bool told_of_loss; // that bytes for it are dropped
    // A client that was reset keeps the line for its reply, which the next must not get.
    int64_t reserved_until;
    int64_t reserved_at_most;
    int64_t unread_since; // when bytes went to a pty that it may still hold, or 0
    bool told_of_unread;
    int64_t finished_at; // when its client half-closed, or 0
    char name[TCP_NAME_MAX];
} relay_end;

typedef struct {
    pair both;
    size_t first_to_finish; // a lane; OTSC_LANES while neither has
    bool passed_on[OTSC_LANES];
    int64_t half_closed_at;
} relay_client;

struct relay {
    relay_settings settings;
    chunk_sink sink;
    notifier notices;
    relay_end ends[OTSC_LANES];
    pair line;
    watcher way; // of working
    int64_t stepped_at;
    size_t client_count;
    relay_client *clients[RELAY_CLIENTS_MAX];
};

// pair_connect, telling the sink of every refusal and the user of each new cause.
bool relay_connect(relay *self, pair *both, size_t lane, const loop *turn);

// From a listener to a TCP host: a pair for each client.
watcher relay_clients_watcher(relay *self);
void relay_clients_close(relay *self);

// Any other two ends: one pair for good.
watcher relay_line_watcher(relay *self);

#endif
