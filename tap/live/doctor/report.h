// Prints what the doctor finds, as text or as JSON lines.
#ifndef OTSCOPE_LIVE_DOCTOR_REPORT_H
#define OTSCOPE_LIVE_DOCTOR_REPORT_H

#include "live/doctor/command_lines.h"
#include "output/style.h"

typedef struct {
    writer out;
    bool json;
    text_style style;
    bool has_printed;
    const examination *seen;
} doctor_report;

// Each is written out at once.
void report_answer(doctor_report *self, const found_display *display);
void report_display(doctor_report *self, const found_display *display);
void report_clue(doctor_report *self, clue which);
void report_diagnosis(doctor_report *self);

#endif
