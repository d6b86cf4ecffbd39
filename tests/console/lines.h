// Reads a canvas back as text.
#ifndef OTSCOPE_TESTS_CONSOLE_LINES_H
#define OTSCOPE_TESTS_CONSOLE_LINES_H

#include "console/canvas.h"

// In the locale's encoding, with '~' for the ellipsis and without the spaces at its end. It lasts
// until the next call.
static inline const char *line_text(const canvas *screen, int y) {
    static char text[4096];
    size_t length = 0;
    for (int x = 0; x < screen->width; x++) {
        const wchar_t character = screen->cells[y * screen->width + x].character;
        if (character != 0) {
            const size_t size =
                wcrtomb(text + length, character == GLYPH_ELLIPSIS ? L'~' : character, NULL);
            length += size != (size_t)-1 ? size : 0;
        }
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    text[length] = '\0';
    return text;
}

#endif
