// For `read` and `explain`: texts that hold frames but are no record of a conversation.
#ifndef OTSCOPE_INPUT_CODE_LISTING_H
#define OTSCOPE_INPUT_CODE_LISTING_H

#include "input/code/finder.h"

typedef enum {
    LISTING_NONE,   // a log, or nothing that we can tell
    LISTING_SOURCE, // code, configuration or a table
    LISTING_FRAMES, // a list of unrelated frames
} listing_kind;

listing_kind listing_kind_of(const code_text *text, const otsc_catalog *catalog);

#endif
