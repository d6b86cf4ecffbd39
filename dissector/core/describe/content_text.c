// The texts of findings about a frame's code, size and values.
#include "core/describe/finding_text.h"

static void mismatch_text(otsc_text *text, const otsc_record *record) {
    const otsc_catalog *catalog = record->catalog;
    const otsc_dialect_set shown = record->circumstances.display_dialects;
    const unsigned odd_monitor = record->circumstances.odd_monitor;
    otsc_text_add(text, "This command is for ");
    otsc_text_dialects(text, catalog, record->dialects, "or");
    if (odd_monitor != 0) {
        otsc_text_format(text, ", but monitor %u speaks ", odd_monitor);
    } else {
        const bool to_all = record->piece.frame.monitor == OTSC_BROADCAST;
        otsc_text_add(text, to_all ? ", but the displays known on this line speak "
                                   : ", but the display speaks ");
    }
    otsc_text_dialects(text, catalog, shown, "or");
    otsc_text_char(text, '.');
    if (otsc_fits(otsc_decode(catalog, otsc_set_first(shown), &record->piece.frame, NULL).fit)) {
        otsc_text_char(text, ' ');
        otsc_misfits_text(text, catalog, shown, &record->piece.frame, NULL);
    }
    if (odd_monitor != 0) {
        otsc_text_add(text, " Others on this line take it: address each display by its id.");
    } else {
        otsc_advice_text(text, record);
    }
}

static void valid_elsewhere_text(otsc_text *text, const otsc_record *record) {
    otsc_dialect_set valid = 0;
    for (size_t d = 0; otsc_set_reaches(record->candidates, d); d++) {
        const otsc_reading reading =
            otsc_decode(record->catalog, d, &record->piece.frame, otsc_record_question(record));
        valid |= otsc_fits(reading.fit) ? otsc_set_of(d) & record->candidates : 0;
    }
    if (valid != 0) {
        otsc_text_add(text, " The frame is valid in ");
        otsc_text_dialects(text, record->catalog, valid, "and");
        otsc_text_char(text, '.');
    }
}

// A driver that puts its arguments in the wrong order sends the code as the monitor id.
static void swapped_id_text(otsc_text *text, const otsc_record *record) {
    const otsc_frame *frame = &record->piece.frame;
    for (size_t d = 0; d < record->catalog->count; d++) {
        if (frame->monitor > INT8_MAX && otsc_set_has(record->candidates, d) &&
            otsc_catalog_row(record->catalog, d, frame->monitor) != NULL) {
            otsc_text_format(
                text, " The monitor id, %X, is a command code: it may be in the wrong place.",
                frame->monitor);
            return;
        }
    }
}

void otsc_content_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding) {
    if (finding == OTSC_FINDING_DIALECT_MISMATCH) {
        mismatch_text(text, record);
        return;
    }
    const bool is_reply = record->piece.frame.kind == OTSC_REPLY;
    otsc_misfits_text(text, record->catalog, record->dialects, &record->piece.frame,
                      otsc_record_question(record));
    if (record->circumstances.forced && (is_reply || record->advice.is_foreign)) {
        valid_elsewhere_text(text, record);
    } else if (is_reply) {
        otsc_text_add(text, " The display may be of another family, or have newer firmware.");
    } else if (finding == OTSC_FINDING_UNKNOWN_COMMAND && otsc_is_sicp(&record->piece.frame)) {
        otsc_text_add(text, " It may be from a version of SICP that otscope does not know.");
    } else if (finding == OTSC_FINDING_UNKNOWN_COMMAND) {
        swapped_id_text(text, record);
    }
    if (!is_reply && record->advice.outcome > OTSC_ADVICE_INVALID) {
        otsc_advice_text(text, record);
    }
    if (!record->circumstances.forced && record->advice.outcome != OTSC_ADVICE_MEND) {
        otsc_try_drafts_text(text, record->catalog, "The frame is valid in",
                             record->circumstances.drafts);
    }
}
