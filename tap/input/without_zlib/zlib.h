// What gunzip.c uses of zlib, for the build that has none.
#ifndef OTSCOPE_INPUT_WITHOUT_ZLIB_ZLIB_H
#define OTSCOPE_INPUT_WITHOUT_ZLIB_ZLIB_H

#include "input/without_zlib/inflater.h"

typedef inflater z_stream;
typedef size_t uInt;

enum {
    Z_OK = INFLATE_GOES_ON,
    Z_STREAM_END = INFLATE_ENDED,
    Z_BUF_ERROR = INFLATE_NEEDS_MORE,
    MAX_WBITS = 15,
};

#define inflateInit2(stream, bits) ((int)inflater_start(stream))
#define inflateReset(stream) ((int)inflater_start(stream))
#define inflate(stream, flush) ((int)inflater_run(stream))
#define inflateEnd(stream) ((void)(stream))
#define zError(status) "data error"

#endif
