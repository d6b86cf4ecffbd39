// The writers behind otsc_finding_text, each for one kind of finding.
#ifndef OTSC_CORE_DESCRIBE_FINDING_TEXT_H
#define OTSC_CORE_DESCRIBE_FINDING_TEXT_H

#include "core/describe/describe.h"

// Faults of the bytes and of the line: OTSC_FINDING_CHECKSUM to OTSC_FINDING_GAP.
void otsc_wire_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding);
// Faults of a frame's content: OTSC_FINDING_UNKNOWN_COMMAND to OTSC_FINDING_DIALECT_MISMATCH.
void otsc_content_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding);

// Of SICP: the finding sicp as a note and as a warning, and a size that is wrong or missing.
void otsc_sicp_note_text(otsc_text *text, const otsc_record *record);
void otsc_protocol_text(otsc_text *text, const otsc_record *record);
void otsc_sicp_size_text(otsc_text *text, const otsc_record *record);
const char *otsc_sicp_status_meaning(uint8_t status);

// Silence and lost connections: no-reply, connection-refused and connection-reset.
void otsc_no_reply_text(otsc_text *text, const otsc_record *record);
void otsc_connection_text(otsc_text *text, const otsc_record *record);

// The request in quotes, or "unreadable bytes". Records are not named by number: Wireshark has
// none.
void otsc_quoted_request_text(otsc_text *text, const otsc_record *record);
// " A time-out of 1.5 s would do.", for a display that takes this long.
void otsc_time_out_text(otsc_text *text, uint32_t reply_ms);

// "Set volume", "the report of power", "a status"
void otsc_subject_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame);
// Why the frame is not valid in each of the dialects, as sentences. `request` may be NULL.
void otsc_misfits_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set dialects,
                       const otsc_frame *frame, const otsc_frame *request);
// A sentence on the slip that leads from the record's bytes to what was meant.
void otsc_slip_text(otsc_text *text, const otsc_record *record);
// Whether that sentence opens the finding, because a byte too few or too many is the whole fault.
static inline bool otsc_slip_leads(const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    return (record->findings & OTSC_FINDING_RANGE(CHECKSUM, TRUNCATED)) != 0 &&
           advice->outcome >= OTSC_ADVICE_VAGUE && advice->slip >= OTSC_SLIP_LEFT_OUT &&
           advice->slip <= OTSC_SLIP_PADDING;
}
// Adds sentences, each after a space, on the frame to send or on why none is given.
void otsc_advice_text(otsc_text *text, const otsc_record *record);
// Adds a sentence after a space for each thing in the manual that speaks against a valid command.
// Returns whether there is one that settles it.
bool otsc_objections_text(otsc_text *text, const otsc_record *record, const otsc_reading *reading,
                          const otsc_frame *command);

#endif
