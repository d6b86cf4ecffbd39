// Which dialects a frame is judged in. The usual four are always candidates. A further one joins
// them, for one display, when the traffic speaks for it; a draft only when the user names it.
#ifndef OTSC_CORE_TRACK_CANDIDATES_H
#define OTSC_CORE_TRACK_CANDIDATES_H

#include "core/track/analyzer_state.h"

static inline otsc_dialect_set otsc_joined_for(const otsc_record *record) {
    return record->display != NULL ? record->display->own.joined : record->link->address->joined;
}

// The rare half of otsc_judge_record, whose other half runs for every frame.
void otsc_consider_further(otsc_analyzer *analyzer, otsc_record *record, const otsc_waiting *asked,
                           bool teaches, otsc_fit_sets *fits);

// Controllers poll. A frame that suits what is known of the display, under a code that has been
// seen before, says nothing new of the further dialects.
static inline bool otsc_is_routine(otsc_display *display, const otsc_frame *frame,
                                   const otsc_fit_sets *fits, const otsc_waiting *asked) {
    const bool is_new =
        otsc_add_code(&display->further.codes[frame->kind == OTSC_REPLY], frame->code);
    return !is_new && fits->named_by_model == 0 && (asked == NULL || asked->fits.signs == 0) &&
           (fits->at_least[OTSC_FIT_LOOSE] & ~display->ruled_out) != 0;
}

// Judges the record's frame among the candidates and any that it speaks for, and notes those in the
// record. With `teaches` they stay the display's. `asked` is the command that it answers, or NULL.
static inline otsc_fit_sets otsc_judge_record(otsc_analyzer *analyzer, otsc_record *record,
                                              const otsc_waiting *asked, bool teaches) {
    const otsc_frame *frame = &record->piece.frame;
    record->candidates =
        record->catalog->usual | otsc_joined_for(record) | analyzer->settings.dialect;
    otsc_fit_sets fits =
        otsc_judge_among(&analyzer->fit_cache, record->catalog, record->candidates, frame,
                         otsc_is_readable(asked) ? &asked->request.frame : NULL);
    if (!teaches || record->display == NULL ||
        !otsc_is_routine(record->display, frame, &fits, asked)) {
        otsc_consider_further(analyzer, record, asked, teaches, &fits);
    }
    return fits;
}

// Only notes them in the record, which may be junk.
void otsc_note_candidates(otsc_analyzer *analyzer, otsc_record *record);

// The further dialects that would explain both the command and all that was seen before it.
otsc_dialect_set otsc_would_explain(const otsc_display *display, const otsc_catalog *catalog,
                                    const otsc_fit_sets *command);

#endif
