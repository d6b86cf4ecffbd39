// Tells the sides of a link apart, and the devices' faults from the line's and the capture's.
#include "core/track/lane.h"

#include "core/frame/frame_check.h"
#include "core/frame/other_protocols.h"

#include <assert.h>
#include <string.h>

// So much noise with no frame in it means a wrong baud rate. At too low a rate a whole frame
// shrinks to a byte or two, so separate runs count too.
enum { NOISE_BYTES = 48, NOISE_RUNS = 8, PATIENCE_AFTER_FRAMES = 8 };

static uint8_t kind_bit(unsigned kind) { return (uint8_t)(1U << kind); }

void otsc_link_init(otsc_link *link, otsc_address *address, const otsc_link_traits *traits) {
    assert(address != NULL && traits->resolution_ns >= 0);
    memset(link, 0, offsetof(otsc_link, lanes));
    link->address = address;
    link->traits = *traits;
    link->due_ns = OTSC_NEVER;
    link->command_missed = traits->start != OTSC_START_CLEAN;
    for (size_t i = 0; i < OTSC_LANES; i++) {
        otsc_lane *lane = &link->lanes[i];
        memset(lane, 0, offsetof(otsc_lane, framer));
        lane->role = i == 0 ? traits->lane0 : otsc_opposite(traits->lane0);
        lane->tail_end = traits->start == OTSC_START_MIDSTREAM ? OTSC_FRAME_MAX - 1 : 0;
        lane->heard.time_ns = OTSC_NO_TIME;
        otsc_framer_init(&lane->framer);
    }
}

static void prefetch(const void *start, size_t size) {
    const size_t cache_line = 64;
    for (size_t at = 0; at < size + cache_line - 1; at += cache_line) {
        __builtin_prefetch((const uint8_t *)start + at);
    }
}

void otsc_link_prefetch(const otsc_link *link) {
    prefetch(link, offsetof(otsc_link, lanes));
    for (size_t i = 0; i < OTSC_LANES; i++) {
        prefetch(&link->lanes[i], offsetof(otsc_lane, framer.closing_sum));
    }
    prefetch(link->waiting, sizeof link->waiting[0]);
    __builtin_prefetch(link->address);
    if (link->last_display != NULL) {
        prefetch(link->last_display, offsetof(otsc_display, readbacks[1]));
    }
}

static bool is_echo(const otsc_link *link, uint8_t lane, const otsc_frame *frame) {
    if ((link->lanes[lane].kinds_seen & kind_bit(frame->kind)) != 0) {
        return false;
    }
    for (size_t i = 0; i < link->waiting_count; i++) {
        if (link->waiting[i].lane != lane &&
            otsc_frame_equal(&link->waiting[i].request.frame, frame)) {
            return true;
        }
    }
    return otsc_frame_equal(&link->lanes[1 - lane].last, frame);
}

static void learn_role(otsc_link *link, uint8_t index, otsc_direction kind) {
    otsc_lane *lane = &link->lanes[index];
    otsc_lane *other = &link->lanes[1 - index];
    lane->kinds_seen |= kind_bit(kind);
    lane->role = lane->kinds_seen == kind_bit(kind) ? kind : OTSC_NO_DIRECTION;
    if (other->kinds_seen == 0) {
        other->role = otsc_opposite(lane->role);
    }
}

bool otsc_lane_direct(otsc_record *record) {
    otsc_link *link = record->link;
    const otsc_piece *piece = &record->piece;
    const otsc_direction kind = piece->frame.kind;
    if (kind == OTSC_NO_DIRECTION) {
        record->direction = link->lanes[record->lane].role;
        return false;
    }
    const bool echo = piece->has_code && is_echo(link, record->lane, &piece->frame);
    record->direction = echo ? otsc_opposite(kind) : kind;
    if (!echo) {
        link->lanes[record->lane].last = piece->frame;
    }
    if (!echo && piece->shape == OTSC_SHAPE_GOOD) {
        learn_role(link, record->lane, kind);
    }
    link->traits.both_sides |= record->direction == OTSC_REPLY;
    return echo;
}

// Whether the bytes run from some point in a frame's head to its end.
static bool is_frame_suffix(const uint8_t *bytes, size_t size) {
    size_t at = 0;
    while (at < size && at < OTSC_PART_LENGTH - OTSC_PART_CATEGORY && bytes[at] == 0) {
        at++;
    }
    return at + 1 < size && otsc_length_in_bounds(bytes[at]) && bytes[at + 1] == OTSC_CONTROL &&
           size == at + 1 + bytes[at];
}

static bool is_captures_fault(const otsc_lane *lane, const otsc_piece *piece) {
    if (piece->cut_off &&
        (piece->shape == OTSC_SHAPE_TRUNCATED || piece->shape == OTSC_SHAPE_JUNK)) {
        return true;
    }
    if (piece->offset + piece->size > lane->tail_end) {
        return piece->offset == 0 && piece->shape == OTSC_SHAPE_JUNK &&
               is_frame_suffix(piece->bytes, piece->size);
    }
    if (piece->shape == OTSC_SHAPE_NO_HEADER) {
        return otsc_is_sicp(&piece->frame) ||
               otsc_xor(piece->bytes, piece->size) == otsc_header_of(piece->frame.kind);
    }
    return piece->shape == OTSC_SHAPE_JUNK ||
           (piece->shape == OTSC_SHAPE_TRUNCATED && !piece->has_code);
}

// Once noise has been put down to the baud rate, more of it is the same fault.
static otsc_finding_set blame_noise(otsc_record *record, otsc_finding finding, size_t size) {
    otsc_lane *lane = &record->link->lanes[record->lane];
    if (lane->blamed_on_baud) {
        return 0;
    }
    const uint32_t patience = lane->kinds_seen != 0 ? PATIENCE_AFTER_FRAMES : 1;
    lane->noise += (uint32_t)size;
    lane->noise_runs++;
    if (lane->noise < NOISE_BYTES * patience && lane->noise_runs < NOISE_RUNS * patience) {
        return otsc_finding_bit(finding);
    }
    lane->blamed_on_baud = true;
    record->circumstances.amount = record->link->traits.baud;
    return otsc_finding_bit(OTSC_FINDING_WRONG_BAUD) |
           (finding == OTSC_FINDING_LINE_ERROR ? otsc_finding_bit(finding) : 0);
}

otsc_finding_set otsc_lane_blame_break(otsc_record *record) {
    return blame_noise(record, OTSC_FINDING_LINE_ERROR, 1);
}

static otsc_finding finding_of_shape(otsc_shape shape) {
    static const otsc_finding findings[] = {
        [OTSC_SHAPE_GOOD] = OTSC_FINDING_FIXED_FIELD,
        [OTSC_SHAPE_BAD_CHECKSUM] = OTSC_FINDING_CHECKSUM,
        [OTSC_SHAPE_BAD_LENGTH] = OTSC_FINDING_LENGTH,
        [OTSC_SHAPE_TRUNCATED] = OTSC_FINDING_TRUNCATED,
        [OTSC_SHAPE_NO_HEADER] = OTSC_FINDING_HEADER_MISSING,
        [OTSC_SHAPE_SLIPPED] = OTSC_FINDING_LENGTH,
        [OTSC_SHAPE_HEX_TEXT] = OTSC_FINDING_HEX_AS_TEXT,
        [OTSC_SHAPE_DIGIT_BYTES] = OTSC_FINDING_HEX_AS_TEXT,
        [OTSC_SHAPE_UTF8] = OTSC_FINDING_MANGLED,
        [OTSC_SHAPE_NEWLINE] = OTSC_FINDING_MANGLED,
        [OTSC_SHAPE_DOUBLED_FF] = OTSC_FINDING_MANGLED,
        [OTSC_SHAPE_REPLACED] = OTSC_FINDING_MANGLED,
        [OTSC_SHAPE_OTHER_PROTOCOL] = OTSC_FINDING_OTHER_PROTOCOL,
        [OTSC_SHAPE_TELNET] = OTSC_FINDING_TELNET,
        [OTSC_SHAPE_LINE_ENDING] = OTSC_FINDING_LINE_ENDING,
        [OTSC_SHAPE_JUNK] = OTSC_FINDING_JUNK,
    };
    return findings[shape];
}

// Telnet is a fault where only the server speaks it. That is said once.
static otsc_finding_set blame_telnet(otsc_record *record) {
    otsc_link *link = record->link;
    const otsc_lane *other = &link->lanes[1 - record->lane];
    const bool is_news = !link->telnet;
    link->lanes[record->lane].negotiates = true;
    link->telnet = record->direction != OTSC_COMMAND && !other->negotiates &&
                   otsc_telnet_size(other->framer.pending, other->framer.size) == 0;
    return link->telnet && is_news ? otsc_finding_bit(OTSC_FINDING_TELNET) : 0;
}

otsc_finding_set otsc_lane_blame(otsc_record *record) {
    otsc_lane *lane = &record->link->lanes[record->lane];
    const otsc_piece *piece = &record->piece;
    if (piece->shape == OTSC_SHAPE_TELNET) {
        return blame_telnet(record);
    }
    if (piece->shape == OTSC_SHAPE_DOUBLED_FF && lane->negotiates) {
        return record->link->telnet ? otsc_finding_bit(OTSC_FINDING_TELNET) : 0;
    }
    if (piece->has_code) {
        lane->noise = lane->noise_runs = 0;
        lane->blamed_on_baud = false;
        lane->tail_end = piece->shape == OTSC_SHAPE_NO_HEADER ? lane->tail_end : 0;
    }
    if (!piece->line_error &&
        (piece->shape == OTSC_SHAPE_GOOD ? !piece->odd_fixed : is_captures_fault(lane, piece))) {
        return 0;
    }
    const otsc_finding finding =
        piece->line_error ? OTSC_FINDING_LINE_ERROR : finding_of_shape(piece->shape);
    const bool is_noise =
        record->link->traits.serial &&
        (piece->line_error
             ? !otsc_shape_is_frame(piece->shape)
             : piece->shape == OTSC_SHAPE_JUNK && !otsc_looks_like_text(piece->bytes, piece->size));
    return is_noise ? blame_noise(record, finding, piece->size) : otsc_finding_bit(finding);
}
