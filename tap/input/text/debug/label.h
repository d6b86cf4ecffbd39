// Steps through a log line, and sums up what stands before each place in it: its label.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_LABEL_H
#define OTSCOPE_INPUT_TEXT_DEBUG_LABEL_H

#include "input/text/clock.h"
#include "input/text/sides.h"

// What the words say besides the side.
enum {
    HINT_LEVEL = 1 << 0,   // DEBUG
    HINT_FAULT = 1 << 1,   // "Invalid reply:" may quote bytes that were logged before
    HINT_TIMEOUT = 1 << 2, // so may "Timeout for"
    HINT_RETRY = 1 << 3,   // "Retrying" is new traffic, though the bytes are the same
    HINT_PLAN = 1 << 4,    // "Queued" is not on the wire yet
    HINT_EXPECTED = 1 << 5,
    HINT_CLOSE = 1 << 6,
};

// From the least to the most likely to name the display.
typedef enum {
    ADDRESS_INSTANCE,   // iiyama.0
    ADDRESS_PLAIN,      // 192.0.2.7, COM3, /dev/ttyS0, 5001:1:1
    ADDRESS_OUR_PORT,   // lobby.local:5000
    ADDRESS_DESCRIPTOR, // the 3 of write(3, ...)
} address_kind;

typedef struct {
    const char *text;
    size_t length;
    address_kind kind;
} label_address;

// One that could name a display: "lobby", "media_player.lobby", "screen 2".
typedef struct {
    const char *text;
    size_t length;
    uint64_t hash;
} label_word;

enum { LABEL_ADDRESSES_MAX = 4, LABEL_WORDS_MAX = 10 };

typedef struct {
    const char *line;
    const char *at;
    // Hashes of the words and punctuation so far. Numbers, times and addresses count as alike.
    uint64_t key;
    uint64_t shape;    // here levels and the words for the sides are alike too
    uint64_t origin;   // the shape before the word for the side: the logger's name
    uint64_t wording;  // of the levels and the words for the sides alone
    size_t steps_left; // each place may cost a pass over the line, so a long line has fewer
    size_t words;
    size_t figures; // numbers, times and addresses
    side_word side; // since the last bytes
    bool by_arrow;  // and not by a word
    unsigned hints; // likewise
    written_time time;
    int64_t epoch_ns; // of a time written as a count; else 0
    label_address addresses[LABEL_ADDRESSES_MAX];
    size_t address_count;
    label_word plain[LABEL_WORDS_MAX];
    size_t plain_count;
} label;

label label_start(const char *line);
// Passes a word, a figure, a punctuation mark or some blanks. The line must not be at its end.
void label_step(label *self);
// Passes some bytes. What follows is the label of the next ones.
void label_pass_bytes(label *self, const char *end);

static inline bool label_is_at_end(const label *self) {
    return *self->at == '\0' || self->steps_left == 0;
}

// The key if a figure came next.
uint64_t label_key_after_figure(const label *self);
// The address that most likely names the display; NULL if there is none.
const label_address *label_peer(const label *self);

// The last character that is not blank; 'w' for any of a word.
char label_last_mark(const label *self);

// Whether no list starts here, nor a string in quotes or with an escape. Most places are such.
bool label_is_at_prose(const label *self);

// Whether a bracket or a quote has just opened.
bool label_encloses(const label *self);

uint64_t hash_of_bytes(const void *bytes, size_t size);

static inline bool label_is_plan(const label *self) {
    return (self->hints & HINT_PLAN) != 0 && self->side.strength < WORD_WEAK_VERB;
}

static inline bool label_has_time(const label *self) {
    return self->time.has_time || self->epoch_ns != 0;
}

static inline bool label_is_of_system_call(const label *self) {
    return self->address_count > 0 && self->addresses[0].kind == ADDRESS_DESCRIPTOR;
}

// Whether a program seems to have written it, and not a person who lists some commands.
static inline bool label_is_logged(const label *self) {
    return label_has_time(self) || (self->hints & HINT_LEVEL) != 0 || self->address_count > 0 ||
           self->side.strength >= WORD_NOUN;
}

#endif
