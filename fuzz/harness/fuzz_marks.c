// The serial error marks and the two-port merge, against what the kernel's marking was given.
//
// The input is a list of pairs: what happened on the line, and with which byte. The harness marks
// them as termios(3) says, cuts the result into reads, and expects the same events on each lane.
#include "harness.h"

#include "live/merge.h"

#include <string.h>

enum { EVENTS_MAX = 4096, BAD = 0x100 };

// The bits of a pair's first byte.
enum { ON_LANE_1 = 0x01, HAS_ERROR = 0x02, ENDS_READ = 0x04, CUT_SHIFT = 3, STALLS = 0x20 };

typedef struct {
    uint16_t events[EVENTS_MAX];
    size_t event_count;
    size_t events_seen;
    size_t bytes_seen;
    uint8_t marked[3 * EVENTS_MAX];
    size_t size;
    size_t arrived;
    size_t read;
    mark_state state;
} line;

static void add_event(line *self, uint8_t byte, bool has_error) {
    self->events[self->event_count++] = has_error ? BAD | byte : byte;
    if (has_error || byte == 0xFF) {
        self->marked[self->size++] = 0xFF;
    }
    if (has_error) {
        self->marked[self->size++] = 0x00;
    }
    self->marked[self->size++] = byte;
}

static bool read_line(void *context, uint8_t lane, line_input *input) {
    line *self = (line *)context + lane;
    const size_t waiting = self->arrived - self->read;
    const size_t size = waiting < LINE_READ_MAX ? waiting : LINE_READ_MAX;
    marks_remove(&self->state, self->marked + self->read, size, input);
    self->read += size;
    return size > 0;
}

static void expect_event(line *self, unsigned event) {
    REQUIRE(self->events_seen < self->event_count && self->events[self->events_seen] == event);
    self->events_seen++;
}

static void check_chunk(void *context, otsc_chunk *chunk, int64_t arrived) {
    (void)arrived;
    line *self = (line *)context + chunk->lane;
    if (chunk->kind == OTSC_CHUNK_BREAK) {
        // No frame is so short, so a marked 00 here would be cut out of one.
        REQUIRE(self->bytes_seen == 0 || self->bytes_seen >= OTSC_FRAME_MIN);
        expect_event(self, BAD);
    }
    for (size_t i = 0; i < chunk->size; i++) {
        expect_event(self, chunk->bytes[i] | (chunk->kind == OTSC_CHUNK_BAD_BYTES ? BAD : 0U));
        self->bytes_seen++;
    }
}

// Any bytes at all, marked or not: no more comes out than went in, and the chunks cover it.
static void check_arbitrary(const uint8_t *data, size_t size) {
    static line_input input;
    mark_state state;
    marks_init(&state);
    state.progress = (mark_progress)(size % 3);
    size = size < LINE_READ_MAX ? size : LINE_READ_MAX;
    marks_remove(&state, data, size, &input);
    line_cursor cursor = {0};
    otsc_chunk chunk;
    size_t covered = 0;
    while (line_next_chunk(&input, &cursor, &chunk)) {
        REQUIRE(chunk.bytes == input.bytes + covered);
        covered += chunk.size;
    }
    REQUIRE(covered == input.size && covered <= size + 1 && cursor.fault == input.fault_count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static line lines[OTSC_LANES];
    static merger order;
    check_arbitrary(data, size);
    memset(lines, 0, sizeof lines);
    marks_init(&lines[0].state);
    marks_init(&lines[1].state);
    merge_init(&order, (merge_hooks){read_line, check_chunk, lines});
    int64_t now = 0;
    for (size_t i = 0; i + 1 < size && i < 2 * (size_t)EVENTS_MAX; i += 2) {
        line *self = &lines[data[i] & ON_LANE_1];
        add_event(self, data[i + 1], (data[i] & HAS_ERROR) != 0);
        const size_t held = data[i] >> CUT_SHIFT & 3U; // so that a read can end inside a mark
        if (self->size > self->arrived + held) {
            self->arrived = self->size - held;
        }
        if ((data[i] & ENDS_READ) != 0) {
            now += ((data[i] & STALLS) != 0 ? MERGE_HOLD_MS : 1) * OTSC_NS_PER_MS;
            const int64_t due = merge_run(&order, now);
            REQUIRE(due == OTSC_NEVER || due <= now + MERGE_HOLD_MS * OTSC_NS_PER_MS);
        }
    }
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        lines[lane].arrived = lines[lane].size;
    }
    while (lines[0].read < lines[0].size || lines[1].read < lines[1].size) {
        merge_run(&order, now);
        merge_flush(&order);
    }
    merge_flush(&order);
    REQUIRE(lines[0].events_seen == lines[0].event_count);
    REQUIRE(lines[1].events_seen == lines[1].event_count);
    return 0;
}
