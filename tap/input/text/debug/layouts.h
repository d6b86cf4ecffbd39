// What a log's lines have taught: after which labels bytes stand, and how they are spelled.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_LAYOUTS_H
#define OTSCOPE_INPUT_TEXT_DEBUG_LAYOUTS_H

#include "core/frame/frame.h"
#include "input/text/debug/names.h"
#include "input/text/debug/spelling.h"

// The best that has stood after a label.
typedef enum {
    PROOF_NONE,
    PROOF_STUB, // the first bytes of a frame, which later lines may complete
    PROOF_DAMAGED,
    PROOF_GOOD,
} layout_proof;

typedef struct {
    uint64_t key;
    spelling spelled;
    layout_proof proof;
    uint8_t directions; // a bit for each otsc_direction of its frames
    bool is_logged;     // as label_is_logged() says
    bool after_figure;  // a number before the bytes could be a byte too
    bool is_original;   // it has had a frame that the line before did not
    bool has_literal;   // its strings have shown a byte as a character
    uint64_t lines;     // with bytes
    uint64_t last_line; // when the table is full, the one that was not seen for longest goes
    uint8_t open[OTSC_FRAME_MAX]; // the start of a frame that its last lines gave
    size_t open_size;
    uint64_t open_peer; // the hash of their address
    // For copies.h and traffic.h.
    bool has_been_new;
    bool has_been_copy;
    bool told;
    uint64_t copied_at;
} layout;

// A proven layout, for judging the lines that are only like it.
typedef struct {
    spelling spelled;
    uint64_t shape;
    uint64_t origin;
    log_side side;
    char lead; // its label_last_mark()
} layout_model;

// An address on a line with a frame.
typedef struct {
    uint64_t hash;
    uint8_t directions;
} layout_peer;

// So many numbers may stand before a frame in one list, and be noise or part of the label.
enum { LEADING_BYTES_MAX = 3 };

enum { LAYOUTS_MAX = 1024, LAYOUT_SETS = 128, LAYOUT_MODELS_MAX = 16, LAYOUT_PEERS_MAX = 1024 };

// Start with all zero but `base`.
typedef struct {
    number_base base;
    layout *sets[LAYOUT_SETS]; // each is made when it is first needed
    layout *last_open;
    layout_model models[LAYOUT_MODELS_MAX];
    size_t model_count;
    layout_peer peers[LAYOUT_PEERS_MAX]; // in a ring
    size_t peer_count;
    display_names names;
    uint8_t last_frame[2 * OTSC_FRAME_MAX];
    size_t last_size;
    size_t command_layouts; // that have had no reply
    uint64_t lines;
    uint64_t frames;        // lines with a good or a damaged one
    uint8_t directions;     // a bit for each otsc_direction of all frames
    bool is_log;            // some layout is logged
    bool sends_commands;    // under a word such as "sent"
    bool receives_commands; // as a display or a relay does
    bool logs_every_reply;  // and not only the faulty ones
    uint8_t bytes[2][SPELLING_LINE_MAX + 1];
} layouts;

void layouts_free(layouts *self);

// NULL if no bytes have stood after this label.
layout *layouts_find(layouts *self, uint64_t key);
// Reads the bytes at the label's place as its proven layout says. NULL if there are none.
layout *layouts_read(layouts *self, const label *place, spelled_bytes *out);
// A bit for each otsc_direction of the frames on lines with this address; 0 if there were none.
uint8_t layouts_peer_directions(const layouts *self, const label_address *address);
// Whether a proven layout spells its bytes so.
bool layouts_have_spelling(const layouts *self, const spelling *how);
layout_proof layouts_proof_in(const uint8_t *bytes, size_t size);

// For study.h.
layout *layouts_find_or_add(layouts *self, uint64_t key);
bool layout_read(const layout *known, const label *place, spelled_bytes *out);
// Joins the bytes to the frame that the layout has left open. Returns the size, or 0 if they do not
// go on with it.
size_t layout_join(const layout *known, const label *place, const spelled_bytes *read,
                   uint8_t joined[2 * OTSC_FRAME_MAX]);
// Learns from bytes that stand after the layout's label.
void layouts_note_bytes(layouts *self, layout *known, const label *place,
                        const spelled_bytes *read);
// Whether good frames have stood after one more number, so that this one is part of the label.
bool layouts_have_better_next(layouts *self, const label *place);

static inline uint8_t direction_bit(otsc_direction direction) { return (uint8_t)(1U << direction); }

#endif
