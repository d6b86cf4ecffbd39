// Reads dumps, and checks each line against the offsets, so that none is misread in silence.
#include "input/text/dump.h"

#include <inttypes.h>

#include "input/text/scan.h"
#include "input/text/signs.h"

enum { HEX, OCTAL, DECIMAL, OFFSET_DIGITS_MIN = 4, OFFSET_DIGITS_MAX = 16, OD_DIGITS = 7 };

static const unsigned radixes[DUMP_RADIXES] = {16, 8, 10};
static const char *const radix_names[DUMP_RADIXES] = {"hex", "octal", "decimal"};

typedef struct {
    size_t indent;
    const char *digits;
    size_t count;
    bool has_colon;
    const char *data;
} line_start;

static bool read_offset(const char *line, line_start *start) {
    start->indent = count_while(line, is_blank);
    start->digits = line + start->indent + (strncmp(line + start->indent, "0x", 2) == 0 ? 2 : 0);
    start->count = count_while(start->digits, is_hex);
    start->has_colon = start->digits[start->count] == ':';
    start->data = start->digits + start->count + start->has_colon;
    return start->count >= OFFSET_DIGITS_MIN && start->count <= OFFSET_DIGITS_MAX &&
           (*start->data == '\0' || is_blank(*start->data));
}

bool dump_may_open(const char *line) {
    line_start start;
    hex_columns columns;
    return read_offset(line, &start) && strncmp(start.digits, "000", 3) == 0 &&
           columns_read(start.data, (group_style){0}, &columns);
}

// Bytes in groups have no offset, and a frame's groups do not start with a zero.
static bool opens_dump(dump *self, const line_start *start) {
    hex_columns columns;
    const bool is_round = start->digits[start->count - 1] == '0';
    const bool is_zero = digits_value(start->digits, start->count, 16) == 0;
    if ((start->digits[0] != '0' && !self->forced) || *start->data == '\0') {
        return false;
    }
    self->style = (group_style){!start->has_colon, !start->has_colon};
    const bool readable = columns_read(start->data, self->style, &columns);
    const bool stands_out = start->has_colon || columns.group_digits != start->count;
    if (readable ? !columns.verified && !(is_round && stands_out) && !self->forced
                 : !is_zero || start->count < OD_DIGITS - 1) {
        return false;
    }
    const bool of_hexdump =
        start->count == OD_DIGITS ? columns.group_digits == 4 : start->count > OD_DIGITS;
    const char *other = of_hexdump || start->count < OD_DIGITS - 1 ? "hexdump" : "od";
    self->tool = start->has_colon ? "xxd" : other;
    self->offset_digits = start->count;
    self->indent = start->indent;
    self->likely_radix =
        start->count == OD_DIGITS && !of_hexdump && !start->has_colon ? OCTAL : HEX;
    return true;
}

static int order_evidence(const hex_columns *columns) {
    return (columns->verified ? 2 : 0) + (starts_like_frame(columns->bytes, columns->size) ||
                                          otsc_holds_frame(columns->bytes, columns->size));
}

// hexdump and od show words with their bytes swapped, and xxd does not; but each can be told to.
static bool read_data(dump *self, const char *data, hex_columns *columns) {
    bool readable = columns_read(data, self->style, columns);
    if (!self->order_known && columns->group_size > 1) {
        const group_style turned = {!self->style.swapped, self->style.may_be_octal};
        hex_columns other;
        const int theirs = columns_read(data, turned, &other) ? order_evidence(&other) : 0;
        const int ours = readable ? order_evidence(columns) : 0;
        self->order_known = ours != theirs;
        if (theirs > ours) {
            self->style = turned;
            *columns = other;
            readable = true;
        }
    }
    return readable;
}

static void release_last(dump *self, transcript *to, uint8_t lane, size_t size) {
    dump_side *side = &self->sides[lane];
    if (side->last_is_held) {
        const otsc_stamp present = to->stamp;
        to->stamp = side->stamp;
        to->lane = lane;
        transcript_add(to, OTSC_CHUNK_BYTES, side->last.bytes, size);
        to->stamp = present;
        side->last_is_held = false;
    }
}

// Whether the last line, folded or padded, takes up so many bytes.
static bool accounts_for(const dump_side *side, uint64_t step) {
    const size_t size = side->last.size;
    if (side->folded) {
        return step > size && step != UINT64_MAX;
    }
    return step == size ||
           (side->last_is_held && step < size && size - step < side->last.group_size);
}

static void unfold(dump *self, transcript *to, const dump_side *side, uint64_t size) {
    if (size > DUMP_FOLDED_MAX - self->unfolded) {
        transcript_fault(to, "the '*' lines stand for more than the limit of 16 MB");
        return;
    }
    self->unfolded += size;
    // As many whole lines at a time as fit.
    uint8_t repeated[16 * COLUMNS_BYTES_MAX];
    const size_t most = sizeof repeated - sizeof repeated % side->last.size;
    for (size_t i = 0; i < most && i < size; i++) {
        repeated[i] = side->last.bytes[i % side->last.size];
    }
    for (uint64_t left = size; left > 0; left -= left < most ? left : most) {
        transcript_add(to, OTSC_CHUNK_BYTES, repeated, left < most ? (size_t)left : most);
    }
}

static size_t best_radix(const dump *self, unsigned candidates) {
    size_t first = 0;
    while (first + 1 < DUMP_RADIXES && (candidates >> first & 1U) == 0) {
        first++;
    }
    return (candidates >> self->likely_radix & 1U) != 0 ? self->likely_radix : first;
}

static void report_jump(dump *self, transcript *to, const uint64_t steps[DUMP_RADIXES]) {
    const dump_side *side = &self->sides[self->lane];
    const uint64_t step = steps[best_radix(self, ~self->ruled_out)];
    if (step > side->last.size && step < UINT32_MAX) {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "by its offset, %" PRIu64 " bytes are missing before this line",
                       step - side->last.size);
        transcript_add(to, OTSC_CHUNK_GAP, NULL, (size_t)(step - side->last.size));
    } else {
        transcript_fault(to, "the offset does not follow from the %zu bytes of the line before",
                         side->last.size);
    }
}

// Settles what lies between the side's last line and one at these offsets.
static void follow_offset(dump *self, transcript *to, const uint64_t offsets[DUMP_RADIXES]) {
    dump_side *side = &self->sides[self->lane];
    uint64_t steps[DUMP_RADIXES];
    unsigned fitting = 0;
    for (size_t i = 0; i < DUMP_RADIXES; i++) {
        const bool onward = offsets[i] != UINT64_MAX && offsets[i] >= side->offsets[i];
        steps[i] = onward ? offsets[i] - side->offsets[i] : UINT64_MAX;
        fitting |= (unsigned)accounts_for(side, steps[i]) << i;
    }
    fitting &= ~self->ruled_out;
    if (fitting == 0) {
        release_last(self, to, self->lane, side->last.size);
        report_jump(self, to, steps);
        return;
    }
    self->ruled_out = ~fitting;
    const size_t radix = best_radix(self, fitting);
    release_last(self, to, self->lane, side->folded ? side->last.size : (size_t)steps[radix]);
    if (side->folded && fitting != 1U << radix && self->offset_digits == OD_DIGITS) {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "the offset after '*' is taken as %s; a dump made with -v leaves no doubt",
                       radix_names[radix]);
    }
    if (side->folded) {
        unfold(self, to, side, steps[radix] - side->last.size);
    }
}

// An Ethernet header and the start of IP, as in Wireshark's and tshark -x's dump of a packet.
static void point_out_packet(transcript *to, const hex_columns *first) {
    enum { TYPE_AT = 12 };
    if (to->total == 0 && first->size > TYPE_AT + 2 &&
        (memcmp(first->bytes + TYPE_AT, "\x08\x00\x45", 3) == 0 ||
         memcmp(first->bytes + TYPE_AT, "\x86\xDD\x60", 3) == 0)) {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "this is a dump of whole packets, so their headers show as junk; "
                       "text2pcap turns it into a capture");
    }
}

static void take_line(dump *self, transcript *to, const line_start *start) {
    dump_side *side = &self->sides[self->lane];
    uint64_t offsets[DUMP_RADIXES];
    for (size_t i = 0; i < DUMP_RADIXES; i++) {
        offsets[i] = digits_value(start->digits, start->count, radixes[i]);
    }
    to->lane = self->lane;
    if (side->started) {
        follow_offset(self, to, offsets);
    }
    memcpy(side->offsets, offsets, sizeof offsets);
    side->folded = false;
    side->started = *start->data != '\0' && read_data(self, start->data, &side->last);
    if (side->started) {
        point_out_packet(to, &side->last);
        side->stamp = to->stamp;
        side->last_is_held = true;
        if (side->last.group_size == 1 || side->last.verified || !self->style.swapped) {
            release_last(self, to, self->lane, side->last.size);
        }
    } else if (*start->data != '\0') {
        transcript_fault(to,
                         "cannot read \"%.*s\" as the bytes of a dump; xxd, hexdump -C and "
                         "od -tx1 write what we read",
                         quoted_length(strlen(side->last.rest)), side->last.rest);
    }
}

bool dump_line(dump *self, transcript *to, const char *line, bool lane_is_given) {
    if (strcmp(skip_blanks(line), "*") == 0 && self->sides[self->lane].started) {
        self->sides[self->lane].folded = true;
        return true;
    }
    if (strcmp(line, "*") == 0 && to->total > 0) {
        transcript_fault(to, "a '*' stands for lines that repeat, and no offset says how many; "
                             "make the dump with -v");
        return true;
    }
    line_start start;
    if (!read_offset(line, &start)) {
        return false;
    }
    const bool is_zero = digits_value(start.digits, start.count, 16) == 0;
    uint8_t lane = lane_is_given ? to->lane : start.indent != self->indent;
    const bool restarts = is_zero && self->sides[lane].started;
    const bool has_grown = start.count == self->offset_digits + 1 && start.digits[0] != '0';
    if (self->tool == NULL || (start.count != self->offset_digits && !has_grown) || restarts) {
        dump fresh = {.forced = self->forced, .unfolded = self->unfolded};
        if (!opens_dump(&fresh, &start)) {
            return false;
        }
        dump_finish(self, to);
        *self = fresh;
        lane = lane_is_given ? lane : 0;
    }
    transcript_trust(to);
    self->lane = lane;
    take_line(self, to, &start);
    return true;
}

void dump_finish(dump *self, transcript *to) {
    for (uint8_t lane = 0; lane < (uint8_t)OTSC_LANES; lane++) {
        const dump_side *side = &self->sides[lane];
        if (side->last_is_held && side->last.bytes[side->last.size - 1] == 0) {
            context_report(to->in, INPUT_NOTICE, side->stamp.packet,
                           "the dump lacks its last offset, so its last 00 may be padding");
        }
        release_last(self, to, lane, side->last.size);
        if (side->folded) {
            transcript_fault(to, "the dump ends at a '*', with no offset to say how long that is");
        }
    }
    *self = (dump){.forced = self->forced, .unfolded = self->unfolded};
}
