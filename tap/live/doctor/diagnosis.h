// What a search comes to: one cause, and what to try next, most likely first.
#ifndef OTSCOPE_LIVE_DOCTOR_DIAGNOSIS_H
#define OTSCOPE_LIVE_DOCTOR_DIAGNOSIS_H

#include "live/doctor/command_lines.h"

typedef struct {
    char *text;
    char *command; // a line to run, or NULL
} advice;

typedef struct {
    const char *cause; // for scripts: "found", "refused", "silent", ...
    char *summary;
    size_t count;
    advice *items;
} diagnosis;

diagnosis diagnose(const examination *seen);
void diagnosis_free(diagnosis *self);

// One sentence on a clue.
void clue_text(otsc_text *text, const clues *heard, clue which);

#endif
