// One right command, spoilt by one slip, in front of a display. Is the advice right?
#ifndef OTSCOPE_FUZZ_ADVICE_TRIAL_H
#define OTSCOPE_FUZZ_ADVICE_TRIAL_H

#include "advice/spoil.h"
#include "core/table/dialect.h"

typedef struct {
    size_t speaker; // the dialect of the command
    size_t display;
    otsc_frame command;
    slip kind; // with SLIP_NOISE, the command has been sent whole before
    uint32_t variant;
} advice_trial;

typedef enum {
    TRIAL_VOID, // the slip cannot befall the frame, or nothing is wrong with it
    // A frame is given. The simulator takes it, it does what was meant, it is no riskier, and in
    // the place of the faulty one it gets no finding.
    TRIAL_RIGHT,
    TRIAL_UNKNOWABLE, // no frame, since the bytes fit several commands or have lost a value
    TRIAL_WITHHELD,   // no frame, since a guess would be risky or the display has no such command
    TRIAL_MISSED,     // no frame for any other reason
    TRIAL_WRONG,
    TRIAL_RESULT_COUNT,
} trial_result;

// The usual dialects and SICP are tried. A command of another dialect gets only the first slips,
// and one of the other protocol none.
bool is_tried(size_t speaker, size_t display, slip kind);

// `story` gets the conversation in words, which lasts until the next call.
trial_result run_advice_trial(const advice_trial *trial, const char **story);

#endif
