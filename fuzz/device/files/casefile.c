// Saved cases as text.
#include "device/files/casefile.h"

#include "base/memory.h"
#include "base/string_tools.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { BYTES_A_LINE = 24 };

static size_t write_send(writer *out, const script *steps, size_t first) {
    size_t end = script_write_end(steps, first);
    end = end - first > BYTES_A_LINE ? first + BYTES_A_LINE : end;
    write_string(out, "send");
    for (size_t i = first; i < end; i++) {
        write_format(out, " %02X", steps->steps[i].value);
    }
    return end;
}

void write_steps(writer *out, const script *steps, const char *indent) {
    for (size_t i = 0; i < steps->count;) {
        const step next = steps->steps[i];
        write_string(out, indent);
        i = next.kind == STEP_BYTE ? write_send(out, steps, i) : i + 1;
        if (next.kind == STEP_PAUSE) {
            write_format(out, "pause %u", next.value);
        } else if (next.kind != STEP_BYTE) {
            write_string(out, next.kind == STEP_CHECK ? "check" : "reconnect");
        }
        write_char(out, '\n');
    }
}

void casefile_write(writer *out, const otsc_catalog *catalog, const defect *found) {
    write_format(out, "otscope-fuzz case %d\nmonitor %u\n", CASEFILE_VERSION, found->monitor);
    for (size_t i = 0, count = 0; i < catalog->count; i++) {
        if (otsc_set_has(found->dialects, i)) {
            write_format(out, "%s %s", count++ == 0 ? "dialect" : "", catalog->dialects[i]->name);
        }
    }
    write_string(out, found->dialects != 0 ? "\n" : "");
    if (found->number != 0) {
        write_format(out, "origin %s %" PRIu64 " %" PRIu64 "  # family, seed, case\n",
                     family_name(found->origin), found->seed, found->number);
    }
    if (found->shown.kind != NO_DEFECT) {
        write_format(out, "defect %s %s%s\n", defect_name(found->shown.kind),
                     flaw_name(found->shown.cause), found->unconfirmed ? " unconfirmed" : "");
    }
    if (found->shown.seen[0] != '\0') {
        write_format(out, "seen %s\n", found->shown.seen);
    }
    write_char(out, '\n');
    write_steps(out, &found->steps, "");
    write_string(out, "end\n");
}

typedef struct {
    keyword_file *in;
    const otsc_catalog *catalog;
    defect *found;
    unsigned stated; // bit for each row of KEYWORDS
} parser;

static bool read_monitor(parser *self) {
    uint64_t monitor = 0;
    const bool good = keyword_file_number(self->in, "monitor id", 1, UINT8_MAX, &monitor);
    self->found->monitor = (uint8_t)monitor;
    return good;
}

static bool read_dialects(parser *self) {
    for (const char *word; (word = keyword_file_word(self->in)) != NULL;) {
        const otsc_dialect_set named = otsc_catalog_find(self->catalog, word);
        if (named == 0) {
            return keyword_file_fail(self->in, "no dialect is called '%s'", word);
        }
        self->found->dialects |= named;
    }
    return self->found->dialects != 0 ||
           keyword_file_fail(self->in, "the dialect's name is missing");
}

static bool read_origin(parser *self) {
    size_t origin = 0;
    const bool good =
        keyword_file_name(self->in, "family", family_name, &origin) &&
        keyword_file_number(self->in, "seed", 0, UINT64_MAX, &self->found->seed) &&
        keyword_file_number(self->in, "case number", 1, UINT64_MAX, &self->found->number);
    self->found->origin = (family)origin;
    return good;
}

static bool read_defect(parser *self) {
    size_t kind = 0;
    size_t cause = 0;
    if (!keyword_file_name(self->in, "defect", defect_name, &kind) ||
        !keyword_file_name(self->in, "cause", flaw_name, &cause)) {
        return false;
    }
    const char *word = keyword_file_word(self->in);
    self->found->shown.kind = (defect_kind)kind;
    self->found->shown.cause = (flaw)cause;
    self->found->unconfirmed = word != NULL;
    return word == NULL || same_any_case(word, "unconfirmed") ||
           keyword_file_fail(self->in, "only 'unconfirmed' may follow the cause, not '%s'", word);
}

static bool read_seen(parser *self) {
    char *seen = self->found->shown.seen;
    snprintf(seen, SEEN_MAX, "%s", keyword_file_rest(self->in));
    return true;
}

static bool read_send(parser *self) {
    script *steps = &self->found->steps;
    const size_t before = steps->count;
    for (const char *word; (word = keyword_file_word(self->in)) != NULL;) {
        for (const char *next = word; *next != '\0'; next += 2) {
            next += starts_any_case(next, "0x") || strncmp(next, "\\x", 2) == 0 ? 2 : 0;
            const int high = otsc_hex_digit((unsigned char)next[0]);
            const int low = high < 0 ? -1 : otsc_hex_digit((unsigned char)next[1]);
            if (low < 0) {
                return keyword_file_fail(self->in, "'%.40s' is not hex with two digits a byte",
                                         word);
            }
            script_add(steps, STEP_BYTE, (uint16_t)(high << 4 | low));
        }
    }
    return steps->count > before || keyword_file_fail(self->in, "send needs bytes, in hex");
}

static bool read_pause(parser *self) {
    uint64_t ms = 0;
    if (!keyword_file_number(self->in, "pause in ms", 0, PAUSE_MS_MAX, &ms)) {
        return false;
    }
    script_add(&self->found->steps, STEP_PAUSE, (uint16_t)ms);
    const char *unit = keyword_file_word(self->in);
    return unit == NULL || same_any_case(unit, "ms") ||
           keyword_file_fail(self->in, "a pause is a whole number of ms, with no '%.40s'", unit);
}

static bool read_reconnect(parser *self) {
    script_add(&self->found->steps, STEP_RECONNECT, 0);
    return true;
}

static bool read_check(parser *self) {
    script_add(&self->found->steps, STEP_CHECK, 0);
    return true;
}

static const struct {
    const char *word;
    bool (*read)(parser *self); // NULL for the end
    bool once;
} KEYWORDS[] = {
    {"monitor", read_monitor, true}, {"dialect", read_dialects, true},
    {"origin", read_origin, true},   {"defect", read_defect, true},
    {"seen", read_seen, true},       {"send", read_send, false},
    {"pause", read_pause, false},    {"reconnect", read_reconnect, false},
    {"check", read_check, false},    {"end", NULL, true},
};

enum { KEYWORD_COUNT = sizeof KEYWORDS / sizeof *KEYWORDS };

static size_t keyword_index(const char *word) {
    size_t i = 0;
    while (i < KEYWORD_COUNT && strcmp(word, KEYWORDS[i].word) != 0) {
        i++;
    }
    return i;
}

static bool is_keyword(const char *word) { return keyword_index(word) < KEYWORD_COUNT; }

static bool read_statement(parser *self, const char *word) {
    const size_t row = keyword_index(word);
    if (row == KEYWORD_COUNT) {
        return keyword_file_fail(self->in,
                                 "'%.40s' is not a keyword; a step is send, pause, reconnect "
                                 "or check, and a comment begins with #",
                                 word);
    }
    if (KEYWORDS[row].once && (self->stated >> row & 1U) != 0) {
        return keyword_file_fail(self->in, "'%s' comes twice", word);
    }
    self->stated |= 1U << row;
    return (KEYWORDS[row].read == NULL || KEYWORDS[row].read(self)) &&
           keyword_file_end_of_line(self->in) &&
           (self->found->steps.count <= SCRIPT_STEPS_MAX ||
            keyword_file_fail(self->in, "a case has at most %d bytes and steps", SCRIPT_STEPS_MAX));
}

bool casefile_read_one(keyword_file *in, const otsc_catalog *catalog, defect *found,
                       size_t **lines) {
    *found = (defect){.monitor = 1};
    parser self = {in, catalog, found, 0};
    if (!keyword_file_heading(in, "case", CASEFILE_VERSION, is_keyword)) {
        return false;
    }
    for (const char *word; (word = keyword_file_next(in)) != NULL;) {
        size_t placed = found->steps.count;
        if (!read_statement(&self, word)) {
            return false;
        }
        if (lines != NULL && placed < found->steps.count) {
            *lines = must_resize(*lines, found->steps.capacity, sizeof **lines);
            while (placed < found->steps.count) {
                (*lines)[placed++] = in->line;
            }
        }
        if (strcmp(word, "end") == 0) {
            return found->steps.count > 0 || keyword_file_fail(in, "the case has no steps");
        }
    }
    return keyword_file_fail(in, "the file stops before the line 'end', so it may be cut short");
}

bool casefile_read(keyword_file *in, const otsc_catalog *catalog, defect *found, size_t **lines) {
    if (!casefile_read_one(in, catalog, found, lines)) {
        return false;
    }
    // A signature may follow, but nothing that was meant to be run.
    for (const char *word; (word = keyword_file_next(in)) != NULL;) {
        if (is_keyword(word)) {
            return keyword_file_fail(in, "'%s' comes after 'end'; a file holds one case", word);
        }
    }
    return true;
}
