// Offers each line to the CSV reader, the logs' rules, the dump reader, the reader of debug logs,
// and last to free text.
#include "input/text/log.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/text/debug/debug_log.h"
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
    debug_log *debug;
    text_line line; // the one being taken, which may be behind `lines`
    bool ended;
    bool of_putty;
    bool dumps_have_headings; // which give their sides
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

static const char *const other_names[] = {"hex",     "realterm", "saleae", "xxd",
                                          "hexdump", "od",       "log",    "csv"};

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
    self->to.has_port_a_wire = format->has_port_a_wire;
    transcript_trust(&self->to);
    self->to.base = self->to.base == NUMBER_BASE_AUTO ? NUMBER_BASE_HEX : self->to.base;
}

static const line_rule *find_rule(const log_format *format, bool identifying, const char *line,
                                  line_captures *captures) {
    for (size_t i = 0; i < LINE_RULES_MAX && format->rules[i].pattern != NULL; i++) {
        const line_rule *rule = &format->rules[i];
        if ((rule->identifies || !identifying) && pattern_match(rule->pattern, line, captures) &&
            (!identifying || captures->bytes == NULL ||
             count_while(captures->bytes, is_hex) == 2)) {
            return rule;
        }
    }
    return NULL;
}

static const line_rule *match_rules(const log_file *self, const char *line,
                                    const log_format **found, line_captures *captures) {
    *captures = (line_captures){0};
    const line_rule *rule =
        self->format != NULL ? find_rule(self->format, false, line, captures) : NULL;
    *found = self->format;
    // Every identifying line has punctuation, and most other lines are hex and blanks.
    if (rule != NULL || line[strspn(line, "0123456789abcdefABCDEF \t.")] == '\0') {
        return rule;
    }
    for (*found = log_formats; (*found)->name != NULL; ++*found) {
        rule = *found != self->format ? find_rule(*found, true, line, captures) : NULL;
        if (rule != NULL) {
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
        self->to.stamp.packet = self->line.number;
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

// The rest of "a6(?):01([SOH]):29())", after the first bracket.
static void take_lettered(transcript *to, const char *rest) {
    for (; (rest = strstr(rest, "):")) != NULL; rest++) {
        if (is_hex(rest[2]) && is_hex(rest[3]) && rest[4] == '(') {
            const uint8_t byte = (uint8_t)digits_value(rest + 2, 2, 16);
            transcript_add(to, OTSC_CHUNK_BYTES, &byte, 1);
        }
    }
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
    if (captures->rest != NULL && self->format->shows_letters) {
        take_lettered(to, captures->rest);
    }
    if (captures->bytes != NULL && !take_columns(self, captures->bytes) && enter_channel(self)) {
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

static const char *take_as_debug_log(log_file *self) {
    const bool taken = debug_log_take(self->debug, &self->line, &self->free_text, &self->to);
    if (self->format != NULL) {
        return self->format->name;
    }
    return taken && !self->only_notation ? "log" : "hex";
}

// Returns the name of the format that the line is of.
static const char *take_line(log_file *self, char *line) {
    transcript *to = &self->to;
    line_captures captures;
    const log_format *format = NULL;
    if (self->only_notation) {
        return take_as_debug_log(self);
    }
    if (table_line(&self->csv, &self->free_text, to, line)) {
        return table_format_name(&self->csv);
    }
    const line_rule *rule = match_rules(self, line, &format, &captures);
    if (rule != NULL && format != self->format) {
        adopt(self, format);
    }
    if (rule != NULL && rule->role != LINE_OF_LOG) {
        follow_rule(self, rule, &captures);
        return self->format->name;
    }
    if (self->format == NULL && to->total == 0 && is_ruler(line)) {
        return "hex";
    }
    self->dumps_have_headings |= dump_may_open(line) && debug_log_follow_heading(self->debug, to);
    if (!enter_channel(self) ||
        dump_line(&self->dumped, to, line, self->channel[0] != '\0' || self->dumps_have_headings)) {
        return self->format != NULL ? self->format->name : self->dumped.tool;
    }
    if (self->format == NULL || self->format->is_debug_log) {
        return take_as_debug_log(self);
    }
    to->lane = self->format->indents_lane ? is_blank(*line) : to->lane;
    if (!take_columns(self, line)) {
        notation_line(&self->free_text, to, line);
    }
    return self->format->name;
}

static line_owner owner_of(const log_file *self, const char *line) {
    line_captures captures;
    const log_format *format = NULL;
    if (self->only_notation) {
        return OWNER_SHARED;
    }
    if ((self->format != NULL && !self->format->is_debug_log) || table_owns(&self->csv, line) ||
        dump_may_open(line)) {
        return OWNER_TOOL;
    }
    if (match_rules(self, line, &format, &captures) != NULL) {
        return format->is_debug_log ? OWNER_SHARED : OWNER_TOOL;
    }
    return self->format != NULL ? OWNER_SHARED : OWNER_NONE;
}

static bool next_line(log_file *self) {
    while (!debug_log_release(self->debug, self->ended, &self->line)) {
        if (self->ended) {
            return false;
        }
        self->ended = !lines_next(&self->lines);
        self->line = (text_line){self->lines.text, self->lines.number, self->lines.was_cleaned};
        if (!self->ended &&
            debug_log_put(self->debug, &self->line, owner_of(self, self->line.text))) {
            break;
        }
    }
    return true;
}

static void finish(log_file *self) {
    input_context *in = self->to.in;
    table_finish(&self->csv, &self->free_text, &self->to);
    check_promise(self);
    dump_finish(&self->dumped, &self->to);
    if (self->of_putty && !self->to.has_sign && !self->to.given_up) {
        context_report(in, INPUT_ERROR, 0,
                       "this PuTTY log holds no frame and no control byte. With \"Printable "
                       "output\", PuTTY has lost those bytes; log \"All session output\" instead");
        transcript_trust(&self->to);
    }
    transcript_finish(&self->to);
    if (self->to.total == 0 && in->messages[INPUT_ERROR] == 0 && self->format == NULL &&
        self->csv.delimiter == '\0' && !self->free_text.is_pasted) {
        context_report(
            in, INPUT_ERROR, 0,
            "unknown format: %" PRIu64 " line%s of text, with no bytes in any log "
            "format or notation that we know; --input hex also shows bytes with no frame",
            self->lines.number, self->lines.number == 1 ? "" : "s");
    }
}

static bool log_step(reader *base) {
    log_file *self = (log_file *)base;
    for (size_t i = 0; i < READER_BATCH; i++) {
        if (self->to.given_up || !next_line(self)) {
            finish(self);
            return false;
        }
        const uint64_t total = self->to.total;
        self->to.stamp.packet = self->line.number;
        const char *name = self->line.text[0] != '\0' ? take_line(self, self->line.text) : NULL;
        self->format_name = self->to.total > total ? name : self->format_name;
    }
    return true;
}

static void log_close(reader *base) {
    log_file *self = (log_file *)base;
    context_note_format(self->to.in, self->format_name);
    table_finish(&self->csv, NULL, NULL);
    transcript_free(&self->to);
    debug_log_free(self->debug);
    notation_free(&self->free_text);
    lines_free(&self->lines);
    free(self);
}

reader *log_reader(source *from, const char *format, uint64_t lines_passed) {
    log_file *self = must_allocate(1, sizeof *self);
    self->base = (reader){log_step, log_close};
    self->lines = (line_reader){.from = from, .number = lines_passed};
    self->of_putty = lines_passed > 0;
    self->debug = debug_log_new(from->in->options.base);
    self->format_name = "text";
    transcript_init(&self->to, from->in);
    self->free_text.is_pasted = from->in->name == NULL;
    self->to.trusted = self->free_text.is_pasted || format != NULL;
    if (format != NULL) {
        self->only_notation = is_among(format, strlen(format), "hex realterm log ");
        self->free_text.takes_any = self->only_notation && strcmp(format, "log") != 0;
        self->dumped.forced = is_among(format, strlen(format), "xxd hexdump od ");
        for (const log_format *known = log_formats; known->name != NULL; known++) {
            if (strcmp(known->name, format) == 0) {
                adopt(self, known);
            }
        }
    }
    return &self->base;
}
