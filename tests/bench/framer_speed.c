// Prints the framer's nanoseconds a byte on clean frames and on its worst inputs, one a line.
#include "core/frame/framer.h"
#include "support/samples.h"

#include <stdio.h>
#include <time.h>

enum { STREAM_SIZE = 4 << 20, SEGMENT_SIZE = 1460 };

static uint8_t stream[STREAM_SIZE + OTSC_FRAME_MAX];

static void count_bytes(void *context, otsc_piece *piece) { *(size_t *)context += piece->size; }

static void measure(const char *name) {
    otsc_framer framer;
    otsc_framer_init(&framer);
    size_t accounted = 0;
    const clock_t start = clock();
    for (size_t at = 0; at + SEGMENT_SIZE <= STREAM_SIZE; at += SEGMENT_SIZE) {
        const otsc_chunk chunk = {
            .stamp.packet = at + 1, .bytes = stream + at, .size = SEGMENT_SIZE};
        otsc_framer_feed(&framer, &chunk, count_bytes, &accounted);
    }
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, count_bytes, &accounted);
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%s\t%f\n", name, seconds * 1e9 / (double)accounted);
}

// `flip` is XORed into each checksum.
static void fill_with_frames(uint8_t flip) {
    uint64_t random = 1;
    for (size_t size = 0, turn = 0; size < STREAM_SIZE; turn++) {
        const otsc_dialect *dialect =
            sample_catalog()->dialects[turn / 2 % (otsc_set_last(sample_catalog()->usual) + 1)];
        const otsc_command *row =
            &dialect->commands[random_below(&random, (uint32_t)dialect->command_count)];
        const otsc_frame frame = turn % 2 == 0 ? random_command(row, 1, &random)
                                               : random_reply(dialect, row, 1, &random);
        size += otsc_frame_write(&frame, stream + size);
        stream[size - 1] ^= flip;
    }
}

int main(void) {
    static const struct {
        const char *name;
        uint8_t bytes[8];
        size_t size;
    } patterns[] = {
        {"all A6", {0xA6}, 1},
        {"all 21", {0x21}, 1},
        {"all 00", {0x00}, 1},
        {"command heads with the longest Length", {0xA6, 0x01, 0, 0, 0, 0x27, 0x01}, 7},
        {"reply heads with the longest Length", {0x21, 0x01, 0, 0, 0x27, 0x01}, 6},
        {"21 01 repeated", {0x21, 0x01}, 2},
        {"the text 21 repeated", {'2', '1'}, 2},
        {"heads in UTF-8 with the longest Length", {0xC2, 0xA6, 0x01, 0, 0, 0, 0x27, 0x01}, 8},
    };
    fill_with_frames(0);
    measure("clean");
    fill_with_frames(0x40);
    measure("every checksum wrong");
    uint64_t random = 1;
    for (size_t i = 0; i < STREAM_SIZE; i++) {
        stream[i] = (uint8_t)random_next(&random);
    }
    measure("random bytes");
    for (size_t p = 0; p < sizeof patterns / sizeof patterns[0]; p++) {
        for (size_t i = 0; i < STREAM_SIZE; i++) {
            stream[i] = patterns[p].bytes[i % patterns[p].size];
        }
        measure(patterns[p].name);
    }
    return 0;
}
