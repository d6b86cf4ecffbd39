// Shares the screen out among the views.
#include "console/view/views.h"

enum {
    // With fewer lines than these between the bars, the conversation needs them all.
    LEAST_FOR_DETAIL = 11,
    LEAST_FOR_DISPLAYS = 17,
    LEAST_FOR_GAPS = 28,
    DETAIL_LINES_MAX = 14,
};

static pane take_bottom(pane *area, int lines) {
    area->height -= lines;
    return (pane){.on = area->on, .top = area->top + area->height, .height = lines};
}

static pane take_top(pane *area, int lines) {
    area->top += lines;
    area->height -= lines;
    return (pane){.on = area->on, .top = area->top - lines, .height = lines};
}

static int at_most(int value, int limit) { return value < limit ? value : limit; }

static void draw_conversation(scene *self, pane *area) {
    const int lines = area->height;
    const int gap = lines >= LEAST_FOR_GAPS ? 1 : 0;
    const bool has_rows = listing_count(&self->rows) > 0;
    const int attention =
        lines >= LEAST_FOR_DETAIL ? at_most((int)self->attention.count, lines / 6) : 0;
    // On a small screen, a few displays out of many tell less than those that need attention.
    const bool is_crowded = attention > 0 && gap == 0 && self->displays.count > (size_t)lines / 7;

    if (attention > 0) {
        pane top = take_top(area, 1 + attention);
        view_attention_briefly(self, &top);
        take_top(area, gap);
    }
    if (lines >= LEAST_FOR_DISPLAYS && self->displays.count > 0 && !is_crowded) {
        take_bottom(area, gap);
        pane table = take_bottom(area, 1 + at_most((int)self->displays.count, lines / 7));
        view_display_table(self, scene_selected_display(self), false, &table);
        take_bottom(area, gap);
    }
    if (lines >= LEAST_FOR_DETAIL && has_rows) {
        pane detail = take_bottom(area, at_most(3 + lines / 4, DETAIL_LINES_MAX));
        view_entry_briefly(self, listing_selected_id(&self->rows), &detail);
        take_bottom(area, gap);
    }
    self->page_heights[self->page] = area->height - 1;
    view_rows(self, area);
}

static void draw_text(scene *self, pane *area) {
    if (self->page == PAGE_HELP) {
        view_help_page(area);
    } else if (self->page == PAGE_COUNTERS) {
        view_counters_page(self, area);
    } else {
        view_entry_fully(self, listing_selected_id(&self->rows), area);
    }
}

static void draw_text_page(scene *self, pane *area) {
    pane unseen = {.on = area->on};
    draw_text(self, &unseen);
    const bool scrolls = unseen.lines > area->height && area->height > 1;
    pane foot = take_bottom(area, scrolls ? 1 : 0);
    self->scroll = scrolls ? at_most(self->scroll, unseen.lines - area->height) : 0;
    self->page_heights[self->page] = area->height;
    area->scroll = self->scroll;
    draw_text(self, area);
    pen line = pane_line(&foot);
    pen_format(&line, INK_FAINT, "Lines %d to %d of %d; Up and Down scroll ", self->scroll + 1,
               self->scroll + area->height, unseen.lines);
    pen_rule(&line);
}

void scene_draw(scene *self, canvas *screen) {
    scene_catch_up(self);
    if (self->page == PAGE_RECORD && listing_count(&self->rows) == 0) {
        self->page = PAGE_CONVERSATION;
    }
    view_title_bar(self, canvas_line(screen, 0));
    if (screen->height < 3) {
        return;
    }
    pane body = {.on = screen, .top = 1, .height = screen->height - 2};
    if (self->page == PAGE_CONVERSATION) {
        draw_conversation(self, &body);
    } else if (self->page == PAGE_ATTENTION) {
        self->page_heights[self->page] = body.height / 2;
        view_attention_page(self, &body);
    } else if (self->page == PAGE_DISPLAYS) {
        self->page_heights[self->page] = body.height / 2;
        view_displays_page(self, &body);
    } else {
        draw_text_page(self, &body);
    }
    for (int y = 1; y < screen->height - 1 && self->search.text[0] != '\0'; y++) {
        pen_mark_found(canvas_line(screen, y), self->search.text);
    }
    view_key_bar(self, canvas_line(screen, screen->height - 1));
}
