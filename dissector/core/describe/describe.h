// Records as text for people. The text is printable ASCII whatever was on the wire.
#ifndef OTSC_CORE_DESCRIBE_DESCRIBE_H
#define OTSC_CORE_DESCRIBE_DESCRIBE_H

#include "core/track/record.h"

// One line: "Set input source: HDMI 2". `readings` are the record's, from otsc_record_readings.
void otsc_summary_text(otsc_text *text, const otsc_record *record, const otsc_readings *readings);

// One reading of a frame, without the names of its dialects.
void otsc_reading_text(otsc_text *text, const otsc_reading *reading, const otsc_frame *frame);

// Each reading, with its dialects where they differ.
void otsc_readings_text(otsc_text *text, const otsc_catalog *catalog, const otsc_readings *readings,
                        const otsc_frame *frame);

// The command that the record answers or is about: "Get power", or "unreadable bytes".
void otsc_request_text(otsc_text *text, const otsc_record *record);

// A command's name as words: "input source".
void otsc_name_text(otsc_text *text, const char *name);

// The cause and the mend of one of the record's findings.
void otsc_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding);

#endif
