// A source that unpacks gzip as it arrives.
#include "input/source.h"

#include <stdlib.h>

#define ZLIB_CONST
#include <zlib.h>

#include "base/memory.h"

enum { GZIP_ONLY = 16, PORTION_MAX = 1 << 20 };

// Captures shrink to a tenth or so, and gzip can reach a thousandth. Past this size, a file that
// has grown by more than this factor is refused.
enum { UNCHECKED_MB = 64, GROWTH_MAX = 200 };

typedef struct {
    z_stream stream;
    int status; // of the last call
    uint64_t packed;
    uint64_t unpacked;
} gunzip_state;

// Files may be joined, and tape tools pad them with zeros.
static bool next_member(source *self) {
    gunzip_state *gzip = self->state;
    while (source_need(self->inner, 1)) {
        if (self->inner->bytes[0] != 0) {
            gzip->status = inflateReset(&gzip->stream);
            return true;
        }
        source_skip(self->inner, 1);
    }
    return false;
}

static size_t gunzip_pull(source *self, uint8_t *out, size_t capacity) {
    gunzip_state *gzip = self->state;
    z_stream *stream = &gzip->stream;
    source *packed = self->inner;
    if (gzip->unpacked > (uint64_t)UNCHECKED_MB << 20 &&
        gzip->unpacked / GROWTH_MAX > gzip->packed) {
        context_report(self->in, INPUT_ERROR, 0,
                       "its gzip data unpacks to more than %d MB and %d times its size, which is "
                       "the limit; to read it all the same, unpack it first",
                       UNCHECKED_MB, GROWTH_MAX);
        self->broken = true;
        return 0;
    }
    stream->next_out = out;
    stream->avail_out = (uInt)capacity;
    while (stream->avail_out == capacity) {
        if (gzip->status == Z_STREAM_END && !next_member(self)) {
            return 0;
        }
        if (gzip->status == Z_BUF_ERROR && !source_more(packed)) {
            source_report_cut(packed, "its gzip data");
            return 0;
        }
        if (gzip->status != Z_OK && gzip->status != Z_BUF_ERROR) {
            context_report(self->in, INPUT_ERROR, 0, "its gzip data is damaged: %s",
                           stream->msg != NULL ? stream->msg : zError(gzip->status));
            self->broken = true;
            return 0;
        }
        stream->next_in = packed->bytes;
        stream->avail_in = packed->size < PORTION_MAX ? (uInt)packed->size : PORTION_MAX;
        gzip->status = inflate(stream, Z_SYNC_FLUSH);
        gzip->packed += (uint64_t)(stream->next_in - packed->bytes);
        source_skip(packed, (size_t)(stream->next_in - packed->bytes));
    }
    gzip->unpacked += capacity - stream->avail_out;
    return capacity - stream->avail_out;
}

static void gunzip_release(source *self) {
    gunzip_state *gzip = self->state;
    inflateEnd(&gzip->stream);
    free(gzip);
}

source *source_gunzip(source *inner) {
    static const source_kind kind = {gunzip_pull, gunzip_release};
    gunzip_state *gzip = must_allocate(1, sizeof *gzip);
    gzip->status = inflateInit2(&gzip->stream, GZIP_ONLY + MAX_WBITS);
    return source_decoding(inner, &kind, gzip);
}
