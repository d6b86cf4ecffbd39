// The command lines that the doctor prints. Each runs as printed.
#ifndef OTSCOPE_LIVE_DOCTOR_COMMAND_LINES_H
#define OTSCOPE_LIVE_DOCTOR_COMMAND_LINES_H

#include "live/doctor/doctor.h"

enum { COMMAND_LINE_MAX = 8192 };

// All that a diagnosis rests on.
typedef struct {
    const otsc_catalog *catalog;
    const char *target; // as it was typed
    const endpoint *where;
    const search_limits *limits;
    otsc_dialect_set named_dialect;
    const char *dialect_files; // the options that load them, each after a space; or ""
    const search_result *result;
    const link_history *history;
} examination;

// The dialects that the display may speak; none for a family that we lack.
otsc_dialect_set dialects_of(const examination *seen, const found_display *display);

// Adds the `otscope send` line of a Get that the display has answered. False if there is none.
bool send_line(otsc_text *line, const examination *seen, const found_display *display);
// Adds `otscope doctor TARGET`, with the rate unless that is 0.
void doctor_line(otsc_text *line, const examination *seen, uint32_t baud);

#endif
