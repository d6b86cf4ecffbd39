// A finding as a line that editors and CI systems know from compilers.
#include "output/print/diagnostics.h"

#include <inttypes.h>

#include "base/escape.h"
#include "output/wording.h"

void write_diagnosis(writer *out, const otsc_record *record, const source_place *place,
                     otsc_finding finding) {
    phrase room;
    const char *text = place->cause != NULL ? place->cause : say_finding(&room, record, finding);
    uint8_t bytes[OTSC_FRAME_MAX];
    phrase frame;
    otsc_text hex = phrase_text(&frame);
    otsc_text_bytes(&hex, bytes, fix_bytes(record, bytes));
    const char *named = place->fix != NULL ? strstr(text, frame.chars) : NULL;
    write_string(out, place->in_comment ? "In a comment: " : "");
    if (named != NULL) {
        write_chars(out, text, (size_t)(named - text));
        write_string(out, place->fix);
        write_string(out, named + hex.length);
    } else {
        write_string(out, text);
        if (place->fix != NULL) {
            write_format(out, " Write %s.", place->fix);
        }
    }
}

void print_diagnostics(writer *out, text_style style, const otsc_record *record,
                       const source_place *place) {
    const finding_list findings = list_findings(record->findings);
    for (size_t i = 0; i < findings.count; i++) {
        const otsc_severity severity = severity_at_place(place, findings.items[i]);
        writer text = writer_to(WRITER_TO_MEMORY);
        write_diagnosis(&text, record, place, findings.items[i]);
        use_ink(out, style, INK_BOLD);
        write_printable(out, place->file);
        write_format(out, ":%" PRIu64 ":%" PRIu64 ": ", place->start.line, place->start.column);
        use_ink(out, style, INK_PLAIN);
        write_inked(out, style, severity_ink(severity), otsc_severity_name(severity));
        write_string(out, ": ");
        write_printable(out, writer_string(&text));
        write_format(out, " [%s]\n", otsc_finding_about(findings.items[i])->id);
        writer_free(&text);
    }
}
