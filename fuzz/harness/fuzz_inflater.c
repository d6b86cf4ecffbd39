// The browser build's gzip reader against zlib: the same bytes, and the same end or fault.
//
// The first byte says how much input each call gets, and how much room for output.
#include "harness.h"

#include "input/without_zlib/inflater.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum { OUTPUT_MAX = 256 * 1024 };

static uint8_t expected[OUTPUT_MAX];
static uint8_t unpacked[OUTPUT_MAX];

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static inflate_status unpack_in_portions(inflater *ours, fuzz_input input, size_t portion) {
    inflate_status status = inflater_start(ours);
    ours->next_in = input.data;
    ours->next_out = unpacked;
    size_t given = 0;
    while (status == INFLATE_GOES_ON || (status == INFLATE_NEEDS_MORE && given < input.size)) {
        given = least(input.size, given + (status == INFLATE_NEEDS_MORE ? portion : 0));
        ours->avail_in = (size_t)(input.data + given - ours->next_in);
        ours->avail_out = least(portion, (size_t)(unpacked + OUTPUT_MAX - ours->next_out));
        status = inflater_run(ours);
    }
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static inflater ours;
    fuzz_input input = {data, size};
    const size_t portion = 1 + (size_t)take_byte(&input);
    z_stream theirs = {.next_in = input.data,
                       .avail_in = (uInt)input.size,
                       .next_out = expected,
                       .avail_out = OUTPUT_MAX};
    REQUIRE(inflateInit2(&theirs, 16 + MAX_WBITS) == Z_OK);
    const int their_status = inflate(&theirs, Z_SYNC_FLUSH);
    if (theirs.avail_out > 0) {
        const inflate_status status = unpack_in_portions(&ours, input, portion);
        REQUIRE((status == INFLATE_ENDED) == (their_status == Z_STREAM_END));
        REQUIRE((status == INFLATE_DAMAGED) == (their_status == Z_DATA_ERROR));
        REQUIRE(status != INFLATE_DAMAGED || strcmp(ours.msg, theirs.msg) == 0);
        REQUIRE(status != INFLATE_ENDED || ours.next_in == theirs.next_in);
        REQUIRE(ours.total == theirs.total_out &&
                memcmp(unpacked, expected, theirs.total_out) == 0);
    }
    inflateEnd(&theirs);
    return 0;
}
