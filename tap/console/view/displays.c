// Each display's state as learnt from the traffic: a table, and a page with all that is known.
#include "console/view/views.h"

#include <stdio.h>

typedef enum {
    COLUMN_ID,
    COLUMN_ADDRESS,
    COLUMN_POWER,
    COLUMN_INPUT,
    COLUMN_VOLUME,
    COLUMN_MODEL,
    COLUMN_DIALECT,
    COLUMN_COUNT,
} display_column;

static const struct {
    const char *heading;
    otsc_topic topic;
    int usual_width; // where there is room, so that columns stay put as values change
} COLUMNS[COLUMN_COUNT] = {
    {"ID", OTSC_NO_TOPIC, 2},         {"Address", OTSC_NO_TOPIC, 7},
    {"Power", OTSC_TOPIC_POWER, 5},   {"Input", OTSC_TOPIC_INPUT, 13},
    {"Volume", OTSC_TOPIC_VOLUME, 6}, {"Model", OTSC_TOPIC_MODEL, 12},
    {"Dialect", OTSC_NO_TOPIC, 7},
};

enum { GAP = 2, COLUMN_LEAST = 5, DIALECT_ENOUGH = 21 };

static bool is_mismatched(const otsc_catalog *catalog, const otsc_display *display) {
    const otsc_dialect_set own = otsc_display_dialects(display, catalog);
    return own != 0 && (own & otsc_controller_dialects(display, catalog)) == 0;
}

static void add_dialect(otsc_text *text, const otsc_catalog *catalog, const otsc_display *display) {
    phrase room;
    const otsc_dialect_set own = otsc_display_dialects(display, catalog);
    if (!display->has_answered) {
        otsc_text_add(text, "no reply yet");
    } else if (own == 0) {
        otsc_text_add(text, "unknown family");
    } else if (!otsc_set_is_open(catalog, own)) {
        otsc_text_add(text, say_dialects(&room, catalog, own));
    }
    if (is_mismatched(catalog, display)) {
        otsc_text_format(text, ", controlled as %s",
                         say_dialects(&room, catalog, otsc_controller_dialects(display, catalog)));
    }
}

// Empty for what is not known.
static const char *say_cell(phrase *room, const otsc_catalog *catalog, const otsc_display *display,
                            display_column column) {
    otsc_text text = phrase_text(room);
    if (COLUMNS[column].topic != OTSC_NO_TOPIC) {
        otsc_display_state_text(&text, display, catalog, COLUMNS[column].topic);
    } else if (column == COLUMN_ID) {
        otsc_text_add(&text, has_monitor_id(display) ? word_number(display->monitor).chars : "");
    } else if (column == COLUMN_ADDRESS) {
        otsc_text_add(&text, display->address->name);
    } else {
        add_dialect(&text, catalog, display);
    }
    return room->chars;
}

// Some displays of the display_list, and the width of each column for them; 0 leaves a column out.
typedef struct {
    const otsc_catalog *catalog;
    const display_list *displays;
    size_t first;
    size_t end;
    int widths[COLUMN_COUNT];
} display_table;

static int needed_width(const display_table *table, display_column column) {
    int width = text_columns(COLUMNS[column].heading);
    for (size_t i = table->first; i < table->end; i++) {
        const otsc_display *display = table->displays->members[i]->display;
        phrase room;
        const int own = text_columns(say_cell(&room, table->catalog, display, column));
        width = own > width ? own : width;
    }
    // The last column also gets all that is left over, so it does not squeeze the others for more.
    return column == COLUMN_DIALECT && width > DIALECT_ENOUGH ? DIALECT_ENOUGH : width;
}

static void plan_table(display_table *table, int room) {
    int *widths = table->widths;
    int spare = room + GAP;
    for (display_column column = 0; column < COLUMN_COUNT; column++) {
        if (column != COLUMN_ADDRESS || table->displays->several_addresses) {
            widths[column] = needed_width(table, column);
            spare -= widths[column] + GAP;
        }
    }
    for (display_column column = 0; column < COLUMN_COUNT; column++) {
        for (; spare > 0 && widths[column] > 0 && widths[column] < COLUMNS[column].usual_width;
             spare--) {
            widths[column]++;
        }
    }
    for (; spare < 0; spare++) {
        display_column widest = 0;
        for (display_column column = 0; column < COLUMN_COUNT; column++) {
            widest = widths[column] >= widths[widest] ? column : widest;
        }
        if (widths[widest] <= COLUMN_LEAST) {
            break;
        }
        widths[widest]--;
    }
}

static void draw_headings(const display_table *table, pen line) {
    char others[64] = "";
    if (table->end - table->first < table->displays->count) {
        snprintf(others, sizeof others, " %zu more",
                 table->displays->count - (table->end - table->first));
    }
    pen_text_last(&line, INK_KEY, others);
    pen_glyph(&line, INK_FAINT, GLYPH_RULE);
    pen_skip(&line, 1);
    for (display_column column = 0; column < COLUMN_COUNT; column++) {
        if (table->widths[column] > 0) {
            const char *heading = COLUMNS[column].heading;
            const bool last = column == COLUMN_COUNT - 1;
            pen place = pen_take(&line, last ? text_columns(heading) : table->widths[column]);
            pen_text(&place, INK_BOLD, heading);
            pen_skip(&line, last ? 1 : GAP);
        }
    }

    pen_rule(&line);
}

static void draw_display(const display_table *table, const summary *tallies,
                         const display_tally *member, pen line) {
    const otsc_display *display = member->display;
    incident incidents[INCIDENTS_MAX];
    pen margin = pen_take(&line, 2);
    if (attention_of_display(tallies, member, incidents) > 0) {
        pen_severity(&margin, incident_severity(incidents[0].kind));
    }
    for (display_column column = 0; column < COLUMN_COUNT; column++) {
        if (table->widths[column] > 0) {
            phrase words;
            say_cell(&words, table->catalog, display, column);
            ink color = words.chars[0] != '\0' && display->has_answered ? INK_PLAIN : INK_FAINT;
            if (column == COLUMN_DIALECT && is_mismatched(table->catalog, display)) {
                color = INK_ERROR;
            }
            pen place =
                pen_take(&line, column == COLUMN_DIALECT ? pen_room(&line) : table->widths[column]);
            pen_text(&place, color, words.chars[0] != '\0' ? words.chars : "?");
            pen_skip(&line, GAP);
        }
    }
}

void view_display_table(const scene *self, size_t wanted, bool selected, pane *area) {
    const size_t height = area->height > 1 ? (size_t)area->height - 1 : 1;
    const size_t count = self->displays.count;
    display_table table = {.catalog = self->tallies->catalog, .displays = &self->displays};
    table.end = (wanted / height + 1) * height < count ? (wanted / height + 1) * height : count;
    table.first = table.end > height ? table.end - height : 0;
    plan_table(&table, area->on->width - 4);
    draw_headings(&table, pane_line(area));
    for (size_t i = table.first; i < table.end; i++) {
        const pen line = pane_line(area);
        draw_display(&table, self->tallies, self->displays.members[i], line);
        if (selected && i == wanted) {
            pen_invert(line, INK_PLAIN);
        }
    }
}

static void draw_member(const summary *tallies, const display_tally *member, pane *area) {
    const otsc_catalog *catalog = tallies->catalog;
    const otsc_display *display = member->display;
    phrase room;
    view_heading(area, say_display(&room, display));
    pane_wrap(area, pane_line(area), is_mismatched(catalog, display) ? INK_ERROR : INK_PLAIN,
              say_dialect_fit(&room, display, catalog));
    incident incidents[INCIDENTS_MAX];
    writer kinds = writer_to(WRITER_TO_MEMORY);
    write_incident_kinds(&kinds, incidents, attention_of_display(tallies, member, incidents), ", ");
    view_fact(area, "Attention", INK_WARNING, words_written(&kinds).chars);
    for (otsc_topic topic = OTSC_TOPIC_POWER; topic < OTSC_TOPIC_COUNT; topic++) {
        if (say_state(&room, display, catalog, topic) != NULL) {
            phrase label;
            otsc_text text = phrase_text(&label);
            otsc_text_capitalised(&text, otsc_topic_name(topic));
            view_fact(area, label.chars, INK_PLAIN, room.chars);
        }
    }
    view_traffic(&member->traffic, area);
}

void view_displays_page(const scene *self, pane *area) {
    if (self->displays.count == 0) {
        pane_wrap(area, pane_line(area), INK_PLAIN, "No display has been seen yet.");
        return;
    }
    // The chosen display takes a line for each topic, and some for its verdict and traffic.
    const int spare = area->height - (OTSC_TOPIC_COUNT + 7);
    pane table = *area;
    table.height = spare > area->height / 3 ? spare : area->height / 3;
    view_display_table(self, self->chosen_display, true, &table);
    area->lines = table.lines + 1;
    draw_member(self->tallies, self->displays.members[self->chosen_display], area);
}
