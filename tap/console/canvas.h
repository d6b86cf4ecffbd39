// A screenful of cells, and pens that cannot write outside their part of it.
//
// Text is read in the locale's encoding. Whatever a terminal would not show as a plain character
// is drawn as \xNN, so any bytes may be passed.
#ifndef OTSCOPE_CONSOLE_CANVAS_H
#define OTSCOPE_CONSOLE_CANVAS_H

#include "output/style.h"

#include <wchar.h>

// The ink of a key's name.
#define INK_KEY INK_COMMAND

// The console's own signs. The terminal has an ASCII stand-in for each.
typedef enum {
    GLYPH_CROSS = 0x00D7,
    GLYPH_ELLIPSIS = 0x2026,
    GLYPH_LEFT = 0x2190,
    GLYPH_RIGHT = 0x2192,
    GLYPH_RULE = 0x2500,
    GLYPH_TRACK = 0x2502,
    GLYPH_THUMB = 0x2503,
} glyph;

typedef struct {
    wchar_t character; // 0 for the second half of a wide one
    uint8_t ink;
    bool inverse;
    bool found; // by a search
} cell;

typedef struct {
    cell *cells;
    int width;
    int height;
} canvas;

// Writes on one line, from `x` up to `end`. What does not fit is cut, and ends in an ellipsis.
typedef struct {
    cell *cells; // of the whole line; NULL for a line that is out of sight
    int x;
    int end;
} pen;

// Some lines of a canvas, as a window on text of any length. Lines are handed out from the top.
typedef struct {
    canvas *on;
    int top;
    int height;
    int scroll; // the number of lines above the window
    int lines;  // handed out so far
} pane;

// Blanks the canvas and gives it this size. All zero is a valid canvas to start from.
void canvas_reset(canvas *self, int width, int height);
void canvas_free(canvas *self);
pen canvas_line(canvas *self, int y);

int text_columns(const char *text);

static inline int pen_room(const pen *self) { return self->end - self->x; }
void pen_text(pen *self, ink color, const char *text);
void pen_format(pen *self, ink color, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void pen_glyph(pen *self, ink color, glyph sign);
void pen_skip(pen *self, int columns);
// Draws a rule over the room that is left.
void pen_rule(pen *self);
// Gives away the first or last `columns` of the room, or as much as there is.
pen pen_take(pen *self, int columns);
pen pen_take_last(pen *self, int columns);
// Writes at the end of the room, which shrinks by as much.
void pen_text_last(pen *self, ink color, const char *text);
// Shows all of the room in inverse video.
void pen_invert(pen area, ink color);
// Marks each place in the room that holds the text, in either letter case.
void pen_mark_found(pen area, const char *text);

// The next line, with a margin of one column on each side.
pen pane_line(pane *self);
// Writes from `start`, which is the pane's last line, and goes on in further lines from the same
// column. It breaks at spaces, and keeps a run of hex bytes together where it can.
void pane_wrap(pane *self, pen start, ink color, const char *text);

#endif
