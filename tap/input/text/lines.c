// Splits text into lines, and turns what editors put in for ASCII back into it.
#include "input/text/lines.h"

#include <stdlib.h>

#include "base/memory.h"
#include "core/base/printable.h"
#include "core/frame/heuristic.h"
#include "input/text/scan.h"

enum { ESCAPE = 0x1B, DROP = 0, KEEP = -1 };

// Of the Windows code pages' upper half, only these matter; the rest are letters of some label.
static uint32_t from_code_page(uint8_t byte) {
    static const uint16_t punctuation[] = {0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014};
    return byte >= 0x91 && byte <= 0x97 ? punctuation[byte - 0x91] : byte;
}

static int ascii_for(uint32_t c) {
    static const struct {
        uint16_t first, last;
        char ascii;
    } stand_ins[] = {
        {0x00A0, 0x00A0, ' '},  {0x00AD, 0x00AD, DROP}, {0x00D7, 0x00D7, 'x'},
        {0x2000, 0x200A, ' '},  {0x200B, 0x200F, DROP}, {0x2010, 0x2015, '-'},
        {0x2018, 0x201B, '\''}, {0x201C, 0x201F, '"'},  {0x2022, 0x2022, '*'},
        {0x2028, 0x2029, ' '},  {0x202A, 0x202E, DROP}, {0x202F, 0x202F, ' '},
        {0x2060, 0x2069, DROP}, {0x2190, 0x2190, '<'},  {0x2192, 0x2192, '>'},
        {0x2212, 0x2212, '-'},  {0x3000, 0x3000, ' '},  {0xFEFF, 0xFEFF, DROP},
    };
    for (size_t i = 0; i < sizeof stand_ins / sizeof *stand_ins; i++) {
        if (c >= stand_ins[i].first && c <= stand_ins[i].last) {
            return stand_ins[i].ascii;
        }
    }
    return c >= 0xFF01 && c <= 0xFF5E ? (int)(c - 0xFF01 + '!') : KEEP; // full-width forms
}

// The size of the colour code or the like that starts here.
static size_t escape_size(const uint8_t *bytes, size_t size) {
    size_t at = 1;
    if (at < size && bytes[at] == '[') {
        do {
            at++;
        } while (at < size && bytes[at] >= ' ' && bytes[at] < '@');
        at += at < size;
    }
    return at;
}

// Returns whether it has changed or dropped a character outside ASCII.
static bool clean(const uint8_t *bytes, size_t size, char *out) {
    bool changed = false;
    char *end = out;
    for (size_t at = 0; at < size;) {
        uint32_t character = bytes[at];
        if (character == ESCAPE) {
            at += escape_size(bytes + at, size - at);
        } else if (character < 0x80) {
            *end++ = (char)(character < ' ' && character != '\t' ? ' ' : character);
            at++;
        } else {
            const size_t valid = otsc_utf8_decode(bytes + at, size - at, &character);
            const size_t length = valid > 0 ? valid : 1;
            const int ascii = ascii_for(valid > 0 ? character : from_code_page(bytes[at]));
            if (ascii == KEEP) {
                memcpy(end, bytes + at, length);
                end += length;
            } else if (ascii != DROP) {
                *end++ = (char)ascii;
            }
            changed |= ascii != KEEP && character != 0xFEFF;
            at += length;
        }
    }
    while (end > out && is_blank(end[-1])) {
        end--;
    }
    *end = '\0';
    return changed;
}

// Where a line that is too long can be cut between two bytes of plain hex; else 0.
static size_t place_to_cut(const char *text) {
    enum { PLAIN_FOR = 256 };
    for (size_t at = LINE_LENGTH_MAX - PLAIN_FOR; at < LINE_LENGTH_MAX; at++) {
        if (!is_hex(text[at]) && text[at] != ' ') {
            return 0;
        }
    }
    size_t digits = 0;
    while (digits < LINE_LENGTH_MAX && is_hex(text[LINE_LENGTH_MAX - 1 - digits])) {
        digits++;
    }
    return LINE_LENGTH_MAX - (digits < PLAIN_FOR ? digits : digits % 2);
}

static size_t line_size(source *from) {
    size_t size = 0;
    while (size < LINE_LENGTH_MAX && source_need(from, size + 1) && from->bytes[size] != '\n' &&
           from->bytes[size] != '\r') {
        size++;
    }
    return size;
}

bool lines_next(line_reader *self) {
    source *from = self->from;
    if (self->after_cr && source_starts_with(from, "\n", 1)) {
        source_skip(from, 1);
    }
    if (!source_need(from, 1)) {
        return false;
    }
    self->number += !self->unfinished;
    from->in->stats.lines += !self->unfinished;
    size_t size = line_size(from);
    self->unfinished = size == LINE_LENGTH_MAX;
    if (self->unfinished && (size = place_to_cut((const char *)from->bytes)) == 0) {
        context_report(from->in, INPUT_ERROR, self->number,
                       "the line is longer than the limit of %d KB", LINE_LENGTH_MAX / 1024);
        return false;
    }
    if (memchr(from->bytes, 0, size) != NULL && otsc_holds_frame(from->bytes, size)) {
        context_report(from->in, INPUT_ERROR, self->number,
                       "raw frames stand in the text; --input raw reads them");
    }
    if (size >= self->capacity) {
        self->capacity = 2 * size + 1;
        self->buffer = must_resize(self->buffer, self->capacity, 1);
    }
    self->text = self->buffer + self->capacity - size - 1; // so that ASan sees a read past its end
    self->was_cleaned = clean(from->bytes, size, self->text);
    const bool has_ending = !self->unfinished && size < from->size;
    self->after_cr = has_ending && from->bytes[size] == '\r';
    source_skip(from, size + has_ending);
    return true;
}

void lines_free(line_reader *self) { free(self->buffer); }
