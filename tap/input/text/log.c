// Offers each line to the CSV reader, the logs' rules, the dump reader, and last to free text.
#include "input/text/log.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/text/dump.h"
#include "input/text/formats.h"
#include "input/text/lines.h"
#include "input/text/scan.h"
#include "input/text/table.h"

typedef struct {
    reader base;
    line_reader lines;
    transcript to;
    notation free_text;
    table csv;
    dump dumped;
    const log_format *format;
    const char *format_name; // of the lines that last gave bytes
    bool only_notation;
    bool counts_nanoseconds;
    char channel[LINK_NAME_MAX]; // takes a lane when its first bytes come
    char nodes[OTSC_LANES][LINK_NAME_MAX / 2];
    char link_name[LINK_NAME_MAX];
    // A header that said how many bytes follow.
    uint64_t promise_line;
    uint64_t promised_from;
    int64_t promised;
} log_file;

static const char *const other_names[] = {"hex", "realterm", "saleae", "xxd", "hexdump", "od"};

const char *log_format_name(size_t index) {
    const log_format *format = log_formats;
    for (; format->name != NULL; format++) {
        if (!format->is_refused && index-- == 0) {
            return format->name;
        }
    }
    return index < sizeof other_names / sizeof *other_names ? other_names[index] : NULL;
}

static void adopt(log_file *self, const log_format *format) {
    self->format = format;
    self->free_text.keeps_stamp = true;
    self->to.info.traits = format->traits;
    transcript_trust(&self->to);
    self->to.base = self->to.base == NUMBER_BASE_AUTO ? NUMBER_BASE_HEX : self->to.base;
}

static const line_rule *find_rule(const log_format *format, bool identifying, const char *line,
                                  line_captures *captures) {
    for (size_t i = 0; i < LINE_RULES_MAX && format->rules[i].pattern != NULL; i++) {
        const line_rule *rule = &format->rules[i];
        if ((rule->identifies || !identifying) && pattern_match(rule->pattern, line, captures)) {
            return rule;
        }
    }
    return NULL;
}

static const line_rule *match_rules(log_file *self, const char *line, line_captures *captures) {
    const line_rule *rule =
        self->format != NULL ? find_rule(self->format, false, line, captures) : NULL;
    // Every identifying line has punctuation, and most other lines are hex and blanks.
    if (rule != NULL || line[strspn(line, "0123456789abcdefABCDEF \t.")] == '\0') {
        return rule;
    }
    for (const log_format *format = log_formats; format->name != NULL; format++) {
        rule = format != self->format ? find_rule(format, true, line, captures) : NULL;
        if (rule != NULL) {
            adopt(self, format);
            return rule;
        }
    }
    return NULL;
}

static void check_promise(log_file *self) {
    const uint64_t found = self->to.total - self->promised_from;
    if (self->promise_line > 0 && found != (uint64_t)self->promised) {
        self->to.stamp.packet = self->promise_line;
        transcript_fault(&self->to, "%" PRId64 " bytes should follow, but %" PRIu64 " do%s",
                         self->promised, found, found == 0 ? "; socat needs -x to log them" : "");
        self->to.stamp.packet = self->lines.number;
    }
    self->promise_line = 0;
}

static bool enter_channel(log_file *self) {
    return self->channel[0] == '\0' ||
           transcript_set_lane(&self->to, self->channel, strlen(self->channel));
}

static bool take_columns(log_file *self, const char *text) {
    hex_columns columns;
    if (!columns_read(text, (group_style){0}, &columns) || columns.group_size != 1) {
        return false;
    }
    if (enter_channel(self)) {
        transcript_add(&self->to, OTSC_CHUNK_BYTES, columns.bytes, columns.size);
    }
    return true;
}

// socat 1.7 pads microseconds to nine digits; once a fraction is too large for that, it is not so.
static void take_time(log_file *self, written_time *time) {
    enum { NANO_DIGITS = 9, MICRO_MAX = 1000000 };
    if (self->format->micro_in_nano && time->fraction_digits == NANO_DIGITS) {
        self->counts_nanoseconds |= time->fraction_ns >= MICRO_MAX;
        time->fraction_ns *= self->counts_nanoseconds ? 1 : 1000;
    }
    transcript_set_time(&self->to, time);
}

static void take_data(log_file *self, line_captures *captures) {
    transcript *to = &self->to;
    check_promise(self);
    if (captures->time.has_time) {
        take_time(self, &captures->time);
    }
    to->lane = captures->lane >= 0 ? (uint8_t)captures->lane : to->lane;
    snprintf(self->channel, sizeof self->channel, "%.*s", (int)captures->channel.length,
             captures->channel.length > 0 ? captures->channel.text : "");
    if (captures->count >= 0) {
        self->promise_line = to->stamp.packet;
        self->promised_from = to->total;
        self->promised = captures->count;
    }
    if (captures->byte != NULL && enter_channel(self)) {
        const uint8_t byte = (uint8_t)digits_value(captures->byte, 2, 16);
        transcript_add(to, OTSC_CHUNK_BYTES, &byte, 1);
    }
    if (captures->bytes != NULL &&
        (self->format->any_notation || !take_columns(self, captures->bytes)) &&
        enter_channel(self)) {
        notation_field(&self->free_text, to, OTSC_CHUNK_BYTES, captures->bytes);
    }
}

// The display is at our port, or else is the one that was called.
static void take_node(log_file *self, const line_captures *captures) {
    snprintf(self->nodes[captures->lane], sizeof self->nodes[0], "%s", captures->rest);
    const char *port = strrchr(self->nodes[0], ':');
    const size_t display = port != NULL && strtol(port + 1, NULL, 10) == OTSC_TCP_PORT ? 0 : 1;
    snprintf(self->link_name, sizeof self->link_name, "%s-%s", self->nodes[display ^ 1U],
             self->nodes[display]);
    self->to.info.name = self->link_name;
    self->to.info.address = self->nodes[display];
}

static void follow_rule(log_file *self, const line_rule *rule, line_captures *captures) {
    transcript *to = &self->to;
    if (rule->role == LINE_DATA) {
        take_data(self, captures);
    } else if (rule->role == LINE_NEW_LINK) {
        dump_finish(&self->dumped, to);
        transcript_end_link(to);
    } else if (rule->role == LINE_NODE) {
        take_node(self, captures);
    } else if (rule->role != LINE_REMARK) {
        to->given_up = rule->role == LINE_UNREADABLE;
        context_report(to->in, to->given_up ? INPUT_ERROR : INPUT_NOTICE, to->stamp.packet, "%s",
                       rule->message);
    }
}

// The column numbers over a hex editor's dump.
static bool is_ruler(const char *line) {
    const char *at = strstr(line, "00 01 02 03 04 05 06 07");
    return at != NULL && holds_word(at, at + strlen(at), "08 09 0a 0b 0c 0d 0e 0f") &&
           (at == skip_blanks(line) || starts_with_word(skip_blanks(line), "offset") ||
            !is_hex(*skip_blanks(line)));
}

// Returns the name of the format that the line is of.
static const char *take_line(log_file *self, char *line) {
    transcript *to = &self->to;
    line_captures captures;
    if (table_line(&self->csv, &self->free_text, to, line)) {
        return "saleae";
    }
    const line_rule *rule = match_rules(self, line, &captures);
    if (rule != NULL) {
        follow_rule(self, rule, &captures);
        return self->format->name;
    }
    if (self->format == NULL && to->total == 0 && is_ruler(line)) {
        return "hex";
    }
    if (!enter_channel(self) || dump_line(&self->dumped, to, line, self->channel[0] != '\0')) {
        return self->format != NULL ? self->format->name : self->dumped.tool;
    }
    if (self->format == NULL) {
        notation_line(&self->free_text, to, line);
        return "hex";
    }
    to->lane = self->format->indents_lane ? is_blank(*line) : to->lane;
    if (self->format->any_notation || !take_columns(self, line)) {
        notation_line(&self->free_text, to, line);
    }
    return self->format->name;
}

static void finish(log_file *self) {
    input_context *in = self->to.in;
    check_promise(self);
    dump_finish(&self->dumped, &self->to);
    transcript_finish(&self->to);
    if (self->to.total == 0 && in->messages[INPUT_ERROR] == 0 && self->format == NULL &&
        self->csv.delimiter == '\0' && !self->free_text.is_pasted) {
        context_report(in, INPUT_ERROR, 0,
                       "unknown format: %" PRIu64 " line%s of text, with no bytes in any log "
                       "format or notation that we know",
                       self->lines.number, self->lines.number == 1 ? "" : "s");
    }
}

static bool log_step(reader *base) {
    log_file *self = (log_file *)base;
    for (size_t i = 0; i < READER_BATCH; i++) {
        if (self->to.given_up || !lines_next(&self->lines)) {
            finish(self);
            return false;
        }
        const uint64_t total = self->to.total;
        const char *name = "hex";
        self->to.stamp.packet = self->lines.number;
        if (self->only_notation) {
            notation_line(&self->free_text, &self->to, self->lines.text);
        } else if (self->lines.text[0] != '\0') {
            name = take_line(self, self->lines.text);
        }
        self->format_name = self->to.total > total ? name : self->format_name;
    }
    return true;
}

static void log_close(reader *base) {
    log_file *self = (log_file *)base;
    context_note_format(self->to.in, self->format_name);
    transcript_end_link(&self->to);
    notation_free(&self->free_text);
    lines_free(&self->lines);
    free(self);
}

reader *log_reader(source *from, const char *format, uint64_t lines_passed) {
    log_file *self = must_allocate(1, sizeof *self);
    self->base = (reader){log_step, log_close};
    self->lines = (line_reader){.from = from, .number = lines_passed};
    self->format_name = "text";
    transcript_init(&self->to, from->in);
    self->free_text.is_pasted = from->in->name == NULL;
    self->to.trusted = self->free_text.is_pasted || format != NULL;
    if (format != NULL) {
        self->only_notation = is_among(format, strlen(format), "hex realterm ");
        self->dumped.forced = is_among(format, strlen(format), "xxd hexdump od ");
        for (const log_format *known = log_formats; known->name != NULL; known++) {
            if (strcmp(known->name, format) == 0) {
                adopt(self, known);
            }
        }
    }
    return &self->base;
}
