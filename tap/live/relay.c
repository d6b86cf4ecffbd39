// Opens and closes the relay's two ends, and picks its way of working.
#include "live/relay.h"

#include "base/memory.h"
#include "live/relay_parts.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEARTBEAT_MS = 1000 };

static bool serves_many(const relay *self) {
    return self->settings.ends[0].kind == ENDPOINT_LISTEN &&
           self->settings.ends[1].kind == ENDPOINT_TCP;
}

static bool open_end(relay *self, size_t lane, port_error *error) {
    const endpoint *where = &self->settings.ends[lane];
    relay_end *end = &self->ends[lane];
    if (where->kind == ENDPOINT_TCP) {
        tcp_name(where->place, where->port, end->name);
        return tcp_resolve(&end->target, where, self->settings.options.connect_ms, error);
    }
    port *opened = port_open(where, &self->settings.options, error);
    if (opened == NULL) {
        return false;
    }
    snprintf(end->name, sizeof end->name, "%s", port_name(opened));
    if (where->kind == ENDPOINT_LISTEN) {
        room_open(&end->room, opened, self->notices);
    } else {
        self->line.sides[lane].wire = opened;
    }
    return true;
}

static bool leads_to_itself(const relay *self, size_t lane) {
    const relay_end *end = &self->ends[lane];
    const endpoint *here = &self->settings.ends[lane];
    const endpoint *there = &self->settings.ends[other_lane(lane)];
    if (end->room.listener != NULL && there->kind == ENDPOINT_TCP) {
        return tcp_leads_to(&self->ends[other_lane(lane)].target, port_tcp_end(end->room.listener));
    }
    return here->kind == ENDPOINT_PTY && strcmp(here->place, there->place) == 0;
}

static void open_line(relay *self) {
    const endpoint *ends = self->settings.ends;
    const uint32_t baud = self->settings.options.baud;
    const bool serial = ends[0].kind == ENDPOINT_SERIAL || ends[1].kind == ENDPOINT_SERIAL;
    char name[2 * TCP_NAME_MAX];
    snprintf(name, sizeof name, "%s-%s", self->ends[0].name, self->ends[1].name);
    link_info info = {
        .name = name,
        .address = ends[1].place,
        .traits = {.lane0 = OTSC_COMMAND,
                   .both_sides = true,
                   .serial = serial,
                   .tcp = !serial && ends[1].kind == ENDPOINT_TCP},
    };
    if (serial) {
        info.traits.baud = baud != 0 ? baud : OTSC_BAUD_USUAL;
    }
    self->line.sink = &self->sink;
    self->line.link = self->sink.open(self->sink.context, &info);
}

relay *relay_open(const relay_settings *settings, chunk_sink sink, notifier notices,
                  port_error *error) {
    relay *self = must_allocate(1, sizeof *self);
    self->settings = *settings;
    self->sink = sink;
    self->notices = notices;
    bool opened = open_end(self, 0, error) && open_end(self, 1, error);
    if (opened && (leads_to_itself(self, 0) || leads_to_itself(self, 1))) {
        opened = port_fail(error, EINVAL, "%s is the relay's own other end", self->ends[1].name);
    }
    if (!opened) {
        relay_close(self);
        return NULL;
    }
    if (!serves_many(self)) {
        open_line(self);
    }
    return self;
}

const char *relay_end_name(const relay *self, size_t lane) { return self->ends[lane].name; }

bool relay_is_exposed(const relay *self) {
    const port *first = self->ends[0].room.listener;
    const port *second = self->ends[1].room.listener;
    return (first != NULL && !port_is_local(first)) || (second != NULL && !port_is_local(second));
}

static void prepare(void *context, loop *turn) {
    relay *self = context;
    self->stepped_at = loop_now(turn);
    loop_wake_at(turn, self->stepped_at + HEARTBEAT_MS * OTSC_NS_PER_MS);
    self->way.prepare(self, turn);
}

// After Ctrl-Z, the kernel holds every command that was sent in the meantime.
static void drop_what_piled_up(relay *self) {
    notify(&self->notices, "the relay was not running for a while; the commands of that time are "
                           "not forwarded");
    room_clear(&self->ends[0].room);
    pair_discard(&self->line, 0);
    for (size_t i = 0; i < self->client_count; i++) {
        pair_discard(&self->clients[i]->both, 0);
    }
}

static bool step(void *context, const loop *turn) {
    relay *self = context;
    if (loop_now(turn) - self->stepped_at > RELAY_STALE_MS * OTSC_NS_PER_MS) {
        drop_what_piled_up(self);
    }
    return self->way.step(self, turn);
}

watcher relay_watcher(relay *self) {
    self->way = serves_many(self) ? relay_clients_watcher(self) : relay_line_watcher(self);
    return (watcher){prepare, step, self};
}

void relay_close(relay *self) {
    relay_clients_close(self);
    if (self->line.link != NULL) {
        self->sink.end(self->sink.context, self->line.link);
    }
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        pair_drop_side(&self->line, lane);
        room_close(&self->ends[lane].room);
    }
    free(self);
}
