// From typed words to a command frame: "set input-source hdmi-2", "get schedule page=3".
//
// Values follow in the order of the fields, or as key=value. A number is typed as the display's
// menu shows it, with or without its unit; 0x... gives the value on the wire.
#ifndef OTSC_CORE_TABLE_COMPOSE_H
#define OTSC_CORE_TABLE_COMPOSE_H

#include "core/table/encoder.h"

typedef enum {
    OTSC_COMPOSED,
    OTSC_COMPOSE_UNKNOWN_NAME,
    OTSC_COMPOSE_BAD_VALUE,
    OTSC_COMPOSE_MISSING_VALUE,
    OTSC_COMPOSE_NEEDS_DIALECT, // the dialects want different bytes
} otsc_compose_result;

typedef struct {
    otsc_frame frame;
    const otsc_command *command;
    otsc_dialect_set dialects; // those in which the words give this frame
} otsc_composition;

// On failure `why` says what is wrong and what is valid, on one or more lines.
otsc_compose_result otsc_compose(const otsc_catalog *catalog, otsc_dialect_set dialects,
                                 uint8_t monitor, const char *const *words, size_t count,
                                 otsc_composition *out, otsc_text *why);

#endif
