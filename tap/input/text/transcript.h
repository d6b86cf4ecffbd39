// Where the bytes of a text go: the link, the lane and the time that its lines have set.
//
// Bytes are held back while nothing has shown whether bare numbers are hex or decimal, and, in a
// text of no known format, until something shows that it holds our protocol at all.
#ifndef OTSCOPE_INPUT_TEXT_TRANSCRIPT_H
#define OTSCOPE_INPUT_TEXT_TRANSCRIPT_H

#include "input/text/clock.h"

enum { TRANSCRIPT_HELD_MAX = 64 * 1024, TRANSCRIPT_PEERS_MAX = 1024 };

typedef struct {
    uint8_t bytes[2 * OTSC_FRAME_MAX];
    size_t size;
    size_t in_turn; // bytes since the other lane's last
    otsc_stamp stamp;
    bool is_stub; // its last line had only the first bytes of a frame
    // For the reader to set, after it has added bytes.
    uint64_t writer;
    bool was_sent_aloud;
} lane_tail;

// One link of a text that has several.
typedef struct {
    char name[LINK_NAME_MAX]; // empty where the text names none
    char address[LINK_NAME_MAX];
    void *link;
    uint64_t last_line;
    lane_tail tails[OTSC_LANES];
} transcript_peer;

typedef struct {
    input_context *in;
    // For the reader to set.
    otsc_stamp stamp;
    uint8_t lane;
    link_info info;
    number_base base;     // of the bare numbers before
    bool trusted;         // its bytes are shown whatever they are
    bool has_port_a_wire; // two ports in the text are the wires of one line, and not two lines
    bool given_up;        // after an error that leaves no hope for the rest

    uint64_t total; // bytes taken
    transcript_peer *peers;
    size_t peer_count;
    transcript_peer *peer; // the present one
    bool has_sign;         // of our protocol
    log_clock clock;
    char lane_names[OTSC_LANES][LINK_NAME_MAX];
    struct held_numbers *held;
} transcript;

void transcript_init(transcript *self, input_context *in);
void transcript_finish(transcript *self);
void transcript_free(transcript *self);

// Reports a fault of the present line, and a gap for the bytes that it may have held.
void transcript_fault(transcript *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

void transcript_set_time(transcript *self, const written_time *time);
// Gives each of two names a lane. False, after an error, for a third.
bool transcript_set_lane(transcript *self, const char *name, size_t length);

// What follows is on the link of this name. Past the limit, the one silent for longest is ended.
void transcript_set_peer(transcript *self, const char *name, const char *address);
bool transcript_has_peer(const transcript *self, const char *name);
// The present link turns out to have this name, if it has none yet.
void transcript_name_peer(transcript *self, const char *name);
// Ends the present link, and frees its name for something else.
void transcript_forget_peer(transcript *self);

// OTSC_CHUNK_BYTES or OTSC_CHUNK_BAD_BYTES; a gap or a settling has no `bytes`.
void transcript_add(transcript *self, otsc_chunk_kind kind, const uint8_t *bytes, size_t size);
// The text shows the lane, so its silence is real.
void transcript_hear_lane(transcript *self);
// Numbers that give these bytes as hex and those as decimal.
void transcript_add_either(transcript *self, otsc_chunk_kind kind, const uint8_t *as_hex,
                           const uint8_t *as_decimal, size_t size);
// The text has turned out to be of a known format, so the numbers before were its title.
void transcript_trust(transcript *self);
// What follows is another connection.
void transcript_end_link(transcript *self);

// Whether the lane's last bytes are anything but the end of a good frame.
bool transcript_is_open(const transcript *self);
// Whether these bytes would end a good frame that has begun on the lane.
bool transcript_completes(const transcript *self, const uint8_t *bytes, size_t size);

static inline lane_tail *transcript_tail(const transcript *self) {
    return &self->peer->tails[self->lane];
}

#endif
