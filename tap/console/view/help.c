// The page of keys and signs.
#include "console/view/views.h"

enum { KEYS_WIDTH = 16 };

static const struct {
    const char *keys; // NULL before a heading
    const char *effect;
} HELP[] = {
    {NULL, "Moving"},
    {"Up Down  k j", "One row; PgUp and PgDn move by a page"},
    {"Home End  g G", "First row; last row, and follow new ones"},
    {"Space  f", "Pause or resume; follow. Capture continues while paused."},
    {"Tab", "From a command to its reply, and back"},
    {":", "Go to a record by its number"},
    {NULL, "Finding"},
    {"e E", "Next and previous problem; while following, the latest"},
    {"/  n N", "Search for text or hex bytes; next and previous match"},
    {"p", "Show only problems, or all again"},
    {"m", "Show only one monitor id"},
    {"Esc", "Go back, end the search, or turn the filter off"},
    {NULL, "Pages"},
    {"Enter", "The selected record in full"},
    {"a", "What needs attention; there, Enter goes to where it began"},
    {"d", "Displays; there, Enter shows only the chosen one's traffic"},
    {"c", "Counters, and how often each finding occurred"},
    {"Ctrl-L  Ctrl-Z", "Redraw the screen; suspend"},
    {"q  Ctrl-C", "Quit, and print the summary"},
};

static void draw_signs(pane *area) {
    view_heading(area, "Symbols");
    pen line = pane_line(area);
    pen_glyph(&line, INK_COMMAND, GLYPH_RIGHT);
    pen_text(&line, INK_PLAIN, " from the controller   ");
    pen_glyph(&line, INK_REPLY, GLYPH_LEFT);
    pen_text(&line, INK_PLAIN, " from a display");
    line = pane_line(area);
    for (otsc_severity severity = OTSC_ERROR; severity != OTSC_NO_SEVERITY; severity--) {
        pen_severity(&line, severity);
        pen_format(&line, INK_PLAIN, "%s   ", otsc_severity_name(severity));
    }
    pen_text(&line, INK_FAINT, "? ");
    pen_text(&line, INK_PLAIN, "not yet seen in the traffic");
}

void view_help_page(pane *area) {
    for (size_t i = 0; i < sizeof HELP / sizeof *HELP; i++) {
        if (HELP[i].keys == NULL) {
            view_heading(area, HELP[i].effect);
        } else {
            pen line = pane_line(area);
            pen keys = pen_take(&line, KEYS_WIDTH);
            pen_text(&keys, INK_KEY, HELP[i].keys);
            pane_wrap(area, line, INK_PLAIN, HELP[i].effect);
        }
    }
    draw_signs(area);
}
