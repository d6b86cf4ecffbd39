// Listens to one or two serial ports, and waits for an adapter that was unplugged.
#include "live/serial_tap.h"

#include "base/memory.h"
#include "live/merge.h"
#include "platform/serial.h"
#include "port/port.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { RUNS_AT_CLOSE = 16 };

typedef struct {
    char *path;
    port *open;        // NULL while it is unplugged
    bool lost;         // a read failed, and that is not yet reported
    int64_t reopen_at; // OTSC_NEVER if it cannot return
} tapped_port;

struct serial_tap {
    tapped_port ports[OTSC_LANES];
    uint8_t count;
    port_options options;
    chunk_sink sink;
    void *link;
    int64_t wall_offset; // the wall clock less the steady one
    int64_t told;        // the latest moment that the sink has been given
    int64_t due;
    merger order;
    void (*after_close)(void *context);
    void *context;
};

static bool read_lane(void *context, uint8_t lane, line_input *input) {
    tapped_port *tapped = &((serial_tap *)context)->ports[lane];
    if (tapped->open == NULL || tapped->lost) {
        return false;
    }
    const port_status status = port_read(tapped->open, input);
    tapped->lost = status == PORT_LOST;
    return status == PORT_OK;
}

// Bytes that were held back take the time of those that passed them.
static otsc_stamp stamp_at(serial_tap *self, int64_t moment) {
    if (moment > self->told) {
        self->told = moment;
        const int64_t offset = clock_stamp().time_ns - clock_steady();
        const bool wall_clock_was_set = llabs(offset - self->wall_offset) > OTSC_NS_PER_S / 10;
        self->wall_offset = wall_clock_was_set ? offset : self->wall_offset;
    }
    return (otsc_stamp){.time_ns = self->told + self->wall_offset};
}

static void emit(void *context, otsc_chunk *chunk, int64_t arrived) {
    serial_tap *self = context;
    chunk->stamp = stamp_at(self, arrived);
    self->sink.feed(self->sink.context, self->link, chunk);
}

static void follow_adapter(serial_tap *self, uint8_t lane, int64_t now) {
    tapped_port *tapped = &self->ports[lane];
    if (tapped->lost) {
        merge_flush(&self->order);
        port_close(tapped->open); // or the adapter would return under another name
        tapped->open = NULL;
        tapped->lost = false;
        tapped->reopen_at = serial_next_try(tapped->path, now);
        emit(self, &(otsc_chunk){.kind = OTSC_CHUNK_UNPLUGGED, .lane = lane}, now);
    } else if (tapped->open == NULL && now >= tapped->reopen_at) {
        port_error unused;
        tapped->open = port_open_serial(tapped->path, &self->options, &unused);
        tapped->reopen_at = serial_next_try(tapped->path, now);
        if (tapped->open != NULL) {
            emit(self, &(otsc_chunk){.kind = OTSC_CHUNK_REPLUGGED, .lane = lane}, now);
        }
    }
}

static void prepare(void *context, loop *turn) {
    const serial_tap *self = context;
    loop_wake_at(turn, self->due);
    for (uint8_t lane = 0; lane < self->count; lane++) {
        const tapped_port *tapped = &self->ports[lane];
        if (tapped->open == NULL) {
            loop_wake_at(turn, tapped->reopen_at);
        } else if (!merge_holds(&self->order, lane)) {
            loop_watch(turn, port_fd(tapped->open), WAIT_READ);
        }
    }
}

static bool step(void *context, const loop *turn) {
    serial_tap *self = context;
    const int64_t now = loop_now(turn);
    self->due = merge_run(&self->order, now);
    bool may_hear_more = false;
    for (uint8_t lane = 0; lane < self->count; lane++) {
        follow_adapter(self, lane, now);
        const tapped_port *tapped = &self->ports[lane];
        may_hear_more |= tapped->open != NULL || tapped->reopen_at != OTSC_NEVER;
    }
    if (self->due == OTSC_NEVER) {
        self->sink.advance(self->sink.context, stamp_at(self, now));
    }
    return may_hear_more;
}

watcher serial_tap_watcher(serial_tap *self) { return (watcher){prepare, step, self}; }

static void free_tap(serial_tap *self) {
    for (size_t lane = 0; lane < self->count; lane++) {
        port_close(self->ports[lane].open);
        free(self->ports[lane].path);
    }
    if (self->after_close != NULL) {
        self->after_close(self->context);
    }
    free(self);
}

static void open_link(serial_tap *self, const serial_tap_options *options) {
    const bool two = options->count == OTSC_LANES;
    char name[LINK_NAME_MAX];
    snprintf(name, sizeof name, "%s%s%s", options->paths[0], two ? "+" : "",
             two ? options->paths[1] : "");
    const link_info info = {
        .name = options->name != NULL ? options->name : name,
        .address = options->name != NULL ? options->name : name,
        .traits = {.both_sides = two,
                   .serial = true,
                   .baud = port_link_info(self->ports[0].open, OTSC_COMMAND).traits.baud},
    };
    self->link = self->sink.open(self->sink.context, &info);
}

serial_tap *serial_tap_open(const serial_tap_options *options, chunk_sink sink, port_error *error) {
    if (options->count == OTSC_LANES && is_same_serial_port(options->paths[0], options->paths[1])) {
        port_fail(error, EINVAL, "%s and %s are the same port", options->paths[0],
                  options->paths[1]);
        return NULL;
    }
    serial_tap *self = must_allocate(1, sizeof *self);
    self->options = (port_options){.baud = options->baud, .listen_only = true};
    self->sink = sink;
    self->due = OTSC_NEVER;
    merge_init(&self->order, (merge_hooks){read_lane, emit, self});
    while (self->count < options->count) {
        tapped_port *tapped = &self->ports[self->count];
        tapped->path = must_copy(options->paths[self->count++]);
        tapped->open = port_open_serial(tapped->path, &self->options, error);
        if (tapped->open == NULL) {
            free_tap(self);
            return NULL;
        }
    }
    self->after_close = options->after_close;
    self->context = options->context;
    open_link(self, options);
    return self;
}

void serial_tap_close(serial_tap *self) {
    const int64_t now = clock_steady();
    for (size_t run = 0; run < RUNS_AT_CLOSE && merge_run(&self->order, now) != OTSC_NEVER; run++) {
    }
    merge_flush(&self->order);
    self->sink.end(self->sink.context, self->link);
    free_tap(self);
}
