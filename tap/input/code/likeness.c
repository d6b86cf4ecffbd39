// Weighs the signs that a literal is a frame: its head, its Length, its checksum and its content.
// Tables of unrelated numbers show any one of them often enough, so it takes several.
#include "input/code/likeness.h"

#include "core/frame/frame_check.h"
#include "core/frame/framer.h"
#include "core/frame/sicp.h"
#include "input/code/sicp_likeness.h"

// A slip moves a frame's end by no more than this.
enum { SLIP_MAX = 3 };

typedef struct {
    uint8_t bytes[LITERAL_MAX + 1];
    size_t size;
} byte_list;

static otsc_direction kind_of(const uint8_t *bytes) { return otsc_header_kind(bytes[0]); }

static size_t data_offset(const uint8_t *bytes) {
    return otsc_part_offset(kind_of(bytes), OTSC_PART_DATA);
}

static bool has_regular_head(const uint8_t *bytes, size_t size) {
    return size > 0 && kind_of(bytes) != OTSC_NO_DIRECTION && size + 1 >= data_offset(bytes) &&
           otsc_odd_fixed_bytes(kind_of(bytes), bytes, size) == 0;
}

static size_t known_size(const literal *self) {
    size_t size = 0;
    while (size < self->size && !self->written[size].is_variable) {
        size++;
    }
    return size;
}

static void cut_at(literal *self, size_t size, literal_ending ending) {
    if (size < self->size) {
        self->size = size;
        self->ending = ending;
        self->has_odd_digit = false;
    }
}

static size_t second_frame_start(const uint8_t *bytes, size_t size) {
    size_t at = OTSC_PART_LENGTH;
    while (at < size && !has_regular_head(bytes + at, size - at)) {
        at++;
    }
    return at < size ? at : size;
}

void literal_cut(literal *self) {
    const uint8_t *bytes = self->bytes;
    if (self->size == 0 || kind_of(bytes) == OTSC_NO_DIRECTION) {
        return;
    }
    const size_t good = otsc_good_frame_size(bytes, known_size(self));
    if (good > 0) {
        const bool has_ending = is_only_line_ending(bytes + good, self->size - good) &&
                                !self->written[self->size - 1].after_break;
        cut_at(self, has_ending ? self->size : good, ENDS_CLOSED);
        return;
    }
    cut_at(self, second_frame_start(bytes, self->size), ENDS_CLOSED);
    // What a break added is part of the frame only if that makes it end where it should.
    const size_t declared = otsc_declared_size(kind_of(bytes), bytes, self->size);
    const bool ends_well = self->size == declared || self->size + 1 == declared ||
                           otsc_xor(bytes, self->size) == 0 || known_size(self) < self->size;
    for (size_t at = self->size; !ends_well && at-- > 1;) {
        if (self->written[at].after_break) {
            cut_at(self, at, at == declared ? ENDS_CLOSED : ENDS_IN_CODE);
            return;
        }
    }
}

static otsc_fit frame_fit(const otsc_catalog *catalog, const otsc_frame *frame) {
    otsc_fit best = OTSC_FIT_UNKNOWN_CODE;
    for (size_t d = 0; d < catalog->count; d++) {
        const otsc_reading reading = otsc_decode(catalog, d, frame, NULL);
        // Among so many more codes, nearly any bytes would be like one.
        const bool counts = otsc_set_has(catalog->usual, d) ||
                            (!catalog->dialects[d]->is_draft && otsc_fits(reading.fit) &&
                             (reading.command == NULL || !reading.command->doubtful));
        best = counts && reading.fit > best ? reading.fit : best;
    }
    return best;
}

// The bytes have a header and no checksum.
static otsc_fit content_fit(const otsc_catalog *catalog, const uint8_t *bytes, size_t size) {
    otsc_piece piece = {0};
    otsc_read_frame(bytes, size, &piece);
    return piece.has_code ? frame_fit(catalog, &piece.frame) : OTSC_FIT_UNKNOWN_CODE;
}

// The head is regular.
static likeness measure(const otsc_catalog *catalog, const uint8_t *bytes, size_t size) {
    const otsc_direction kind = kind_of(bytes);
    const size_t declared = otsc_declared_size(kind, bytes, size);
    const size_t length_at = otsc_length_offset(kind);
    const uint8_t sum = otsc_xor(bytes, size);
    const uint8_t last = bytes[(declared < size ? declared : size) - 1];
    uint8_t padded[OTSC_FRAME_MAX] = {0};
    memcpy(padded, bytes, size < sizeof padded ? size : sizeof padded);
    const otsc_fit as_whole = content_fit(catalog, bytes, size - 1);
    const bool fits_right_length =
        otsc_fits(as_whole) && sum == (bytes[length_at] ^ (size - length_at - 1));
    return (likeness){
        .form = FORM_OTHER,
        .direction = kind,
        .missing = (int)declared - (int)size,
        .closes = size > data_offset(bytes) && (sum == 0 || fits_right_length),
        .ends_in_blank = last == 0 || last == UINT8_MAX,
        .as_whole = as_whole,
        .as_body = content_fit(catalog, bytes, size),
        .as_prefix = declared <= sizeof padded ? content_fit(catalog, padded, declared - 1)
                                               : OTSC_FIT_UNKNOWN_CODE,
    };
}

static likeness_level level_of(const likeness *like, bool is_telling) {
    const bool is_near = like->missing >= -1 && like->missing <= 1;
    const bool is_valid = otsc_fits(like->as_whole) || otsc_fits(like->as_body);
    const bool has_code = like->as_body > OTSC_FIT_UNKNOWN_CODE;
    const bool is_sized = like->as_prefix >= OTSC_FIT_WRONG_VALUE;
    if (like->missing < -SLIP_MAX && !like->closes && !(like->ends_in_blank && is_sized)) {
        return LIKE_NOTHING;
    }
    // A command's head is a byte longer, and its header is rare in tables of small numbers.
    const bool is_sure =
        like->direction == OTSC_COMMAND
            ? (is_valid && (is_near || like->closes || is_telling)) ||
                  (is_sized && like->missing >= 0) ||
                  ((is_telling || has_code) && (like->closes || (is_telling && is_near)))
            : is_telling && is_near && otsc_fits(like->as_whole) &&
                  (like->missing == 0 || like->closes);
    return is_sure ? LIKE_SURELY : LIKE_MAYBE;
}

// Undoes a slip at one place: `change` is 1 for a byte that was left out, -1 for one too many.
static byte_list undo_slip(const literal *self, size_t at, int change, uint8_t byte) {
    byte_list edited = {.size = (size_t)((int)self->size + change)};
    const size_t rest = at + (change <= 0);
    memcpy(edited.bytes, self->bytes, at);
    edited.bytes[at] = byte;
    memcpy(edited.bytes + at + (change >= 0), self->bytes + rest, self->size - rest);
    return edited;
}

// The best reading of bytes whose head is one slip away from a regular one.
static likeness measure_slipped(const literal *self, const otsc_catalog *catalog, bool is_telling) {
    const uint8_t sum = otsc_xor(self->bytes, self->size);
    const struct {
        int change;
        uint8_t byte;
    } slips[] = {{1, 0}, {1, OTSC_CONTROL}, {1, sum}, {0, 0}, {0, OTSC_CONTROL}, {-1, 0}};
    likeness best = {.level = LIKE_NOTHING};
    for (size_t at = 1; at + 1 < data_offset(self->bytes) && at < self->size; at++) {
        for (size_t i = 0; i < sizeof slips / sizeof *slips; i++) {
            const byte_list edited = undo_slip(self, at, slips[i].change, slips[i].byte);
            if (!has_regular_head(edited.bytes, edited.size)) {
                continue;
            }
            likeness like = measure(catalog, edited.bytes, edited.size);
            const bool is_whole = like.missing == 0 && otsc_fits(like.as_whole);
            const bool is_body = like.missing == 1 && otsc_fits(like.as_body);
            const bool is_vouched = is_whole && (sum == 0 || (like.closes && i != 2));
            like.level = like.missing == 0 || is_body ? LIKE_MAYBE : LIKE_NOTHING;
            if (like.direction == OTSC_COMMAND && (is_vouched || (is_telling && is_whole))) {
                like.level = LIKE_SURELY;
            }
            best = like.level > best.level ? like : best;
        }
    }
    return best;
}

static void keep_first(void *context, otsc_piece *piece) {
    otsc_piece *first = context;
    if (first->size == 0) {
        *first = *piece;
    }
}

// With no header to go by, it must be all of one frame that some dialect has.
static likeness measure_headless(const literal *self, const otsc_catalog *catalog) {
    if (self->size < OTSC_FRAME_MIN - 1 || self->ending > ENDS_IN_TEXT ||
        known_size(self) < self->size) {
        return (likeness){.level = LIKE_NOTHING};
    }
    otsc_framer framer;
    otsc_piece piece = {0};
    otsc_framer_init(&framer);
    const otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES, .bytes = self->bytes, .size = self->size};
    otsc_framer_feed(&framer, &chunk, keep_first, &piece);
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, keep_first, &piece);
    const bool is_frame = piece.size == self->size && otsc_shape_is_frame(piece.shape) &&
                          !otsc_is_sicp(&piece.frame) && piece.has_code &&
                          otsc_fits(frame_fit(catalog, &piece.frame));
    const bool is_sure = piece.frame.kind == OTSC_COMMAND && piece.frame.monitor == 1 &&
                         (self->written[0].radix == 16 || otsc_xor(self->bytes, self->size) != 0);
    const likeness_level level = is_sure ? LIKE_SURELY : LIKE_MAYBE;
    return (likeness){
        .level = is_frame ? level : LIKE_NOTHING,
        .form = piece.shape == OTSC_SHAPE_GOOD ? FORM_GOOD : FORM_DISGUISED,
        .direction = piece.frame.kind,
        .missing = self->size < otsc_wire_size(piece.frame.kind, piece.frame.size),
    };
}

// Variables stand where they like in a head, but for its zeros.
static likeness measure_unfinished(const literal *self, literal_form form) {
    const otsc_direction kind = kind_of(self->bytes);
    const size_t length_at = otsc_length_offset(kind);
    bool is_regular = self->size >= length_at && !self->written[0].is_variable;
    for (size_t at = OTSC_PART_CATEGORY; is_regular && at < length_at; at++) {
        is_regular = !self->written[at].is_variable && self->bytes[at] == 0;
    }
    const bool has_control =
        self->size > length_at + 1 && !self->written[length_at + 1].is_variable;
    const bool is_sure =
        has_control && kind == OTSC_COMMAND && self->written[0].radix == 16 &&
        self->size <= OTSC_FRAME_MAX &&
        (self->written[length_at].is_variable || otsc_length_in_bounds(self->bytes[length_at]));
    const likeness_level level = is_sure ? LIKE_SURELY : LIKE_MAYBE;
    is_regular = is_regular && (!has_control || self->bytes[length_at + 1] == OTSC_CONTROL);
    return (likeness){.level = is_regular ? level : LIKE_NOTHING, .form = form, .direction = kind};
}

static likeness measure_good(const literal *self, size_t size, const otsc_catalog *catalog) {
    const otsc_direction kind = kind_of(self->bytes);
    const bool is_valid = otsc_fits(content_fit(catalog, self->bytes, size - 1));
    const bool is_hex_command = kind == OTSC_COMMAND && self->written[0].radix == 16;
    const bool is_sure = has_regular_head(self->bytes, size)
                             ? is_valid || kind == OTSC_COMMAND || self->written[0].radix == 16
                             : is_valid && is_hex_command;
    return (likeness){
        .level = is_sure ? LIKE_SURELY : LIKE_MAYBE, .form = FORM_GOOD, .direction = kind};
}

// "\xA6\x01\x00\x00\x00\x04\x01\x44LEVEL": the letters are replaced later.
// In "A6 01 00 00 00 03 01 19 CC" they name the checksum.
static bool has_stray_letters(const literal *self) {
    const written_byte *last = &self->written[self->size - 1];
    if (self->bytes[self->size - 1] == 0xCC && last->start == last->digits && last->radix == 16 &&
        last->start[-1] == ' ') {
        return otsc_xor(self->bytes, self->size) != 0;
    }
    size_t letters = 0;
    for (size_t at = 0; self->is_escaped && at < self->size; at++) {
        letters += self->written[at].digits == NULL && otsc_is_printable(self->bytes[at]);
    }
    return letters > 1 && otsc_xor(self->bytes, self->size) != 0 &&
           otsc_declared_size(kind_of(self->bytes), self->bytes, self->size) < self->size;
}

// Tables of unrelated numbers are mostly decimal, and few begin as a command to display 1 does.
static bool is_seldom_chance(const literal *self) {
    return self->written[0].radix == 16 ||
           (kind_of(self->bytes) == OTSC_COMMAND && self->bytes[OTSC_PART_MONITOR] == 1);
}

likeness likeness_of(const literal *self, const otsc_catalog *catalog) {
    const uint8_t *bytes = self->bytes;
    if (self->size == 0 || self->ending == ENDS_LATER) {
        return (likeness){.level = LIKE_NOTHING};
    }
    if (self->ending <= ENDS_IN_TEXT && known_size(self) == self->size &&
        !has_regular_head(bytes, self->size)) {
        const likeness as_sicp = sicp_likeness_of(self, catalog);
        if (as_sicp.level != LIKE_NOTHING) {
            return as_sicp;
        }
    }
    if (kind_of(bytes) == OTSC_NO_DIRECTION) {
        return measure_headless(self, catalog);
    }
    if (self->size <= OTSC_PART_CATEGORY && kind_of(bytes) == OTSC_COMMAND) {
        return (likeness){.level = LIKE_MAYBE, .form = FORM_HEADER, .direction = OTSC_COMMAND};
    }
    if (known_size(self) < self->size || has_stray_letters(self)) {
        return measure_unfinished(self, FORM_TEMPLATE);
    }
    const size_t good = otsc_good_frame_size(bytes, self->size);
    if (good > 0) {
        return measure_good(self, good, catalog);
    }
    if (self->size < data_offset(bytes)) {
        return measure_unfinished(self, FORM_HEAD);
    }
    const bool is_telling = is_seldom_chance(self);
    if (!has_regular_head(bytes, self->size)) {
        const likeness slipped = measure_slipped(self, catalog, is_telling);
        return slipped.level > LIKE_NOTHING ? slipped : measure_unfinished(self, FORM_TEMPLATE);
    }
    likeness like = measure(catalog, bytes, self->size);
    if (bytes[otsc_length_offset(like.direction)] == 0 && !like.closes) {
        return measure_unfinished(self, FORM_TEMPLATE);
    }
    like.level = level_of(&like, is_telling);
    return like;
}

size_t seal_bytes(uint8_t *bytes, size_t size) {
    bytes[size] = otsc_xor(bytes, size);
    return size + 1;
}

bool intact_frame(const literal *self, bool may_be_short, otsc_frame *frame) {
    if (!has_regular_head(self->bytes, self->size)) {
        return false;
    }
    const size_t declared = otsc_declared_size(kind_of(self->bytes), self->bytes, self->size);
    for (size_t at = OTSC_PART_CATEGORY; at < self->size; at++) {
        if (self->written[at].is_variable) {
            return false;
        }
    }
    if (declared <= data_offset(self->bytes) || self->size + may_be_short < declared ||
        (self->size > declared && otsc_good_frame_size(self->bytes, self->size) == 0)) {
        return false;
    }
    otsc_piece piece = {0};
    otsc_read_frame(self->bytes, declared - 1, &piece);
    *frame = piece.frame;
    return true;
}
