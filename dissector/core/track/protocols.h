// Which of the two protocols a display speaks, and for SICP by which table.
#ifndef OTSC_CORE_TRACK_PROTOCOLS_H
#define OTSC_CORE_TRACK_PROTOCOLS_H

#include "core/track/analyzer_state.h"

// What is known of whoever a frame is to or from. `display` may be NULL.
static inline const otsc_framings *otsc_framings_for(const otsc_address *address,
                                                     const otsc_display *display,
                                                     const otsc_frame *frame) {
    static const otsc_framings nothing = {.table = 0};
    if (display != NULL) {
        return &display->framings;
    }
    return frame->monitor == OTSC_BROADCAST ? &address->framings : &nothing;
}

// What the user names counts until the display has answered.
static inline bool otsc_speaks_sicp(const otsc_settings *settings, const otsc_framings *known) {
    return known->answers_sicp != 0 || (settings->sicp != 0 && !known->answers_a6);
}

static inline bool otsc_speaks_a6(const otsc_settings *settings, const otsc_framings *known) {
    return known->answers_a6 || (settings->dialect != 0 && known->answers_sicp == 0);
}

// Whether the display is known to speak only the protocol that the command is not in.
static inline bool otsc_is_other_protocol(const otsc_settings *settings, const otsc_framings *known,
                                          const otsc_frame *command) {
    const bool speaks_sicp = otsc_speaks_sicp(settings, known);
    return speaks_sicp != otsc_is_sicp(command) && speaks_sicp != otsc_speaks_a6(settings, known);
}

// The form and the table in which to give the display a SICP command.
otsc_framing otsc_sicp_form_for(const otsc_settings *settings, const otsc_framings *known);
otsc_dialect_set otsc_sicp_table_for(const otsc_settings *settings, const otsc_framings *known,
                                     otsc_framing form);

// Judges a SICP frame in the one table that applies to it, which is the result's `among`.
otsc_fit_sets otsc_judge_sicp(otsc_analyzer *analyzer, const otsc_framings *known,
                              const otsc_frame *frame, const otsc_frame *request);

// A lane that has had no frame yet is expected to be like the rest of what is known of its address.
void otsc_expect_sicp(const otsc_analyzer *analyzer, otsc_link *link, uint8_t lane);

// Judges a record's SICP reply. With `teaches`, its display's form and table are noted.
otsc_fit_sets otsc_judge_sicp_reply(otsc_analyzer *analyzer, const otsc_record *record,
                                    const otsc_waiting *asked, bool teaches);

#endif
