// What is wrong with a command's content, for the display that it is sent to. It changes nothing,
// so a frame that was sent and one that we would suggest get the very same judgement.
#ifndef OTSC_CORE_TRACK_COMMAND_CHECK_H
#define OTSC_CORE_TRACK_COMMAND_CHECK_H

#include "core/track/analyzer_state.h"

typedef struct {
    otsc_finding_set findings;
    otsc_dialect_set dialects; // in which to read it
    otsc_dialect_set known;    // those still in question for it
    otsc_dialect_set shown;    // what the display is taken to speak
    otsc_dialect_set foreign;  // if it is right only for other dialects than those: which
    uint8_t odd_monitor; // of a broadcast: a display that it is wrong for, where others take it
} otsc_command_check;

// `display` is NULL for a broadcast, and where nothing is known of it.
otsc_command_check otsc_check_command(const otsc_settings *settings, const otsc_address *address,
                                      const otsc_display *display, const otsc_frame *command,
                                      const otsc_fit_sets *fits);

// The dialects of the A6 frame that the display, which may be NULL, is taken to speak.
static inline otsc_dialect_set otsc_a6_dialects(const otsc_settings *settings,
                                                const otsc_display *display) {
    return settings->dialect != 0 ? settings->dialect
                                  : otsc_display_allows(display, settings->catalog);
}

// Whether every value is one of the display's own, and only a rule between them is broken. If the
// command fits another dialect, that is chance.
bool otsc_only_breaks_a_rule(const otsc_catalog *catalog, const otsc_frame *command,
                             const otsc_fit_sets *fits, otsc_dialect_set shown);

// For a frame that is valid in none of `pool`: its finding, and the dialects that come closest.
otsc_finding otsc_read_misfit(const otsc_fit_sets *fits, otsc_dialect_set pool,
                              otsc_dialect_set likely, otsc_dialect_set *closest);

// The dialects in which the frame is valid, among those that the user allows.
static inline otsc_dialect_set otsc_valid_in(const otsc_fit_sets *fits, otsc_dialect_set forced) {
    return forced != 0 ? fits->at_least[OTSC_FIT_LOOSE] & forced : otsc_best_fitting(fits);
}

#endif
