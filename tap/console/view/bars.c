// The title bar with the state and the counters, and the key bar with its prompts and messages.
#include "console/view/views.h"

#include <stdio.h>
#include <string.h>

// The source's name is cut to this before a counter is left out.
enum { SOURCE_LEAST = 10 };

static void draw_badge(pen *line, ink color, const char *text) {
    pen badge = pen_take(line, text_columns(text) + 2);
    const pen whole = badge;
    pen_skip(&badge, 1);
    pen_text(&badge, color, text);
    pen_invert(whole, color);
    pen_skip(line, 1);
}

static void draw_state(const scene *self, pen *line) {
    char text[16 + sizeof(short_words)];
    const uint64_t unseen = history_end(self->entries) - self->followed_to;
    if (self->ended) {
        if (self->live) {
            draw_badge(line, INK_PLAIN, "ENDED");
        }
    } else if (!self->live) {
        snprintf(text, sizeof text, "READING %d%%", (int)(self->progress * 100));
        draw_badge(line, INK_COMMAND, self->progress >= 0 ? text : "READING");
    } else if (self->rows.following) {
        draw_badge(line, INK_REPLY, "LIVE");
    } else {
        snprintf(text, sizeof text, "PAUSED +%s", word_number(unseen).chars);
        draw_badge(line, INK_WARNING, unseen > 0 ? text : "PAUSED");
    }
    if (self->failed) {
        draw_badge(line, INK_ERROR, "INCOMPLETE");
    }
}

static void draw_counters(const scene *self, pen *line, int reserved) {
    const traffic_tally *traffic = &self->tallies->traffic;
    const struct {
        uint64_t count;
        const char *noun;
        otsc_severity severity;
    } by_rank[] = {
        {self->tallies->frames, "frame", OTSC_NO_SEVERITY},
        {count_of_severity(traffic, OTSC_ERROR), "error", OTSC_ERROR},
        {count_of_severity(traffic, OTSC_WARNING), "warning", OTSC_WARNING},
        {count_of_severity(traffic, OTSC_NOTE), "note", OTSC_NOTE},
    };
    size_t fitting = 0;
    for (int room = pen_room(line) - reserved; fitting < 4; fitting++) {
        room -= 2 + text_columns(word_count(by_rank[fitting].count, by_rank[fitting].noun).chars);
        if (room < 0) {
            break;
        }
    }
    for (size_t i = fitting; i-- > 0;) {
        if (by_rank[i].count > 0 || by_rank[i].severity != OTSC_NOTE) {
            pen_text_last(line,
                          by_rank[i].count > 0 ? severity_ink(by_rank[i].severity) : INK_FAINT,
                          word_count(by_rank[i].count, by_rank[i].noun).chars);
            pen_take_last(line, 2);
        }
    }
}

// The end of a path, or of what is being typed, tells more than its start.
static void draw_tail(pen *line, const char *source) {
    if (text_columns(source) > pen_room(line)) {
        pen_glyph(line, INK_PLAIN, GLYPH_ELLIPSIS);
        const size_t length = strlen(source);
        const size_t most = 4 * (size_t)pen_room(line); // bytes, in UTF-8
        source += length > most ? length - most : 0;
        while (text_columns(source) > pen_room(line) || ((unsigned char)*source & 0xC0) == 0x80) {
            source++;
        }
    }
    pen_text(line, INK_PLAIN, source);
}

void view_title_bar(const scene *self, pen line) {
    pen_skip(&line, 1);
    pen_take_last(&line, 1);
    draw_state(self, &line);
    const int name_width = text_columns("otscope  ") + text_columns(self->command);
    const bool named = pen_room(&line) >= 60;
    const int source_width = text_columns(self->source);
    draw_counters(self, &line,
                  (named ? name_width : 0) +
                      (source_width < SOURCE_LEAST ? source_width : SOURCE_LEAST));
    if (named) {
        pen_format(&line, INK_BOLD, "otscope %s ", self->command);
    }
    draw_tail(&line, self->source);
}

typedef struct {
    const char *key;
    const char *effect;
} key_hint;

static int hint_width(key_hint hint) {
    return text_columns(hint.key) + 1 + text_columns(hint.effect);
}

static void draw_hint(pen *line, key_hint hint) {
    if (hint_width(hint) <= pen_room(line)) {
        pen_text(line, INK_BOLD, hint.key);
        pen_skip(line, 1);
        pen_text(line, INK_FAINT, hint.effect);
        pen_skip(line, 2);
    }
}

static void draw_last_hint(pen *line, key_hint hint) {
    if (hint_width(hint) <= pen_room(line)) {
        pen last = pen_take_last(line, hint_width(hint));
        draw_hint(&last, hint);
        pen_take_last(line, 2);
    }
}

static void draw_conversation_hints(const scene *self, pen *line) {
    if (self->live && !self->ended) {
        draw_hint(line, (key_hint){"Space", self->rows.following ? "pause" : "follow"});
    }
    if (self->search.text[0] != '\0') {
        draw_hint(line, (key_hint){"n/N", "next/previous match"});
        draw_hint(line, (key_hint){"Esc", "end search"});
    } else if (listing_is_filtered(&self->rows)) {
        draw_hint(line, (key_hint){"Esc", "show all"});
    }
    if (self->attention.count > 0) {
        draw_hint(line, (key_hint){"a", "attention"});
    }
    const key_hint hints[] = {
        {"Enter", "open"}, {"e", self->rows.following ? "last problem" : "next problem"},
        {"/", "search"},   {"p", "problems"},
        {"m", "monitor"},  {"d", "displays"},
        {"c", "counters"}, {"Tab", "command/reply"},
    };
    for (size_t i = 0; i < sizeof hints / sizeof *hints && hint_width(hints[i]) <= pen_room(line);
         i++) {
        draw_hint(line, hints[i]);
    }
}

static void draw_hints(const scene *self, pen *line) {
    if (self->page == PAGE_CONVERSATION) {
        draw_last_hint(line, (key_hint){"q", "quit"});
        draw_last_hint(line, (key_hint){"?", "help"});
        draw_conversation_hints(self, line);
        return;
    }
    draw_last_hint(line, (key_hint){"Esc", "back"});
    if (self->page == PAGE_RECORD) {
        draw_hint(line, (key_hint){"Left/Right", "previous/next"});
        draw_hint(line, (key_hint){"Tab", "command/reply"});
        draw_hint(line, (key_hint){"e", "next problem"});
    } else if (self->page == PAGE_ATTENTION && self->attention.count > 0) {
        draw_hint(line, (key_hint){"Up/Down", "choose"});
        draw_hint(line, (key_hint){"Enter", "go to where it began"});
    } else if (self->page == PAGE_DISPLAYS) {
        draw_hint(line, (key_hint){"Up/Down", "choose"});
        draw_hint(line, (key_hint){"Enter", "show only its traffic"});
    }
}

static void draw_prompt(const scene *self, pen *line) {
    static const char *const QUESTIONS[] = {
        [PROMPT_SEARCH] = "Search for text or hex: ",
        [PROMPT_MONITOR] = "Show only monitor (empty for all): ",
        [PROMPT_RECORD] = "Go to record: ",
    };
    const char *question = QUESTIONS[self->prompt];
    const bool fits = text_columns(question) + text_columns(self->typed) < pen_room(line);
    pen_text(line, INK_KEY, fits ? question : "> ");
    pen cursor = pen_take_last(line, 1);
    draw_tail(line, self->typed);
    cursor.x = line->x;
    pen_invert(pen_take(&cursor, 1), INK_PLAIN);
}

void view_key_bar(const scene *self, pen line) {
    pen_skip(&line, 1);
    pen_take_last(&line, 1);
    if (self->prompt != PROMPT_NONE) {
        draw_prompt(self, &line);
    } else if (self->search.running) {
        draw_last_hint(&line, (key_hint){"Esc", "stop"});
        pen_format(&line, INK_NOTE, "Searching, %d%%: %s",
                   (int)(100.0 * (double)self->search.done / (double)self->search.total),
                   self->search.text);
    } else if (self->message[0] != '\0') {
        pen_text(&line, self->message_ink, self->message);
    } else {
        draw_hints(self, &line);
    }
}
