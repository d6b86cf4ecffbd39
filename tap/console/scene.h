// All that the console shows and remembers. It knows no terminal: records and keys go in, and a
// canvas comes out.
#ifndef OTSCOPE_CONSOLE_SCENE_H
#define OTSCOPE_CONSOLE_SCENE_H

#include "console/canvas.h"
#include "console/options.h"
#include "console/search.h"
#include "output/summary/attention.h"

typedef enum {
    PAGE_CONVERSATION,
    PAGE_RECORD,
    PAGE_ATTENTION,
    PAGE_DISPLAYS,
    PAGE_COUNTERS,
    PAGE_HELP,
    PAGE_COUNT
} scene_page;

typedef enum { PROMPT_NONE, PROMPT_SEARCH, PROMPT_MONITOR, PROMPT_RECORD } scene_prompt;

// A key is one of these, or a byte as it was typed.
enum {
    PRESS_TAB = '\t',
    PRESS_ENTER = '\n',
    PRESS_ESCAPE = 0x1B,
    PRESS_BACKSPACE = 0x7F,
    PRESS_UP = 0x100,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_HELP,
};
#define PRESS_CONTROL(letter) ((letter)&0x1F)

typedef struct {
    char *command;
    char *source;
    bool live;
    bool ended;      // no more records will come
    bool failed;     // there was a notice of a failure
    double progress; // negative if not known

    record_filter option_filter; // by --monitor, --since and the like
    const summary *tallies;      // must be set before the first record
    history *entries;
    display_list displays;
    attention_list attention;
    uint64_t attention_record; // the last that went into it
    uint64_t last_record;
    bool spans_days;
    bool has_times;
    bool has_packets;

    listing rows;
    uint64_t followed_to; // the end of the history when the rows last followed it
    row_search search;
    scene_page page;
    int scroll;                   // of a page of text
    size_t chosen_display;        // on the page of displays
    size_t chosen_incident;       // on the page of what needs attention
    int page_heights[PAGE_COUNT]; // as last drawn: how far a page key moves
    scene_prompt prompt;
    char typed[SEARCH_TEXT_MAX];
    char message[OTSC_TEXT_MAX]; // takes the place of the key bar until the next key
    ink message_ink;
} scene;

// The scene points into itself, so it is not to be moved.
void scene_init(scene *self, const console_options *options);
void scene_free(scene *self);

void scene_add(scene *self, const otsc_record *record);
void scene_notice(scene *self, otsc_stamp stamp, bool failure, const char *text);
void scene_tell(scene *self, ink color, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// The index of the selected row's display. While rows stream past, and for a row that has no
// display, it is that of the first.
size_t scene_selected_display(const scene *self);

// Brings the rows up to date with the records. The three calls below begin with it.
void scene_catch_up(scene *self);
// Does a few milliseconds' work on the search, while `search.running`.
void scene_search_on(scene *self);
// False if the key quits.
bool scene_press(scene *self, int key);
// Onto a blank canvas of any size.
void scene_draw(scene *self, canvas *screen);

#endif
