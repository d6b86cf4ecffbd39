// Turns a port's transfers into chunks, and passes them on once they show our traffic.
#include "stream/usb/port.h"

#include <string.h>

#include "core/frame/heuristic.h"
#include "core/frame/piece.h"
#include "stream/bytes.h"
#include "stream/usb/device.h"

enum { HELD_CHUNKS_MAX = 256, DISK_SECTOR_SIZE = 512 };

// In the second of FTDI's status bytes.
enum { FTDI_OVERRUN = 0x02, FTDI_PARITY_OR_FRAMING = 0x0C, FTDI_BREAK = 0x10 };

typedef struct held_transfers {
    size_t size[OTSC_LANES];
    size_t count;
    uint8_t bytes[OTSC_LANES][OTSC_HEURISTIC_BYTES];
    otsc_chunk chunks[HELD_CHUNKS_MAX];
} held_transfers;

static void drop_held(usb_port *self, const usb_host *host) {
    if (self->held != NULL) {
        host->memory.release(self->held);
        self->held = NULL;
    }
}

// An adapter that only listens to a line may hear one side of it. One that sends hears the replies.
static void pass_on(usb_port *self, const chunk_sink *sink, const otsc_chunk *chunk) {
    if (chunk->lane == 0 && chunk->bytes != NULL && !self->has_sent) {
        self->has_sent = true;
        sink->feed(sink->context, self->link,
                   &(otsc_chunk){OTSC_CHUNK_BYTES, 1, chunk->stamp, chunk->bytes, 0});
    }
    sink->feed(sink->context, self->link, chunk);
}

static void open_link(usb_port *self, const usb_host *host) {
    const link_info info = {
        .name = self->name,
        .address = self->name,
        .traits = {.lane0 = OTSC_COMMAND,
                   .serial = true,
                   .start = self->overflowed ? OTSC_START_MIDSTREAM : OTSC_START_UNKNOWN}};
    self->link = host->sink.open(host->sink.context, &info);
    for (size_t i = 0; i < self->held->count; i++) {
        pass_on(self, &host->sink, &self->held->chunks[i]);
    }
    drop_held(self, host);
}

// As on our own TCP port, a mistake is enough at the start.
static bool shows_ours(const usb_port *self, uint8_t lane, size_t fresh) {
    const uint8_t *bytes = self->held->bytes[lane];
    const size_t size = self->held->size[lane];
    const size_t earlier = size - fresh;
    if (!self->overflowed && earlier < OTSC_HEURISTIC_MISTAKE_BYTES &&
        otsc_strongest_sign(bytes, smaller(size, OTSC_HEURISTIC_MISTAKE_BYTES)) >=
            OTSC_SIGN_MISTAKE) {
        return true;
    }
    const size_t start = earlier - smaller(earlier, OTSC_FRAME_MAX);
    return otsc_holds_frame(bytes + start, size - start);
}

static void hold(usb_port *self, const usb_host *host, const otsc_chunk *chunk) {
    const size_t size = chunk->bytes != NULL ? chunk->size : 0;
    if (self->held == NULL) {
        self->held = host->memory.allocate(1, sizeof *self->held);
    }
    held_transfers *held = self->held;
    if (held->count == HELD_CHUNKS_MAX || held->size[chunk->lane] + size > OTSC_HEURISTIC_BYTES) {
        held->count = held->size[0] = held->size[1] = 0;
        self->overflowed = true;
    }
    otsc_chunk *kept = &held->chunks[held->count++];
    *kept = *chunk;
    if (size > 0) {
        kept->bytes =
            memcpy(held->bytes[chunk->lane] + held->size[chunk->lane], chunk->bytes, size);
        held->size[chunk->lane] += size;
        if (shows_ours(self, chunk->lane, size)) {
            open_link(self, host);
        }
    }
}

static void put_news(usb_port *self, const usb_host *host, otsc_chunk news) {
    if (self->link != NULL) {
        pass_on(self, &host->sink, &news);
    } else {
        hold(self, host, &news);
    }
}

static void put_bytes(usb_port *self, const usb_host *host, otsc_chunk chunk) {
    size_t left = chunk.size;
    for (; left > 0 && self->link == NULL; left -= chunk.size, chunk.bytes += chunk.size) {
        chunk.size = smaller(left, OTSC_HEURISTIC_BYTES);
        hold(self, host, &chunk);
    }
    if (left > 0) {
        chunk.size = left;
        pass_on(self, &host->sink, &chunk);
    }
}

// The status tells of the bytes behind it, and stays as it is until the next ones come.
static void take_ftdi_packet(usb_port *self, const usb_host *host, const uint8_t *bytes,
                             size_t size, otsc_stamp stamp) {
    const unsigned status = size > 2 ? bytes[1] : bytes[1] & ~(unsigned)self->line_status;
    self->line_status = bytes[1];
    // A break reads as a 00 with a framing error.
    const bool is_break = (status & FTDI_BREAK) != 0 && (size == 2 || bytes[size - 1] == 0);
    const bool is_bad = (status & FTDI_PARITY_OR_FRAMING) != 0 && !is_break;
    put_bytes(self, host,
              (otsc_chunk){is_bad ? OTSC_CHUNK_BAD_BYTES : OTSC_CHUNK_BYTES, 1, stamp, bytes + 2,
                           size - 2 - (is_break && size > 2)});
    if (is_break) {
        put_news(self, host, (otsc_chunk){.kind = OTSC_CHUNK_BREAK, .lane = 1, .stamp = stamp});
    }
    if ((status & FTDI_OVERRUN) != 0) {
        put_news(self, host, (otsc_chunk){.kind = OTSC_CHUNK_GAP, .lane = 1, .stamp = stamp});
    }
}

// A disk's sectors can come with no command in sight, and on endpoints of their own.
static bool is_passed_over(usb_port *self, const usb_host *host, const usb_transfer *transfer,
                           bool is_ftdi) {
    const size_t length = transfer->size + transfer->missing;
    if (!self->foreign && usb_is_foreign_transfer(transfer)) {
        self->foreign = true;
        drop_held(self, host);
    }
    return self->foreign || (!is_ftdi && length % DISK_SECTOR_SIZE == 0);
}

void usb_port_take(usb_port *self, const usb_host *host, const usb_transfer *transfer,
                   size_t status_interval) {
    const uint8_t lane = usb_lane(transfer->endpoint);
    if (self->link == NULL && is_passed_over(self, host, transfer, status_interval > 0)) {
        return;
    }
    if (lane == 1 && transfer->size > 0) {
        if (self->has_status && status_interval == 0) { // those were bytes of the line after all
            put_news(self, host,
                     (otsc_chunk){.kind = OTSC_CHUNK_GAP, .lane = 1, .stamp = transfer->stamp});
        }
        self->has_status = status_interval > 0;
    }
    if (status_interval == 0) {
        put_bytes(
            self, host,
            (otsc_chunk){OTSC_CHUNK_BYTES, lane, transfer->stamp, transfer->bytes, transfer->size});
    }
    for (size_t at = 0; status_interval > 0 && at + 2 <= transfer->size; at += status_interval) {
        take_ftdi_packet(self, host, transfer->bytes + at,
                         smaller(status_interval, transfer->size - at), transfer->stamp);
    }
    if (transfer->missing > 0) {
        put_news(self, host,
                 (otsc_chunk){.kind = OTSC_CHUNK_GAP,
                              .lane = lane,
                              .stamp = transfer->stamp,
                              .size = status_interval == 0 ? transfer->missing : 0});
    }
}

void usb_port_unplug(usb_port *self, const usb_host *host, otsc_stamp stamp) {
    if (self->link != NULL) {
        pass_on(self, &host->sink,
                &(otsc_chunk){.kind = OTSC_CHUNK_UNPLUGGED, .lane = 1, .stamp = stamp});
    }
}

void usb_port_close(usb_port *self, const usb_host *host) {
    sink_end(&host->sink, &self->link);
    drop_held(self, host);
}
