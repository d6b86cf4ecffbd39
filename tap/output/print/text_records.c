// A record as one aligned line, with its bytes and findings beneath it.
#include "output/print/printer.h"
#include "output/wording.h"
#include "session/session.h"

enum {
    NUMBER_WIDTH_MIN = 5,
    DISPLAY_WIDTH_MIN = 7,
    MONITOR_WIDTH = 3,
    REPLY_TIME_WIDTH = 10,
    BYTES_IN_A_ROW = 48,
};

void write_text_meaning(writer *out, const otsc_record *record) {
    phrase summary;
    write_string(out, say_summary(&summary, record));
}

static size_t columns_of(const char *text) {
    size_t columns = 0;
    for (; *text != '\0'; text++) {
        columns += (*text & 0xC0) != 0x80;
    }
    return columns;
}

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }

static size_t time_width(const printer *self) {
    return self->dates_rows ? DATE_WIDTH + 1 + TIME_WIDTH : TIME_WIDTH;
}

// The date is the title of the time column. From the second day on, each row has it too.
static void write_titles(printer *self, const link_info *link, otsc_stamp stamp) {
    const bool timed = stamp.time_ns != OTSC_NO_TIME;
    if (timed) {
        clock_set(&self->clock, stamp.time_ns);
    }
    if (self->has_titles &&
        memcmp(self->titled_date, self->clock.date, sizeof self->titled_date) == 0) {
        return;
    }
    self->dates_rows |= self->titled_date[0] != '\0' && self->clock.date[0] != '\0';
    self->has_titles = true;
    memcpy(self->titled_date, self->clock.date, sizeof self->titled_date);
    const char *title = self->titled_date[0] != '\0' ? self->titled_date : "time";
    if (!timed) {
        const char *unit = link->ends.version != ENDPOINT_IP_NONE ? "packet" : "line";
        title = stamp.packet != 0 ? unit : "";
    }
    use_ink(self->out, self->style, INK_FAINT);
    write_format(self->out, "%*s  %-*s  %-*s %*s  %*s", (int)self->number_width, "#",
                 (int)time_width(self), title, (int)self->display_width, "display", MONITOR_WIDTH,
                 "id", REPLY_TIME_WIDTH, "reply time");
    use_ink(self->out, self->style, INK_PLAIN);
    write_char(self->out, '\n');
}

static void write_when(printer *self, otsc_stamp stamp) {
    if (self->dates_rows) {
        const bool is_dated = stamp.time_ns != OTSC_NO_TIME && self->clock.date[0] != '\0';
        write_chars(self->out, is_dated ? self->clock.date : "          ", DATE_WIDTH);
        write_char(self->out, ' ');
    }
    if (stamp.time_ns != OTSC_NO_TIME) {
        write_time_of_day(self->out, &self->clock, stamp.time_ns);
    } else if (stamp.packet != 0) {
        write_number(self->out, stamp.packet);
        write_spaces(self->out,
                     larger(TIME_WIDTH, digits_of(stamp.packet)) - digits_of(stamp.packet));
    } else {
        write_spaces(self->out, TIME_WIDTH);
    }
}

static void write_meaning(printer *self, const otsc_record *record) {
    static const char *const ARROWS[] = {
        [OTSC_NO_DIRECTION] = "? ", [OTSC_COMMAND] = "> ", [OTSC_REPLY] = "< "};
    writer *out = self->out;
    if (self->style.color) {
        const ink usual = record->direction == OTSC_COMMAND ? INK_COMMAND : INK_REPLY;
        const ink alarm = severity_ink(otsc_worst_severity(record->findings));
        const bool alarming = alarm > INK_NOTE || record->type != OTSC_RECORD_FRAME;
        use_ink(out, self->style, alarming ? alarm : usual);
    }
    write_chars(out, record->type == OTSC_RECORD_EVENT ? "* " : ARROWS[record->direction], 2);
    memo_write_meaning(self->meanings, out, record);
    if (record->findings != 0 && record->request.n != 0 && record->request.n + 1 != record->n) {
        use_ink(out, self->style, INK_FAINT);
        write_string(out, "  (see #");
        write_number(out, record->request.n);
        write_char(out, ')');
    }
    use_ink(out, self->style, INK_PLAIN);
}

// The mark in the margin lets the eye, and grep, find the problems where there is no colour.
static void write_margin(const printer *self, otsc_severity severity) {
    static const char *const MARKS[] = {[OTSC_NO_SEVERITY] = "    ",
                                        [OTSC_NOTE] = " -  ",
                                        [OTSC_WARNING] = " !  ",
                                        [OTSC_ERROR] = "!!  "};
    write_spaces(self->out, self->number_width - 2);
    write_inked(self->out, self->style, severity_ink(severity), MARKS[severity]);
}

static void write_details(const printer *self, const otsc_record *record) {
    writer *out = self->out;
    const size_t indent = self->number_width + 2;
    const size_t fitting = self->style.width > indent + 3 ? (self->style.width - indent) / 3 : 1;
    const size_t row = fitting < BYTES_IN_A_ROW ? fitting : BYTES_IN_A_ROW;
    for (size_t at = 0; at < record->piece.size; at += row) {
        const size_t left = record->piece.size - at;
        write_spaces(out, indent);
        use_ink(out, self->style, INK_FAINT);
        write_spaced_hex(out, record->piece.bytes + at, left < row ? left : row);
        use_ink(out, self->style, INK_PLAIN);
        write_char(out, '\n');
    }
    const finding_list findings = list_findings(record->findings);
    for (size_t i = 0; i < findings.count; i++) {
        const otsc_finding finding = findings.items[i];
        phrase text;
        write_margin(self, otsc_finding_about(finding)->severity);
        write_finding_line(out, self->style, finding, say_finding(&text, record, finding), indent);
    }
}

void print_text(printer *self, const otsc_record *record) {
    writer *out = self->out;
    const link_info *link = session_link_info(record->link);
    const char *address = link->address;
    const size_t columns = columns_of(address);
    self->number_width = larger(digits_of(record->n), NUMBER_WIDTH_MIN);
    self->display_width = larger(larger(self->display_width, columns), DISPLAY_WIDTH_MIN);
    write_titles(self, link, record->piece.stamp);

    use_ink(out, self->style, INK_FAINT);
    write_aligned(out, record->n, self->number_width);
    write_chars(out, "  ", 2);
    write_when(self, record->piece.stamp);
    use_ink(out, self->style, INK_PLAIN);
    write_chars(out, "  ", 2);
    write_string(out, address);
    const size_t gap = self->display_width - columns + 1;
    if (record->piece.has_monitor) {
        write_aligned(out, record->piece.frame.monitor, gap + MONITOR_WIDTH);
    } else {
        write_spaces(out, gap + MONITOR_WIDTH);
    }
    if (record->is_answer && record->latency_ns != OTSC_NO_TIME) {
        use_ink(out, self->style, INK_FAINT);
        write_duration(out, record->latency_ns, 2 + REPLY_TIME_WIDTH);
    } else {
        write_spaces(out, 2 + REPLY_TIME_WIDTH);
    }
    write_chars(out, "  ", 2);
    write_meaning(self, record);
    write_char(out, '\n');
    if (record->findings != 0 || record->type == OTSC_RECORD_JUNK || self->detail == DETAIL_BYTES) {
        write_details(self, record);
    }
}
