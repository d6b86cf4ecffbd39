// Reads a point in time as people type it for --since and --until.
#ifndef OTSCOPE_OUTPUT_ISO_TIME_H
#define OTSCOPE_OUTPUT_ISO_TIME_H

#include <stdbool.h>
#include <stdint.h>

// ISO 8601, from a date alone to "2026-03-01T10:00:00.5+01:00", with a space or T before the time,
// and local where it has no zone. Or seconds since the epoch, as our JSON has them.
bool parse_iso_time(const char *text, int64_t *time_ns);

#endif
