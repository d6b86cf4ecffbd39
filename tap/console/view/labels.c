// The labels and headings that the views share.
#include "console/view/views.h"

enum { LABEL_WIDTH = 12 };

void view_fact(pane *area, const char *label, ink color, const char *text) {
    if (*text != '\0') {
        pen line = pane_line(area);
        pen name = pen_take(&line, LABEL_WIDTH);
        pen_text(&name, INK_FAINT, label);
        pane_wrap(area, line, color, text);
    }
}

void view_rule_title(pen *line, const char *title) {
    pen_glyph(line, INK_FAINT, GLYPH_RULE);
    pen_skip(line, 1);
    pen_text(line, INK_BOLD, title);
    pen_skip(line, 1);
}

void view_heading(pane *area, const char *title) {
    pen line = pane_line(area);
    view_rule_title(&line, title);
    pen_rule(&line);
}
