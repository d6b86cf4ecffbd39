// What is to be sent to a display, as it was typed, and whether to ask first.
#ifndef OTSCOPE_CLI_TYPED_MESSAGE_H
#define OTSCOPE_CLI_TYPED_MESSAGE_H

#include "cli/typed.h"
#include "input/pasted.h"

extern const option OPTION_RAW;

// Raw bytes once, or a command to each addressee in turn.
typedef struct {
    pasted_bytes raw; // the caller frees its bytes
    otsc_composition command;
    const char *danger; // why it must not be sent without a yes; or NULL
} typed_message;

// From --raw, or the operands after the target. Complains on failure. Start with all zero.
bool read_typed_message(const arguments *given, typed_message *what);

#endif
