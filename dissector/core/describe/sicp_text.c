// The texts of findings that are SICP's own: its size byte, its statuses, and the wrong protocol.
#include "core/describe/finding_text.h"
#include "core/frame/sicp.h"

void otsc_sicp_note_text(otsc_text *text, const otsc_record *record) {
    otsc_text_add(text,
                  "This is Philips SICP, which is right for a Philips signage display. Displays "
                  "whose commands begin with A6 share its port and do not speak it.");
    otsc_text_add(text, record->circumstances.written
                            ? " With --dialect sicp there is no such note."
                            : " Nothing is known of this display yet.");
}

static void cause_text(otsc_text *text, const otsc_record *record, bool sent_sicp) {
    const otsc_circumstances *known = &record->circumstances;
    if (record->type == OTSC_RECORD_EVENT) {
        otsc_text_add(text,
                      "The command is Philips SICP, and the display has never answered in it. It "
                      "may be one whose commands begin with A6, since those share the port.");
        return;
    }
    otsc_text_add(text, record->direction == OTSC_REPLY ? "The command was " : "This is ");
    otsc_text_add(text, sent_sicp ? "Philips SICP" : "an A6 frame");
    const bool is_only_named = known->forced && known->answering != record->piece.frame.monitor;
    otsc_text_add(text, is_only_named ? ", but the dialect that was named has "
                                      : ", but the display answers in ");
    otsc_text_add(text, sent_sicp ? "the protocol whose commands begin with A6." : "Philips SICP.");
    otsc_text_add(text, " Use a driver for that.");
}

void otsc_protocol_text(otsc_text *text, const otsc_record *record) {
    const otsc_frame *sent =
        record->direction == OTSC_COMMAND ? &record->piece.frame : &record->request.frame;
    cause_text(text, record, otsc_is_sicp(sent));
    if (record->advice.outcome <= OTSC_ADVICE_INVALID) {
        return;
    }
    if (record->type != OTSC_RECORD_EVENT) {
        otsc_advice_text(text, record);
    } else if (record->advice.outcome == OTSC_ADVICE_MEND || record->advice.passed != 0) {
        otsc_text_add(text, " If it is:");
        otsc_advice_text(text, record);
    }
}

// Versions differ in the status for a wrong checksum, so neither tells its cause.
const char *otsc_sicp_status_meaning(uint8_t status) {
    if (status == OTSC_SICP_NACK) {
        return "NACK, for a frame that it found corrupt or a code that it does not know";
    }
    return status == OTSC_SICP_NAV ? "NAV, not available, as for a command or value that it lacks, "
                                     "in standby, or on some displays for a wrong checksum"
                                   : "SICP has no such status";
}

void otsc_sicp_size_text(otsc_text *text, const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    if (piece->shape == OTSC_SHAPE_NO_HEADER) {
        otsc_text_add(text, "The SICP frame lacks its first byte, the size.");
    } else if (record->advice.outcome >= OTSC_ADVICE_NO_TWIN) {
        otsc_text_format(text,
                         "The size is %X and should be %X: in SICP it counts the whole frame, with "
                         "itself and the checksum.",
                         piece->bytes[0], piece->size);
    } else {
        otsc_text_format(text, "The size is %X, but the SICP frame has %u bytes.", piece->bytes[0],
                         piece->size);
    }
    otsc_advice_text(text, record);
}
