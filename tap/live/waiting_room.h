// The clients of a relay's listener that wait for their turn. Private to this library.
//
// They are accepted at once, since the kernel's queue does not tell how old their commands are. A
// client whose command has grown old is reset, and nothing of it is forwarded.
#ifndef OTSCOPE_LIVE_WAITING_ROOM_H
#define OTSCOPE_LIVE_WAITING_ROOM_H

#include "live/port_pair.h"

enum {
    WAITING_CLIENTS_MAX = 256, // further ones are reset
    // No command is delivered later than this.
    RELAY_STALE_MS = 10000,
};

typedef struct waiting_client waiting_client;

// All zero is a room with no listener.
typedef struct {
    port *listener;
    notifier notices;
    int spare_fd;      // given up for a moment to turn a client away when no descriptor is left
    bool turn_is_near; // the client that is being served has finished sending
    bool told_of_waiting;
    bool told_of_crowd;
    int64_t moved_at; // when a client last got its turn
    size_t count;
    waiting_client *clients[WAITING_CLIENTS_MAX];
} waiting_room;

void room_open(waiting_room *self, port *listener, notifier notices);
// Closes the listener too.
void room_close(waiting_room *self);

void room_prepare(const waiting_room *self, loop *turn);
// Accepts, reads and turns away. Call it before room_seat in each step.
void room_step(waiting_room *self, const loop *turn);
// The client that is next, or NULL.
const port *room_next(const waiting_room *self);
// Makes that client the pair's side, and passes on what it has sent.
void room_seat(waiting_room *self, pair *both, size_t lane, int64_t now);
// Resets every client that waits, in the kernel's queue too.
void room_clear(waiting_room *self);

#endif
