// A record as one row of CSV.
#include "output/csv.h"
#include "output/print/printer.h"
#include "output/wording.h"
#include "session/session.h"

void print_csv_titles(writer *out) {
    write_string(out, "type,n,time,packet,link,address,direction,event,hex,monitor,code,op,name,"
                      "dialect,summary,fields,reply_to,latency_ms,refers_to,findings,severity,"
                      "finding_text,mend\n");
}

void write_csv_meaning(writer *out, const otsc_record *record) {
    const otsc_frame *frame = &record->piece.frame;
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    const otsc_dialect *dialect = otsc_record_dialect(record);
    phrase text;
    csv_number(out, record->piece.has_code, frame->code);
    csv_string(out, otsc_op_name(record->op));
    csv_string(out, otsc_readings_name(&readings));
    csv_string(out, dialect != NULL ? dialect->name : NULL);
    csv_string(out, say_summary(&text, record));

    const otsc_reading *reading = agreed_reading(&readings, frame);
    writer cell = writer_to(WRITER_TO_MEMORY);
    for (size_t i = 0; reading != NULL && i < reading->layout->field_count; i++) {
        const otsc_field *field = &reading->layout->fields[i];
        if (field_is_shown(field, frame)) {
            write_string(&cell, cell.length > 0 ? "; " : "");
            write_string(&cell, field->key);
            write_char(&cell, '=');
            write_string(&cell, say_field(&text, field, frame));
        }
    }
    csv_collected(out, &cell);
    writer_free(&cell);
}

static void write_findings(writer *out, const otsc_record *record) {
    const finding_list findings = list_findings(record->findings);
    writer cell = writer_to(WRITER_TO_MEMORY);
    for (size_t i = 0; i < findings.count; i++) {
        write_spaces(&cell, i > 0);
        write_string(&cell, otsc_finding_about(findings.items[i])->id);
    }
    csv_collected(out, &cell);
    csv_string(out, otsc_severity_name(otsc_worst_severity(record->findings)));
    for (size_t i = 0; i < findings.count; i++) {
        phrase text;
        write_spaces(&cell, i > 0);
        write_string(&cell, say_finding(&text, record, findings.items[i]));
    }
    csv_collected(out, &cell);
    writer_free(&cell);
    uint8_t mend[OTSC_FRAME_MAX];
    write_char(out, ',');
    write_hex(out, mend, fix_bytes(record, mend));
}

void write_csv_link(writer *out, const otsc_record *record) {
    const link_info *link = session_link_info(record->link);
    csv_string(out, link->name);
    csv_string(out, link->address);
}

void print_csv(printer *self, const otsc_record *record) {
    writer *out = self->out;
    const otsc_piece *piece = &record->piece;
    write_string(out, otsc_record_type_name(record->type));
    csv_number(out, true, record->n);
    csv_time(out, piece->stamp.time_ns, 9);
    csv_number(out, piece->stamp.packet != 0, piece->stamp.packet);
    memo_write_link(self->links, out, record);
    csv_word(out, otsc_direction_name(record->direction));
    csv_word(out, otsc_event_name(record->event));
    write_char(out, ',');
    write_hex(out, piece->bytes, piece->size);
    csv_number(out, piece->has_monitor, piece->frame.monitor);
    memo_write_meaning(self->meanings, out, record);
    csv_number(out, record->is_answer, record->request.n);
    csv_time(out, record->is_answer ? record->latency_ns : OTSC_NO_TIME, 6);
    csv_number(out, !record->is_answer && record->request.n != 0, record->request.n);
    if (record->findings != 0) {
        write_findings(out, record);
    } else {
        write_string(out, ",,,,");
    }
    write_char(out, '\n');
}
