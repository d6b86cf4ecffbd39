// Unpacks gzip in steps. A step that runs out of input changes nothing, and is tried again.
#include "input/without_zlib/inflater.h"

#include <string.h>

enum { END_OF_BLOCK = 256, LITERALS_MAX = 286, DISTANCES_MAX = 30, LENGTH_CODES = 19 };
enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED_FLAGS = 0xE0 };
enum { NO_SYMBOL = 999 };

// Past the end of the input come zeros.
static uint32_t peek(const inflater *self, unsigned count) {
    uint32_t word = 0;
    for (size_t i = 0, at = self->bit / 8; i < 3 && at + i < self->avail_in; i++) {
        word |= (uint32_t)self->next_in[at + i] << 8 * i;
    }
    return word >> self->bit % 8 & ((1U << count) - 1);
}

// At most 16.
static uint32_t take(inflater *self, unsigned count) {
    const uint32_t value = peek(self, count);
    self->bit += count;
    return value;
}

static uint32_t take_32(inflater *self) {
    const uint32_t low = take(self, 16);
    return low | take(self, 16) << 16;
}

static bool ran_out(const inflater *self) { return self->bit > 8 * self->avail_in; }

static void align(inflater *self) { self->bit = (self->bit + 7) & ~(size_t)7; }

static uint32_t take_symbol(inflater *self, const huffman_table *table) {
    const uint16_t entry = table->entries[peek(self, table->bits)];
    self->bit += entry != 0 ? entry % 16U : 1;
    return entry != 0 ? entry / 16U : NO_SYMBOL;
}

static uint32_t add_to_crc(const inflater *self, uint32_t crc, uint8_t byte) {
    return self->crc_table[(crc ^ byte) & 0xFF] ^ crc >> 8;
}

static void put(inflater *self, uint8_t byte) {
    self->window[self->total++ % INFLATE_WINDOW] = byte;
    self->crc = add_to_crc(self, self->crc, byte);
    *self->next_out++ = byte;
    self->avail_out--;
}

// False if the lengths are no whole code. `may_be_sparse` allows a single code of one bit.
static bool build_table(huffman_table *table, const uint8_t *lengths, size_t count,
                        bool may_be_sparse) {
    uint32_t used = 0;
    unsigned longest = 0;
    for (size_t i = 0; i < count; i++) {
        used += lengths[i] != 0 ? 1U << (INFLATE_CODE_BITS - lengths[i]) : 0;
        longest = lengths[i] > longest ? lengths[i] : longest;
    }
    if (used != 1U << INFLATE_CODE_BITS && longest > (may_be_sparse ? 1U : 0U)) {
        return false;
    }
    table->bits = longest;
    table->entries[0] = table->entries[1] = 0;
    uint32_t code = 0;
    for (unsigned length = 1; length <= longest; length++, code <<= 1) {
        for (size_t symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length) {
                continue;
            }
            uint32_t reversed = 0;
            for (unsigned i = 0; i < length; i++) {
                reversed |= (code >> i & 1) << (length - 1 - i);
            }
            for (; reversed < 1U << longest; reversed += 1U << length) {
                table->entries[reversed] = (uint16_t)(symbol * 16 + length);
            }
            code++;
        }
    }
    return used <= 1U << INFLATE_CODE_BITS;
}

// Each step below returns NULL or the fault, which counts only if the input has not run out.

static const char *read_header(inflater *self) {
    if (take(self, 16) != 0x8B1F) {
        return "incorrect header check";
    }
    const uint32_t method = take(self, 8);
    const uint32_t flags = take(self, 8);
    if (method != 8 || (flags & RESERVED_FLAGS) != 0) {
        return method != 8 ? "unknown compression method" : "unknown header flags set";
    }
    self->bit += 48; // the time, and who made it
    const size_t extra_size = (flags & HAS_EXTRA) != 0 ? take(self, 16) : 0;
    self->bit += 8 * extra_size;
    for (uint32_t text = HAS_NAME; text <= HAS_COMMENT; text *= 2) {
        while ((flags & text) != 0 && take(self, 8) != 0) {
        }
    }
    if ((flags & HAS_CRC) != 0 && !ran_out(self)) {
        uint32_t crc = UINT32_MAX;
        for (size_t i = 0; i < self->bit / 8; i++) {
            crc = add_to_crc(self, crc, self->next_in[i]);
        }
        if (take(self, 16) != (~crc & 0xFFFF)) {
            return "header crc mismatch";
        }
    }
    self->stage = AT_BLOCK;
    return NULL;
}

static void use_fixed_tables(inflater *self) {
    uint8_t lengths[288];
    for (size_t i = 0; i < sizeof lengths; i++) {
        lengths[i] = (uint8_t)(8 + (i >= 144 && i < 256) - (i >= 256 && i < 280));
    }
    build_table(&self->literals, lengths, sizeof lengths, false);
    memset(lengths, 5, 32);
    build_table(&self->distances, lengths, 32, false);
}

// They are coded by the table that stands in `literals` for the moment.
static const char *read_lengths(inflater *self, uint8_t *lengths, size_t count) {
    for (size_t at = 0; at < count && !ran_out(self);) {
        const uint32_t symbol = take_symbol(self, &self->literals);
        if (symbol < 16 || symbol == NO_SYMBOL) {
            lengths[at++] = symbol < 16 ? (uint8_t)symbol : 0;
            continue;
        }
        const size_t repeats = symbol == 18 ? 11 + take(self, 7) : 3 + take(self, symbol - 14);
        if ((symbol == 16 && at == 0) || at + repeats > count) {
            return "invalid bit length repeat";
        }
        memset(lengths + at, symbol == 16 ? lengths[at - 1] : 0, repeats);
        at += repeats;
    }
    return NULL;
}

static const char *read_tables(inflater *self) {
    static const uint8_t order[LENGTH_CODES] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                11, 4,  12, 3, 13, 2, 14, 1, 15};
    const size_t literals = 257 + take(self, 5);
    const size_t distances = 1 + take(self, 5);
    const size_t given = 4 + take(self, 4);
    if (literals > LITERALS_MAX || distances > DISTANCES_MAX) {
        return "too many length or distance symbols";
    }
    uint8_t lengths[LITERALS_MAX + DISTANCES_MAX] = {0};
    for (size_t i = 0; i < given; i++) {
        lengths[order[i]] = (uint8_t)take(self, 3);
    }
    if (!build_table(&self->literals, lengths, LENGTH_CODES, false)) {
        return "invalid code lengths set";
    }
    const char *fault = read_lengths(self, lengths, literals + distances);
    if (fault != NULL || lengths[END_OF_BLOCK] == 0) {
        return fault != NULL ? fault : "invalid code -- missing end-of-block";
    }
    if (!build_table(&self->literals, lengths, literals, true)) {
        return "invalid literal/lengths set";
    }
    return build_table(&self->distances, lengths + literals, distances, true)
               ? NULL
               : "invalid distances set";
}

static const char *read_block_header(inflater *self) {
    self->is_last_block = take(self, 1) != 0;
    self->stage = IN_CODED;
    self->left = 0;
    switch (take(self, 2)) {
    case 0:
        align(self);
        self->stage = IN_STORED;
        self->left = take(self, 16);
        return take(self, 16) == (self->left ^ 0xFFFF) ? NULL : "invalid stored block lengths";
    case 1:
        use_fixed_tables(self);
        return NULL;
    case 2:
        return read_tables(self);
    default:
        return "invalid block type";
    }
}

static const char *end_block(inflater *self) {
    self->stage = self->is_last_block ? AT_CRC : AT_BLOCK;
    return NULL;
}

static const char *copy_stored(inflater *self) {
    if (self->left == 0) {
        return end_block(self);
    }
    const uint8_t byte = (uint8_t)take(self, 8);
    if (!ran_out(self)) {
        put(self, byte);
        self->left--;
    }
    return NULL;
}

// Codes come in groups of 2^group_bits, and each group has one extra bit more than the last.
static uint32_t take_amount(inflater *self, uint32_t code, unsigned group_bits) {
    const uint32_t group = 1U << group_bits;
    if (code < 2 * group) {
        return code;
    }
    const unsigned extra = code / group - 1;
    return ((group + code % group) << extra) + take(self, extra);
}

static const char *read_match(inflater *self, uint32_t symbol) {
    const uint32_t length = symbol == 285 ? 258 : 3 + take_amount(self, symbol - 257, 2);
    const uint32_t code = take_symbol(self, &self->distances);
    if (code >= DISTANCES_MAX) {
        return "invalid distance code";
    }
    self->distance = 1 + take_amount(self, code, 1);
    self->left = ran_out(self) ? 0 : length;
    return self->distance > self->total ? "invalid distance too far back" : NULL;
}

static const char *decode(inflater *self) {
    if (self->left > 0) {
        for (; self->left > 0 && self->avail_out > 0; self->left--) {
            put(self, self->window[(self->total - self->distance) % INFLATE_WINDOW]);
        }
        return NULL;
    }
    const uint32_t symbol = take_symbol(self, &self->literals);
    if (ran_out(self) || symbol >= LITERALS_MAX) {
        return "invalid literal/length code";
    }
    if (symbol < END_OF_BLOCK) {
        put(self, (uint8_t)symbol);
        return NULL;
    }
    return symbol == END_OF_BLOCK ? end_block(self) : read_match(self, symbol);
}

static const char *check_crc(inflater *self) {
    align(self);
    self->stage = AT_SIZE;
    return take_32(self) == ~self->crc ? NULL : "incorrect data check";
}

static const char *check_size(inflater *self) {
    self->stage = AT_END;
    return take_32(self) == (uint32_t)self->total ? NULL : "incorrect length check";
}

inflate_status inflater_start(inflater *self) {
    for (uint32_t i = 0; i < 256; i++) {
        uint32_t crc = i;
        for (size_t bit = 0; bit < 8; bit++) {
            crc = (crc & 1) != 0 ? 0xEDB88320U ^ crc >> 1 : crc >> 1;
        }
        self->crc_table[i] = crc;
    }
    self->msg = NULL;
    self->stage = AT_HEADER;
    self->bit = 0;
    self->crc = UINT32_MAX;
    self->total = 0;
    return INFLATE_GOES_ON;
}

inflate_status inflater_run(inflater *self) {
    static const char *(*const steps[])(inflater *) = {
        [AT_HEADER] = read_header, [AT_BLOCK] = read_block_header, [IN_STORED] = copy_stored,
        [IN_CODED] = decode,       [AT_CRC] = check_crc,           [AT_SIZE] = check_size};
    const size_t room = self->avail_out;
    while (self->stage != AT_END && self->msg == NULL && self->avail_out > 0) {
        const inflate_stage stage = self->stage;
        const size_t bit = self->bit;
        self->msg = steps[stage](self);
        if (ran_out(self)) {
            self->msg = NULL;
            self->stage = stage;
            self->bit = bit;
            break;
        }
    }
    const size_t taken = self->bit / 8;
    self->next_in += taken;
    self->avail_in -= taken;
    self->bit %= 8;
    if (self->msg != NULL || self->stage == AT_END) {
        return self->msg != NULL ? INFLATE_DAMAGED : INFLATE_ENDED;
    }
    return taken > 0 || self->avail_out < room ? INFLATE_GOES_ON : INFLATE_NEEDS_MORE;
}
