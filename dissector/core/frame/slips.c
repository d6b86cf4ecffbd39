// Undoes each slip in turn, and keeps those that Length and the checksum bear out.
#include "core/frame/slips.h"

#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "core/frame/unframed.h"

#include <assert.h>

enum { PADDING_MAX = 5 };

// Bytes that begin with a header, or with SICP's size.
typedef struct {
    uint8_t bytes[OTSC_FRAME_MAX + 2];
    size_t size;
} wire;

typedef struct {
    wire sent;
    otsc_direction kind;
    otsc_framing framing;
    uint8_t group;  // as the frame was read
    uint8_t error;  // the XOR of all that was sent
    size_t code_at; // and so the size of the head
    otsc_slip_fn *take;
    void *context;
} search;

static bool has_frame_size(const search *self, const wire *some) {
    return some->size >= self->code_at + 2 && some->size <= self->code_at + 2 + OTSC_DATA_MAX;
}

static size_t declared_size(const search *self, const wire *some) {
    return self->framing != OTSC_FRAMING_A6
               ? some->bytes[0]
               : otsc_declared_size(self->kind, some->bytes, some->size);
}

// No guess makes a command go to a group that it was not sent to.
static bool has_odd_head(const search *self, const wire *some) {
    if (self->framing == OTSC_FRAMING_A6) {
        return otsc_odd_fixed_bytes(self->kind, some->bytes, some->size) > 0;
    }
    const uint8_t group = some->bytes[OTSC_SICP_GROUP_AT];
    return self->framing == OTSC_FRAMING_SICP && self->kind == OTSC_COMMAND && group != 0 &&
           group != self->group;
}

static bool length_is_right(const search *self, const wire *some) {
    return declared_size(self, some) == some->size;
}

static bool is_regular(const search *self, const wire *some) {
    return has_frame_size(self, some) && !has_odd_head(self, some);
}

static otsc_frame content_of(const search *self, const wire *some) {
    otsc_piece piece = {0};
    if (self->framing == OTSC_FRAMING_A6) {
        otsc_read_frame(some->bytes, some->size - 1, &piece);
    } else {
        otsc_sicp_read((otsc_sicp_start){some->bytes, some->size, some->size}, &piece);
        (void)otsc_sicp_recast(&piece.frame, self->framing);
        piece.frame.kind = (uint8_t)self->kind;
    }
    return piece.frame;
}

static void offer(const search *self, const wire *some, otsc_slip slip) {
    slip.frame = content_of(self, some);
    self->take(self->context, &slip);
}

static wire with_byte(wire some, size_t at, uint8_t byte) {
    memmove(some.bytes + at + 1, some.bytes + at, some.size++ - at);
    some.bytes[at] = byte;
    return some;
}

static wire without_byte(wire some, size_t at) {
    memmove(some.bytes + at, some.bytes + at + 1, --some.size - at);
    return some;
}

static void try_as_it_stands(const search *self, bool may_be_cut) {
    const wire *sent = &self->sent;
    const size_t declared = declared_size(self, sent);
    const unsigned odd = has_odd_head(self, sent);
    if (odd && self->framing != OTSC_FRAMING_A6) {
        return;
    }
    const wire sealed = with_byte(*sent, sent->size, 0);
    if (declared == sealed.size && has_frame_size(self, &sealed)) {
        offer(self, &sealed,
              (otsc_slip){.kind = OTSC_SLIP_NO_CHECKSUM, .distance = odd ? OTSC_FAR : OTSC_NEAR});
    }
    if (!has_frame_size(self, sent) || (may_be_cut && declared > sealed.size)) {
        return;
    }
    const otsc_frame frame = content_of(self, sent);
    uint8_t right[OTSC_FRAME_MAX];
    const size_t last = otsc_frame_write(&frame, right) - 1;
    const bool checksum_fits = self->error == 0 || sent->bytes[last] == right[last];
    const unsigned faults = odd + !checksum_fits + (declared != sent->size);
    if (faults <= 2) {
        offer(self, sent, (otsc_slip){.distance = faults == 2 ? OTSC_FAR : OTSC_NEAR});
    }
}

// A checksum that was made before the loss gives the byte back. One that was made after it closes,
// and says nothing of the byte; the sender may then have counted Length after it too.
static void try_left_out(const search *self, size_t at) {
    const bool is_a6 = self->framing == OTSC_FRAMING_A6;
    const bool is_control = is_a6 && at + 1 == self->code_at;
    uint8_t byte = self->error;
    if (is_a6 && byte == 0 && at + 2 >= self->code_at && at < self->code_at) {
        byte = is_control ? OTSC_CONTROL : (uint8_t)(self->sent.size - at);
    }
    const wire whole = with_byte(self->sent, at, byte);
    const bool counted_after = is_control && self->error == 0 && length_is_right(self, &self->sent);
    if (is_regular(self, &whole) && (length_is_right(self, &whole) || counted_after)) {
        const bool is_free = at == OTSC_PART_MONITOR || at > self->code_at;
        offer(self, &whole,
              (otsc_slip){.kind = OTSC_SLIP_LEFT_OUT,
                          .at = (uint8_t)at,
                          .unproven = self->error == 0 && is_free,
                          .guessed = at >= self->code_at});
    }
}

static void try_extra(const search *self, size_t at) {
    const uint8_t byte = self->sent.bytes[at];
    const wire whole = without_byte(self->sent, at);
    const bool sealed_after = self->error == 0 && byte == self->sent.bytes[at - 1];
    const bool counted_after = sealed_after && self->framing == OTSC_FRAMING_A6 &&
                               at == self->code_at && length_is_right(self, &self->sent);
    if ((byte == self->error || sealed_after) && is_regular(self, &whole) &&
        (length_is_right(self, &whole) || counted_after)) {
        offer(self, &whole,
              (otsc_slip){.kind = OTSC_SLIP_EXTRA,
                          .distance = byte == self->error ? OTSC_NEAR : OTSC_UNLIKELY,
                          .at = (uint8_t)at,
                          .guessed = at >= self->code_at && byte != self->sent.bytes[at - 1] &&
                                     byte != self->sent.bytes[at + 1]});
    }
}

static void try_padding(const search *self) {
    wire padded = self->sent;
    const size_t at = padded.size - 1;
    for (size_t count = 1; count <= PADDING_MAX && padded.size < OTSC_FRAME_MAX - 1; count++) {
        padded = with_byte(padded, at, 0);
        if (length_is_right(self, &self->sent) || length_is_right(self, &padded)) {
            offer(
                self, &padded,
                (otsc_slip){.kind = OTSC_SLIP_PADDING,
                            .distance = length_is_right(self, &padded) ? OTSC_NEAR : OTSC_UNLIKELY,
                            .at = (uint8_t)at,
                            .unproven = (uint8_t)count});
        }
    }
}

// The byte whose digits in the other base are these; the same byte if there is none.
static uint8_t in_other_base(uint8_t byte, otsc_slip_kind kind) {
    if (kind == OTSC_SLIP_HEX_IN_DECIMAL) {
        return byte < 100 ? (uint8_t)(byte / 10 * 16 + byte % 10) : byte;
    }
    return byte / 16 < 10 && byte % 16 < 10 ? (uint8_t)(byte / 16 * 10 + byte % 16) : byte;
}

static void try_other_base(const search *self, otsc_slip_kind kind, size_t start, size_t end) {
    wire changed = self->sent;
    size_t first = 0;
    for (size_t at = end; at > start; at--) {
        changed.bytes[at - 1] = in_other_base(changed.bytes[at - 1], kind);
        first = changed.bytes[at - 1] != self->sent.bytes[at - 1] ? at - 1 : first;
    }
    // A sender that works the checksum out seals the wrong number too.
    const bool is_hunch = self->error == 0;
    if (first > 0 && first + 1 < changed.size &&
        (is_hunch || otsc_xor(changed.bytes, changed.size) == 0)) {
        offer(self, &changed,
              (otsc_slip){.kind = kind,
                          .distance = is_hunch ? OTSC_FAR : OTSC_NEAR,
                          .at = (uint8_t)first,
                          .unproven = is_hunch,
                          .guessed = true});
    }
}

static void try_changed_bytes(const search *self) {
    const size_t last = self->sent.size - 1;
    const bool one_bit = self->error != 0 && (self->error & (self->error - 1)) == 0;
    for (size_t at = OTSC_PART_MONITOR; one_bit && at < last; at++) {
        if (at == OTSC_PART_MONITOR || at >= self->code_at ||
            (self->framing != OTSC_FRAMING_A6 && self->kind == OTSC_COMMAND)) {
            wire changed = self->sent;
            changed.bytes[at] ^= self->error;
            offer(self, &changed,
                  (otsc_slip){.kind = OTSC_SLIP_FLIPPED_BIT, .at = (uint8_t)at, .guessed = true});
        }
    }
    try_other_base(self, OTSC_SLIP_HEX_IN_DECIMAL, self->code_at, self->code_at + 1);
    try_other_base(self, OTSC_SLIP_DECIMAL_IN_HEX, self->code_at + 1, last);
    if (self->error == 0) {
        return;
    }
    try_other_base(self, OTSC_SLIP_HEX_IN_DECIMAL, self->code_at, last);
    try_other_base(self, OTSC_SLIP_HEX_IN_DECIMAL, self->code_at, last + 1);
    for (size_t at = self->code_at; at < last; at++) {
        try_other_base(self, OTSC_SLIP_HEX_IN_DECIMAL, at, at + 1);
        try_other_base(self, OTSC_SLIP_DECIMAL_IN_HEX, at, at + 1);
    }
}

static void try_slips(const search *self, bool may_be_cut) {
    const wire *sent = &self->sent;
    if (sent->size <= self->code_at) {
        return;
    }
    try_as_it_stands(self, may_be_cut);
    for (size_t at = OTSC_PART_MONITOR; at < sent->size; at++) {
        try_left_out(self, at);
        if (at + 1 < sent->size) {
            try_extra(self, at);
        }
    }
    if (is_regular(self, sent) && self->error == 0) {
        try_padding(self);
    }
    if (is_regular(self, sent) && length_is_right(self, sent)) {
        try_changed_bytes(self);
    }
}

void otsc_list_slips(const otsc_piece *piece, otsc_slip_fn *take, void *context) {
    assert(otsc_shape_is_frame(piece->shape));
    search self = {.kind = piece->frame.kind,
                   .framing = piece->frame.framing,
                   .group = piece->frame.group,
                   .take = take,
                   .context = context};
    const bool is_spelled =
        piece->shape == OTSC_SHAPE_HEX_TEXT || piece->shape == OTSC_SHAPE_DIGIT_BYTES;
    if (is_spelled) {
        self.sent.size = otsc_spelled_bytes(piece, self.sent.bytes);
    } else if (otsc_shape_is_in_place(piece->shape) || piece->shape == OTSC_SHAPE_SLIPPED) {
        self.sent.size = piece->size <= OTSC_FRAME_MAX + 1 ? piece->size : 0;
        memcpy(self.sent.bytes, piece->bytes, self.sent.size);
    } else if (piece->has_code) { // its checksum has vouched for the way that it was undone
        const bool code_was_lost =
            piece->shape == OTSC_SHAPE_REPLACED && piece->frame.code > INT8_MAX;
        take(context, &(otsc_slip){.frame = piece->frame, .guessed = code_was_lost});
    }
    self.error = otsc_xor(self.sent.bytes, self.sent.size);
    self.code_at = otsc_data_offset(&piece->frame) - 1;
    if (piece->shape == OTSC_SHAPE_SLIPPED) {
        // With id 0, one of its zeros may have been the id.
        take(context, &(otsc_slip){.frame = piece->frame,
                                   .kind = OTSC_SLIP_ZEROS,
                                   .distance = self.error == 0 ? OTSC_NEAR : OTSC_FAR,
                                   .at = OTSC_PART_MONITOR,
                                   .unproven = piece->frame.monitor == OTSC_BROADCAST});
    }
    const bool may_be_cut = is_spelled || piece->shape == OTSC_SHAPE_TRUNCATED;
    try_slips(&self, may_be_cut);
    if (otsc_is_sicp(&piece->frame) && piece->shape != OTSC_SHAPE_GOOD) {
        // The slip may be what makes it look like this form.
        const bool had_group = self.framing == OTSC_FRAMING_SICP;
        self.framing = had_group ? OTSC_FRAMING_SICP_NO_GROUP : OTSC_FRAMING_SICP;
        self.code_at = had_group ? self.code_at - 1 : self.code_at + 1;
        try_slips(&self, may_be_cut);
    }
}
