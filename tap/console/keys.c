// What each key does.
#include "console/scene.h"

#include "console/wording.h"

#include <stdlib.h>
#include <string.h>

// More rows or lines than any page has, and small enough to add to.
enum { ALL_THE_WAY = 1 << 30 };

// The first name of a key that has several.
static int canonical(int key) {
    static const int ALIASES[][2] = {
        {'k', PRESS_UP},
        {PRESS_CONTROL('P'), PRESS_UP},
        {'j', PRESS_DOWN},
        {PRESS_CONTROL('N'), PRESS_DOWN},
        {'b', PRESS_PAGE_UP},
        {PRESS_CONTROL('B'), PRESS_PAGE_UP},
        {PRESS_CONTROL('F'), PRESS_PAGE_DOWN},
        {'g', PRESS_HOME},
        {'G', PRESS_END},
        {'?', PRESS_HELP},
        {'h', PRESS_HELP},
    };
    for (size_t i = 0; i < sizeof ALIASES / sizeof *ALIASES; i++) {
        if (ALIASES[i][0] == key) {
            return ALIASES[i][1];
        }
    }
    return key;
}

// By how many rows or lines the key moves; 0 for other keys.
static int distance_of(const scene *self, int key) {
    const int height = self->page_heights[self->page];
    const int page = height > 1 ? height - 1 : 1;
    switch (key) {
    case PRESS_UP:
        return -1;
    case PRESS_DOWN:
        return 1;
    case PRESS_PAGE_UP:
        return -page;
    case PRESS_PAGE_DOWN:
        return page;
    case PRESS_HOME:
        return -ALL_THE_WAY;
    case PRESS_END:
        return ALL_THE_WAY;
    default:
        return 0;
    }
}

static int moved(int place, int distance, int last) {
    const int64_t goal = (int64_t)place + distance;
    if (goal > last) {
        return last > 0 ? last : 0;
    }
    return goal > 0 ? (int)goal : 0;
}

static void move(scene *self, int distance) {
    if (self->page == PAGE_DISPLAYS) {
        self->chosen_display =
            (size_t)moved((int)self->chosen_display, distance, (int)self->displays.count - 1);
    } else if (self->page == PAGE_ATTENTION) {
        self->chosen_incident =
            (size_t)moved((int)self->chosen_incident, distance, (int)self->attention.count - 1);
    } else if (self->page != PAGE_CONVERSATION) {
        self->scroll = moved(self->scroll, distance, ALL_THE_WAY);
    } else if (distance < 0 || !self->rows.following) {
        listing_move(&self->rows, distance, abs(distance) > 1);
        self->rows.following = distance == ALL_THE_WAY && !self->ended;
    }
}

static void turn_to(scene *self, scene_page page) {
    self->page = self->page == page ? PAGE_CONVERSATION : page;
    self->scroll = 0;
    if (self->page == PAGE_RECORD) {
        listing_move(&self->rows, 0, false);
    } else if (self->page == PAGE_DISPLAYS) {
        self->chosen_display = scene_selected_display(self);
    }
}

static void go_to_entry(scene *self, uint64_t id) {
    if (!listing_shows(&self->rows, id)) {
        listing_set_filter(&self->rows, (row_filter){0});
        scene_tell(self, INK_NOTE, "The filter hid that record, and is now off");
    }
    listing_select(&self->rows, id);
}

static void go_to_record(scene *self, uint64_t n) {
    uint64_t id = 0;
    if (history_find(self->entries, n, &id)) {
        go_to_entry(self, id);
    } else if (n >= 1 && n <= self->last_record) {
        scene_tell(self, INK_WARNING, "Record %s is not in the scrollback", word_number(n).chars);
    } else {
        scene_tell(self, INK_WARNING, "There is no record %s", word_number(n).chars);
    }
}

static void go_to_partner(scene *self) {
    if (listing_count(&self->rows) == 0) {
        return;
    }
    uint64_t id = listing_selected_id(&self->rows);
    history_entry entry;
    history_get(self->entries, id, &entry);
    const bool is_command = entry.record.type != OTSC_RECORD_EVENT && !entry.record.is_answer &&
                            entry.record.direction == OTSC_COMMAND;
    if (is_command && history_find_outcome(self->entries, id, &id)) {
        go_to_entry(self, id);
    } else if (!is_command && entry.record.request.n != 0) {
        go_to_record(self, entry.record.request.n);
    } else {
        scene_tell(self, INK_NOTE, "This row has no %s", is_command ? "reply" : "command");
    }
}

static void go_to_problem(scene *self, bool forward) {
    // Nothing lies after the newest row, so there the latest problem is the one that is meant.
    const bool from_the_end = self->rows.following && listing_count(&self->rows) > 0;
    if (from_the_end) {
        const uint64_t newest = listing_selected_id(&self->rows);
        if (history_tag(self->entries, newest).severity != OTSC_NO_SEVERITY) {
            listing_select(&self->rows, newest);
            return;
        }
    }
    if (!listing_select_problem(&self->rows, forward && !from_the_end)) {
        const char *side = forward ? "below this row" : "above this row";
        scene_tell(self, INK_NOTE, "No problem %s", from_the_end ? "so far" : side);
    }
}

static void search_again(scene *self, bool forward) {
    if (self->search.text[0] == '\0') {
        scene_tell(self, INK_NOTE, "Press / to search");
    } else {
        search_start(&self->search, &self->rows, forward);
        scene_search_on(self);
    }
}

static void filter_by_monitor(scene *self, bool on, uint8_t monitor, const otsc_address *address) {
    listing_set_filter(&self->rows,
                       (row_filter){self->rows.filter.problems_only, on, monitor, address});
}

static void take_answer(scene *self, scene_prompt asked) {
    const bool empty = self->typed[0] == '\0';
    const unsigned long long number = strtoull(self->typed, NULL, 10);
    if (asked == PROMPT_SEARCH) {
        if (!empty) {
            search_set_text(&self->search, self->typed);
        }
        search_again(self, !self->rows.following);
    } else if (asked == PROMPT_MONITOR && number > UINT8_MAX) {
        scene_tell(self, INK_WARNING, "A monitor id is from 0 to 255, not %s", self->typed);
    } else if (asked == PROMPT_MONITOR) {
        filter_by_monitor(self, !empty, (uint8_t)number, NULL);
    } else if (!empty) {
        go_to_record(self, number);
    }
}

static void erase_character(char *text) {
    size_t length = strlen(text);
    // In UTF-8 the bytes after a character's first are 10xxxxxx.
    while (length > 0 && ((unsigned char)text[--length] & 0xC0) == 0x80 && MB_CUR_MAX > 1) {
    }
    text[length] = '\0';
}

static void type(scene *self, int key) {
    const scene_prompt asked = self->prompt;
    const size_t length = strlen(self->typed);
    if (key == PRESS_ENTER) {
        self->prompt = PROMPT_NONE;
        take_answer(self, asked);
    } else if (key == PRESS_ESCAPE || (key == PRESS_BACKSPACE && length == 0)) {
        self->prompt = PROMPT_NONE;
    } else if (key == PRESS_BACKSPACE) {
        erase_character(self->typed);
    } else if (key == PRESS_CONTROL('U')) {
        self->typed[0] = '\0';
    } else if (length + 1 < sizeof self->typed &&
               (asked == PROMPT_SEARCH ? key >= ' ' && key <= UINT8_MAX
                                       : key >= '0' && key <= '9')) {
        self->typed[length] = (char)key;
        self->typed[length + 1] = '\0';
    }
}

static void ask(scene *self, scene_prompt prompt) {
    self->prompt = prompt;
    self->typed[0] = '\0';
}

static void pause_or_follow(scene *self, bool follow) {
    if (follow) {
        listing_move(&self->rows, ALL_THE_WAY, false);
    }
    self->rows.following = follow;
}

static void step_back(scene *self) {
    if (self->page != PAGE_CONVERSATION) {
        self->page = PAGE_CONVERSATION;
    } else if (self->search.text[0] != '\0') {
        search_set_text(&self->search, "");
    } else {
        listing_set_filter(&self->rows, (row_filter){0});
    }
}

static void go_to_incident(scene *self, const attention_item *item) {
    const otsc_display *display = item->tally->display;
    const failure_period *when = &item->what.when;
    const uint64_t n = item->what.kind == INCIDENT_REPLACED ? when->end.n : when->start.n;
    filter_by_monitor(self, true, display->monitor, display->address);
    uint64_t id = 0;
    if (!history_find(self->entries, n, &id)) {
        scene_tell(self, INK_WARNING, "It began at record %s, which is not in the scrollback",
                   word_number(n).chars);
    }
    listing_select(&self->rows, id);
}

static void enter(scene *self) {
    if (self->page == PAGE_ATTENTION && self->attention.count > 0) {
        go_to_incident(self, &self->attention.items[self->chosen_incident]);
    }
    if (self->page == PAGE_DISPLAYS && self->displays.count > 0) {
        const otsc_display *display = self->displays.members[self->chosen_display]->display;
        filter_by_monitor(self, true, display->monitor, display->address);
    }
    const bool opens = self->page == PAGE_CONVERSATION && listing_count(&self->rows) > 0;
    turn_to(self, opens ? PAGE_RECORD : PAGE_CONVERSATION);
}

// The keys that choose rows. False for any other.
static bool choose_rows(scene *self, int key) {
    row_filter filter = self->rows.filter;
    switch (key) {
    case PRESS_LEFT:
    case PRESS_RIGHT:
        listing_move(&self->rows, key == PRESS_LEFT ? -1 : 1, false);
        return true;
    case PRESS_TAB:
        go_to_partner(self);
        return true;
    case 'e':
    case 'E':
        go_to_problem(self, key == 'e');
        return true;
    case 'n':
    case 'N':
        search_again(self, key == 'n');
        return true;
    case 'p':
        filter.problems_only = !filter.problems_only;
        listing_set_filter(&self->rows, filter);
        return true;
    case '/':
        ask(self, PROMPT_SEARCH);
        return true;
    case 'm':
        ask(self, PROMPT_MONITOR);
        return true;
    case ':':
        ask(self, PROMPT_RECORD);
        return true;
    case 'f':
    case ' ':
        pause_or_follow(self, key == 'f' || !self->rows.following);
        return true;
    default:
        return false;
    }
}

static void act(scene *self, int key) {
    if (distance_of(self, key) != 0) {
        move(self, distance_of(self, key));
    } else if (key == PRESS_ESCAPE || key == 'q') {
        step_back(self);
    } else if (key == PRESS_ENTER) {
        enter(self);
    } else if (key == PRESS_HELP) {
        turn_to(self, PAGE_HELP);
    } else if (key == 'a') {
        turn_to(self, PAGE_ATTENTION);
    } else if (key == 'd' || key == 'c') {
        turn_to(self, key == 'd' ? PAGE_DISPLAYS : PAGE_COUNTERS);
    } else if (choose_rows(self, key)) {
        self->page = self->page == PAGE_RECORD ? PAGE_RECORD : PAGE_CONVERSATION;
        self->scroll = 0;
    }
}

bool scene_press(scene *self, int key) {
    scene_catch_up(self);
    scene_tell(self, INK_PLAIN, "%s", "");
    const bool was_searching = self->search.running;
    self->search.running = false;
    if (self->prompt != PROMPT_NONE) {
        type(self, key);
    } else if (key == 'q' && self->page == PAGE_CONVERSATION) {
        return false;
    } else if (key == ' ' && (!self->live || self->ended || self->page != PAGE_CONVERSATION)) {
        act(self, PRESS_PAGE_DOWN); // with nothing to pause, it does what it does in a pager
    } else if (!was_searching || key != PRESS_ESCAPE) {
        act(self, canonical(key));
    }
    return true;
}
