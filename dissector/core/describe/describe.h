// Records as text for people. The text is printable ASCII whatever was on the wire.
#ifndef OTSC_CORE_DESCRIBE_DESCRIBE_H
#define OTSC_CORE_DESCRIBE_DESCRIBE_H

#include "core/table/compose.h"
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

// The cause of one of the record's findings, and what to do. A command line in it comes last, with
// no full stop, so that it can be copied to the end of the line.
void otsc_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding);

// Sentences on the cable and the baud rates that the manuals of these dialects give.
void otsc_cable_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set dialects);
// Sentences on reaching a display of these dialects in standby.
void otsc_standby_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set dialects,
                       bool over_lan);

// What whoever typed the command should know before sending it, if anything: a value that the
// display may refuse, or how the dialects in `possible` that were not chosen read these bytes.
void otsc_caution_text(otsc_text *text, const otsc_catalog *catalog,
                       const otsc_composition *command, otsc_dialect_set possible);

#endif
