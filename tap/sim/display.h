// One simulated display: its settings, and what its manual makes of a command.
#ifndef OTSCOPE_SIM_DISPLAY_H
#define OTSCOPE_SIM_DISPLAY_H

#include "core/table/encoder.h"

// A setting is named by the Get that reads it, page and all.
typedef struct {
    otsc_frame get;
    otsc_frame report;
} sim_setting;

// With all else zero, it has its factory settings.
typedef struct {
    uint8_t monitor;
    size_t count;
    sim_setting *settings; // those that a Set has touched
} sim_display;

// The report to a valid Get.
otsc_frame display_report(const sim_display *self, const otsc_command *get,
                          const otsc_frame *command);
// Carries out a valid Set.
void display_apply(sim_display *self, const otsc_dialect *dialect, const otsc_command *set,
                   const otsc_frame *command);
// The dialect's Get on this topic, or NULL.
const otsc_command *display_get_on(const otsc_dialect *dialect, otsc_topic topic);
// The stored report of a Get, to change past the checks of a Set. It lasts until the next change.
otsc_frame *display_setting(sim_display *self, const otsc_command *get);
// Moves a field on by so many valid values, and round at the end.
void report_advance(const otsc_field *field, otsc_frame *report, unsigned steps);
// Returns to the factory settings, which frees all that it holds.
void display_reset(sim_display *self);

#endif
