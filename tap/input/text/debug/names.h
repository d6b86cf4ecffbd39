// Tells displays apart by their names, in a log that gives no addresses.
//
// Two labels that differ in one word may be of two displays, of two layers of a driver, or of two
// of its commands. They are of displays if both send the same command, and not only as a repeat.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_NAMES_H
#define OTSCOPE_INPUT_TEXT_DEBUG_NAMES_H

#include "core/frame/frame.h"
#include "input/text/debug/label.h"

enum { NAMES_MAX = 64, NAME_MAX_LENGTH = 31, NAME_COMMANDS = 8 };

// A label with commands after it.
typedef struct {
    uint64_t words[LABEL_WORDS_MAX];
    char texts[LABEL_WORDS_MAX][NAME_MAX_LENGTH + 1];
    size_t word_count;
    uint64_t wording;
    uint64_t commands[NAME_COMMANDS]; // hashes of the first that differ
    size_t command_count;
    size_t name_at; // the word that sets it apart, plus one; 0 until a twin has shown it
    uint8_t new_in; // a bit for each direction in which it had a frame that was no repeat
} named_sender;

// Start with all zero.
typedef struct {
    named_sender senders[NAMES_MAX];
    size_t count;
    bool has_twins;
    bool are_displays;
} display_names;

// `is_repeat`: the frame before it was the same.
void names_note(display_names *self, const label *place, otsc_direction direction,
                uint64_t frame_hash, bool is_repeat);
// The display that the label names; NULL if there is none.
const char *names_find(const display_names *self, const label *place);
// The one whose commands came first.
const char *names_first(const display_names *self);

#endif
