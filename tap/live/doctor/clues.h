// What comes back that is not a good reply, and tells why nothing works.
#ifndef OTSCOPE_LIVE_DOCTOR_CLUES_H
#define OTSCOPE_LIVE_DOCTOR_CLUES_H

#include "core/track/record.h"

// From the most telling to the least.
typedef enum {
    CLUE_OTHER_PROTOCOL,
    CLUE_TELNET,
    CLUE_DAMAGED,    // replies, but no good one
    CLUE_ECHO,       // our own commands
    CLUE_CONTROLLER, // commands that we did not send
    CLUE_TEXT,
    CLUE_NOISE,
    CLUE_COUNT,
} clue;

enum { CLUE_QUOTE_BYTES = 60 };

// All zero is "nothing heard".
typedef struct {
    uint64_t bytes[CLUE_COUNT];
    uint64_t foreign_frames;
    uint32_t noise_baud; // at which it was first heard
    uint32_t other_noise_baud;
    const char *protocol;
    char quote[4 * CLUE_QUOTE_BYTES + 1]; // the first text, escaped
} clues;

// Takes a record from the far end that is not a good reply. Returns what it is, or CLUE_COUNT.
clue clues_note(clues *self, const otsc_record *record);
// Whether there is enough of it to speak of.
bool clues_show(const clues *self, clue which);
// Noise at other rates is no fault once the right one is known.
void clues_forget_noise(clues *self);

#endif
