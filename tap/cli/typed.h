// What send and build share: a command as typed, made into a frame.
#ifndef OTSCOPE_CLI_TYPED_H
#define OTSCOPE_CLI_TYPED_H

#include "core/table/compose.h"
#include "options/shared.h"

extern const option OPTION_ADDRESSEE; // --monitor
extern const option OPTION_YES;

// The operands from `first` on, for the dialect that --dialect names. Complains on failure.
bool compose_typed(const arguments *given, size_t first, otsc_composition *out);

// How many displays --monitor addresses, and the id of each. With no such option that is id 1.
size_t addressee_count(const arguments *given);
uint8_t addressee(const arguments *given, size_t index);

#endif
