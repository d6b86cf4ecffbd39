// The relay from a listener to a TCP host: each client has a connection of its own to the display.
#include "base/memory.h"
#include "live/relay_parts.h"

#include <stdlib.h>

enum { LINGER_S = 3 };

static void admit(relay *self, int64_t now) {
    waiting_room *room = &self->ends[0].room;
    relay_client *client = must_allocate(1, sizeof *client);
    self->clients[self->client_count++] = client;
    client->first_to_finish = OTSC_LANES;
    tcp_dial_start(&client->both.sides[1].dial, &self->ends[1].target, now);
    const link_info info =
        tcp_link_info(port_tcp_end(room_next(room)), self->ends[1].target.found.ends);
    client->both.sink = &self->sink;
    client->both.link = self->sink.open(self->sink.context, &info);
    room_seat(room, &client->both, 0, now);
}

static void dismiss(relay *self, size_t index) {
    relay_client *client = self->clients[index];
    self->sink.end(self->sink.context, client->both.link);
    pair_drop_side(&client->both, 0);
    pair_drop_side(&client->both, 1);
    free(client);
    self->clients[index] = self->clients[--self->client_count];
}

static void pass_on_half_close(relay_client *client, size_t lane, int64_t now) {
    port *other = client->both.sides[other_lane(lane)].wire;
    if (!client->both.sides[lane].has_finished || client->passed_on[lane] || other == NULL) {
        return;
    }
    port_shutdown(other);
    client->passed_on[lane] = true;
    if (client->first_to_finish == OTSC_LANES) {
        client->first_to_finish = lane;
        client->half_closed_at = now;
    }
}

// A peer that never answers a close with its own would use up the places for clients.
static int64_t give_up_time(const relay *self, const relay_client *client) {
    if (client->first_to_finish == OTSC_LANES) {
        return OTSC_NEVER;
    }
    const pair_side *open = &client->both.sides[other_lane(client->first_to_finish)];
    if (side_has_backlog(open)) {
        return OTSC_NEVER;
    }
    const int64_t since =
        open->active_at > client->half_closed_at ? open->active_at : client->half_closed_at;
    return since + self->settings.timeout_ns + LINGER_S * OTSC_NS_PER_S;
}

// False once the client's connection is over.
static bool serve(relay *self, relay_client *client, const loop *turn) {
    pair *both = &client->both;
    if (!relay_connect(self, both, 1, turn)) {
        port_abort(both->sides[0].wire);
        return false;
    }
    pair_forward(both, turn);
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        if (both->sides[lane].is_lost) {
            port *other = both->sides[other_lane(lane)].wire;
            pair_tell(both, lane, OTSC_CHUNK_RESET);
            if (other != NULL) {
                port_abort(other);
            }
            return false;
        }
        pass_on_half_close(client, lane, loop_now(turn));
    }
    if ((client->passed_on[0] && client->passed_on[1]) ||
        loop_now(turn) >= give_up_time(self, client)) {
        pair_tell(both, client->first_to_finish, OTSC_CHUNK_CLOSED);
        return false;
    }
    return true;
}

static void prepare(void *context, loop *turn) {
    const relay *self = context;
    room_prepare(&self->ends[0].room, turn);
    for (size_t i = 0; i < self->client_count; i++) {
        pair_prepare(&self->clients[i]->both, turn);
        loop_wake_at(turn, give_up_time(self, self->clients[i]));
    }
}

static bool step(void *context, const loop *turn) {
    relay *self = context;
    for (size_t i = self->client_count; i-- > 0;) {
        if (!serve(self, self->clients[i], turn)) {
            dismiss(self, i);
        }
    }
    room_step(&self->ends[0].room, turn);
    while (self->client_count < RELAY_CLIENTS_MAX && room_next(&self->ends[0].room) != NULL) {
        admit(self, loop_now(turn));
    }
    return true;
}

watcher relay_clients_watcher(relay *self) { return (watcher){prepare, step, self}; }

void relay_clients_close(relay *self) {
    while (self->client_count > 0) {
        dismiss(self, 0);
    }
}
