// A screenful of cells, and pens that cannot write outside their part of it.
#include "console/canvas.h"

#include "base/memory.h"
#include "base/string_tools.h"
#include "core/base/printable.h"
#include "platform/tty.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// What one character or stray byte of a text looks like.
typedef struct {
    wchar_t columns[4];
    int width;
} figure;

static figure next_figure(const char **text) {
    const unsigned char byte = (unsigned char)**text;
    if (otsc_is_printable(byte)) {
        ++*text;
        return (figure){{byte}, 1};
    }
    mbstate_t state = {0};
    wchar_t character = 0;
    const size_t size = mbrtowc(&character, *text, length_up_to(*text, MB_CUR_MAX), &state);
    // A cell holds only a character that the locale has, and that has a width of its own.
    const bool printable = otsc_printable_size((const uint8_t *)*text, OTSC_UTF8_MAX) > 0;
    const int width =
        printable && size <= MB_CUR_MAX ? tty_character_width((uint32_t)character) : 0;
    if (width > 0) {
        *text += size;
        return (figure){{character}, width};
    }
    ++*text;
    char hex[3];
    otsc_text digits = otsc_text_over(hex, sizeof hex);
    otsc_text_byte(&digits, byte);
    return (figure){{L'\\', L'x', (unsigned char)hex[0], (unsigned char)hex[1]}, 4};
}

static int columns_between(const char *text, const char *end) {
    int columns = 0;
    while (text < end) {
        columns += next_figure(&text).width;
    }
    return columns;
}

int text_columns(const char *text) { return columns_between(text, text + strlen(text)); }

void canvas_reset(canvas *self, int width, int height) {
    const size_t count = (size_t)width * (size_t)height;
    *self = (canvas){must_resize(self->cells, count, sizeof(cell)), width, height};
    for (size_t i = 0; i < count; i++) {
        self->cells[i] = (cell){.character = L' '};
    }
}

void canvas_free(canvas *self) {
    free(self->cells);
    *self = (canvas){0};
}

pen canvas_line(canvas *self, int y) {
    const bool visible = y >= 0 && y < self->height;
    return (pen){visible ? self->cells + (ptrdiff_t)y * self->width : NULL, 0, self->width};
}

static void put(pen *self, ink color, figure shape) {
    for (int i = 0; i < shape.width && self->x < self->end; i++, self->x++) {
        if (self->cells != NULL) {
            self->cells[self->x] = (cell){.character = shape.columns[i], .ink = (uint8_t)color};
        }
    }
}

void pen_glyph(pen *self, ink color, glyph sign) { put(self, color, (figure){{(wchar_t)sign}, 1}); }

void pen_text(pen *self, ink color, const char *text) {
    while (*text != '\0') {
        const figure shape = next_figure(&text);
        if (shape.width + (*text != '\0' ? 1 : 0) > pen_room(self)) {
            pen_glyph(self, color, GLYPH_ELLIPSIS);
            self->x = self->end;
            return;
        }
        put(self, color, shape);
    }
}

void pen_format(pen *self, ink color, const char *format, ...) {
    char text[OTSC_TEXT_MAX];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    pen_text(self, color, text);
}

static int within_room(const pen *self, int columns) {
    if (columns < 0) {
        return 0;
    }
    return columns < pen_room(self) ? columns : pen_room(self);
}

void pen_skip(pen *self, int columns) { self->x += within_room(self, columns); }

void pen_rule(pen *self) {
    while (pen_room(self) > 0) {
        pen_glyph(self, INK_FAINT, GLYPH_RULE);
    }
}

pen pen_take(pen *self, int columns) {
    const int start = self->x;
    pen_skip(self, columns);
    return (pen){self->cells, start, self->x};
}

pen pen_take_last(pen *self, int columns) {
    const int end = self->end;
    self->end -= within_room(self, columns);
    return (pen){self->cells, self->end, end};
}

void pen_text_last(pen *self, ink color, const char *text) {
    pen last = pen_take_last(self, text_columns(text));
    pen_text(&last, color, text);
}

void pen_invert(pen area, ink color) {
    for (int x = area.x; area.cells != NULL && x < area.end; x++) {
        area.cells[x].ink = (uint8_t)color;
        area.cells[x].inverse = true;
    }
}

static bool starts_with(pen area, const char *text) {
    while (*text != '\0') {
        const figure shape = next_figure(&text);
        for (int i = 0; i < shape.width; i++, area.x++) {
            if (area.x == area.end || towlower((wint_t)area.cells[area.x].character) !=
                                          towlower((wint_t)shape.columns[i])) {
                return false;
            }
        }
    }
    return true;
}

void pen_mark_found(pen area, const char *text) {
    const int width = text_columns(text);
    for (; area.cells != NULL && area.x < area.end; area.x++) {
        if (starts_with(area, text)) {
            for (int i = 0; i < width; i++) {
                area.cells[area.x + i].found = true;
            }
        }
    }
}

pen pane_line(pane *self) {
    const int y = self->lines++ - self->scroll;
    pen line = canvas_line(self->on, y >= 0 && y < self->height ? self->top + y : -1);
    pen_skip(&line, 1);
    pen_take_last(&line, 1);
    return line;
}

static bool is_hex_byte(const char *word) {
    return otsc_hex_digit((unsigned char)word[0]) >= 0 &&
           otsc_hex_digit((unsigned char)word[1]) >= 0 && strchr(" .,;:)", word[2]) != NULL;
}

// People copy a frame from a finding, so its bytes count as one word if a line can hold them.
static const char *word_end(const char *word, int line_width) {
    const char *last = word;
    while (is_hex_byte(last) && last[2] == ' ' && is_hex_byte(last + 3)) {
        last += 3;
    }
    const char *end = find_or_end(last, ' ');
    return end - word <= line_width ? end : find_or_end(word, ' ');
}

void pane_wrap(pane *self, pen start, ink color, const char *text) {
    const char *whole = text;
    pen line = start;
    const char *end = text; // of the word in hand
    while (*text != '\0' && pen_room(&start) > 0) {
        int needed = 0;
        if (text >= end && *text != ' ') {
            const bool mid_run = text - whole >= 3 && is_hex_byte(text - 3) && text[-1] == ' ';
            end = mid_run ? find_or_end(text, ' ') : word_end(text, pen_room(&start));
            needed = columns_between(text, end);
        }
        const figure shape = next_figure(&text);
        if (shape.columns[0] != L' ' && line.x > start.x &&
            (needed > pen_room(&line) || shape.width > pen_room(&line))) {
            line = (pen){pane_line(self).cells, start.x, start.end};
        }
        if (shape.width <= pen_room(&line)) {
            put(&line, color, shape);
        }
    }
}
