// The writers behind otsc_finding_text, each for one kind of finding.
#ifndef OTSC_CORE_DESCRIBE_FINDING_TEXT_H
#define OTSC_CORE_DESCRIBE_FINDING_TEXT_H

#include "core/describe/describe.h"

// Faults of the bytes and of the line: OTSC_FINDING_CHECKSUM to OTSC_FINDING_GAP.
void otsc_wire_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding);
// Faults of a frame's content: OTSC_FINDING_UNKNOWN_COMMAND to OTSC_FINDING_DIALECT_MISMATCH.
void otsc_content_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding);

// Adds `lead`, the mended frame's bytes and a full stop, if the record has a mend.
bool otsc_mend_text(otsc_text *text, const char *lead, const otsc_record *record);

#endif
