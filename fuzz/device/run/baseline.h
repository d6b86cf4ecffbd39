// Asks a display every Get that is safe for it, and learns its dialect and its habits.
#ifndef OTSCOPE_DEVICE_RUN_BASELINE_H
#define OTSCOPE_DEVICE_RUN_BASELINE_H

#include "device/run/tester.h"

typedef enum {
    BASELINE_TAKEN,
    BASELINE_UNREACHABLE, // the channel's error says why
    BASELINE_SILENT,
    BASELINE_NO_REPORT, // something answers, but never with a good report
    BASELINE_STOPPED,
} baseline_result;

enum { GET_VARIANTS_MAX = 32 };

// The frames of a Get: one, or one for each value of its argument, such as a schedule's page.
size_t get_variants(const otsc_command *row, uint8_t monitor, otsc_frame gets[GET_VARIANTS_MAX]);

// Asks each Get `rounds` times. Afterwards the tester's rules suit the dialect that was found.
baseline_result baseline_take(tester *self, size_t rounds);

// What the core has learnt of the display, or NULL.
const otsc_display *baseline_display(const tester *self);

// Whether the manual of every dialect in question has the probe's Get.
bool probe_is_documented(const tester *self, const probe *asked);

#endif
