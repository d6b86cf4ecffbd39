// What each family of cases sends.
#include "device/cases/families.h"

#include "base/random.h"
#include "core/table/encoder.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum {
    RAW_MAX = OTSC_PART_CONTROL + UINT8_MAX,
    BYTE_GAP_MS = 2,
    SHORT_PAUSE_MS = 30,
    LONG_PAUSE_MS = 300,
};

// A frame's bytes, which may break any rule.
typedef struct {
    uint8_t bytes[RAW_MAX];
    size_t size;
} raw;

static uint32_t below(maker *at, size_t bound) {
    return random_below(&at->random, (uint32_t)bound);
}

// Goes through the list, and after it draws from `least` to `most`.
static uint32_t boundary(maker *at, const uint32_t *list, size_t count, uint32_t least,
                         uint32_t most) {
    return at->index < count ? list[at->index] : least + below(at, most - least + 1);
}

static uint8_t inert_byte(maker *at) {
    for (;;) {
        const uint8_t byte = (uint8_t)below(at, 256);
        if (policy_is_inert(&at->plan->rules, byte)) {
            return byte;
        }
    }
}

static otsc_frame get_number(const maker *at, uint64_t number) {
    const row_list *gets = &at->plan->gets;
    return otsc_encode_command(gets->rows[number % gets->count], at->plan->rules.monitor);
}

static otsc_frame any_get(maker *at) { return get_number(at, below(at, at->plan->gets.count)); }

static raw raw_of(otsc_frame frame) {
    raw result = {0};
    result.size = otsc_frame_write(&frame, result.bytes);
    return result;
}

static void add_raw(maker *at, const raw *frame) {
    script_add_bytes(&at->steps, frame->bytes, frame->size);
}

static void add_with_right_checksum(maker *at, raw *frame) {
    frame->bytes[frame->size - 1] = otsc_xor(frame->bytes, frame->size - 1);
    add_raw(at, frame);
}

static void add_any_get(maker *at) {
    const otsc_frame get = any_get(at);
    script_add_frame(&at->steps, &get);
}

static void make_valid(maker *at) {
    const otsc_frame get = get_number(at, at->index);
    script_add_frame(&at->steps, &get);
}

static void make_checksum(maker *at) {
    static const uint32_t FLIPS[] = {0x01, 0x80, 0xFF, OTSC_COMMAND_HEADER};
    raw frame = raw_of(any_get(at));
    uint8_t *checksum = &frame.bytes[frame.size - 1];
    // Some displays take 00 to mean "not checked".
    const bool zero = at->index % 8 == COUNT(FLIPS) && *checksum != 0;
    *checksum ^= zero ? *checksum : (uint8_t)boundary(at, FLIPS, COUNT(FLIPS), 1, UINT8_MAX);
    add_raw(at, &frame);
}

static void make_length(maker *at) {
    raw frame = raw_of(any_get(at));
    const uint8_t right = frame.bytes[OTSC_PART_LENGTH];
    const uint32_t lengths[] = {right + 1U, right - 1U,      0,
                                1,          OTSC_LENGTH_MAX, (uint32_t)frame.size};
    const uint32_t wrong = boundary(at, lengths, COUNT(lengths), 0, OTSC_LENGTH_MAX);
    frame.bytes[OTSC_PART_LENGTH] = (uint8_t)(wrong == right ? wrong + 1 : wrong);
    add_with_right_checksum(at, &frame);
}

static void add_cut_get(maker *at, raw *frame, uint64_t place) {
    *frame = raw_of(any_get(at));
    const size_t kept = frame->size - 1 - (size_t)(place % (frame->size - 1));
    script_add_bytes(&at->steps, frame->bytes, kept);
}

static void make_truncated(maker *at) {
    raw frame;
    add_cut_get(at, &frame, at->index);
    if (at->index % 3 == 2) {
        script_add(&at->steps, STEP_PAUSE, at->index % 48 == 2 ? LONG_PAUSE_MS : SHORT_PAUSE_MS);
    }
}

static void add_data(maker *at, raw *frame, size_t data_size) {
    const size_t size = otsc_wire_size(OTSC_COMMAND, data_size);
    for (size_t i = frame->size - 1; i < size; i++) {
        frame->bytes[i] = inert_byte(at);
    }
    frame->size = size;
}

// Each Length comes twice: on a short frame, and with all the data that it promises.
static void make_oversize(maker *at) {
    static const uint32_t LENGTHS[] = {
        OTSC_LENGTH_MAX + 1, OTSC_LENGTH_MAX + 1, 255, 255, 128, 128, 64, 64, 127, 127};
    const uint32_t length = boundary(at, LENGTHS, COUNT(LENGTHS), OTSC_LENGTH_MAX + 1, UINT8_MAX);
    raw frame = raw_of(any_get(at));
    frame.bytes[OTSC_PART_LENGTH] = (uint8_t)length;
    if (at->index % 2 == 1) {
        add_data(at, &frame, length - OTSC_LENGTH_MIN);
    }
    add_with_right_checksum(at, &frame);
}

static void make_payload_size(maker *at) {
    otsc_frame get = any_get(at);
    if (at->index % 3 == 0) {
        // A Get that needs data, with none.
        for (size_t i = 0, from = below(at, 256); i < OTSC_ROWS_MAX && get.size == 0; i++) {
            get = get_number(at, from + i);
        }
        get.size = 0;
        script_add_frame(&at->steps, &get);
        return;
    }
    const uint32_t sizes[] = {0, get.size + 1U, OTSC_DATA_MAX, 0, OTSC_DATA_MAX - 1, 16};
    const uint32_t size = boundary(at, sizes, COUNT(sizes), get.size + 1U, OTSC_DATA_MAX);
    while (get.size < size) {
        get.data[get.size++] = inert_byte(at);
    }
    script_add_frame(&at->steps, &get);
}

static void make_fixed_field(maker *at) {
    static const otsc_part PARTS[] = {OTSC_PART_CATEGORY, OTSC_PART_PAGE, OTSC_PART_FUNCTION,
                                      OTSC_PART_CONTROL};
    raw frame = raw_of(any_get(at));
    uint8_t *part = &frame.bytes[PARTS[at->index % COUNT(PARTS)]];
    const uint8_t right = *part;
    *part ^= at->index < COUNT(PARTS) ? 1 : 0;
    while (*part == right) {
        *part = inert_byte(at);
    }
    add_with_right_checksum(at, &frame);
}

// Only the ids that a sloppy comparison confuses with the display's own: this is no scan.
static void make_other_id(maker *at) {
    otsc_frame get = any_get(at);
    const uint8_t ids[] = {(uint8_t)(get.monitor + 1), get.monitor ^ 0x80U,
                           get.monitor == UINT8_MAX ? UINT8_MAX - 1 : UINT8_MAX};
    get.monitor = ids[at->index % COUNT(ids)];
    script_add_frame(&at->steps, &get);
}

static void add_junk(maker *at) {
    static const uint32_t SIZES[] = {1, 2, 8, 64, 300, 1024};
    static const uint8_t IDLE[] = {0x00, 0xFF, '\r', '\n', ' '};
    const uint32_t size = boundary(at, SIZES, COUNT(SIZES), 1, 48);
    const bool varied = below(at, 3) != 0;
    const uint8_t idle = IDLE[below(at, COUNT(IDLE))];
    for (uint32_t i = 0; i < size; i++) {
        script_add(&at->steps, STEP_BYTE, varied ? inert_byte(at) : idle);
    }
}

static void make_junk_before(maker *at) {
    add_junk(at);
    add_any_get(at);
}

static void make_junk_between(maker *at) {
    add_any_get(at);
    make_junk_before(at);
}

// In turn: a pause after every byte, and one pause at each place.
static void make_byte_at_a_time(maker *at) {
    const raw frame = raw_of(any_get(at));
    const size_t cut = 1 + (size_t)(at->index / 2 % (frame.size - 1));
    for (size_t i = 0; i < frame.size; i++) {
        if (i > 0 && (at->index % 2 == 0 || i == cut)) {
            script_add(&at->steps, STEP_PAUSE, BYTE_GAP_MS);
        }
        script_add(&at->steps, STEP_BYTE, frame.bytes[i]);
    }
}

static void make_back_to_back(maker *at) {
    static const uint32_t COUNTS[] = {2, 3, 8, 32};
    const uint32_t first = below(at, at->plan->gets.count);
    for (uint32_t left = boundary(at, COUNTS, COUNT(COUNTS), 2, 12); left > 0; left--) {
        // Only a few different Gets, so that the health check has others to tell itself apart by.
        const otsc_frame get = get_number(at, first + below(at, 3));
        script_add_frame(&at->steps, &get);
    }
}

// In turn: in mid-frame, with a reply on its way, in mid-frame with the rest to follow, and idle.
static void make_reconnect(maker *at) {
    const size_t first = at->steps.count;
    raw frame = {0};
    if (at->index % 2 == 0) {
        add_cut_get(at, &frame, at->index / 4);
    } else if (at->index % 4 == 1) {
        add_any_get(at);
    }
    const size_t sent = at->steps.count - first;
    script_add(&at->steps, STEP_RECONNECT, 0);
    if (at->index % 4 == 2) {
        script_add_bytes(&at->steps, frame.bytes + sent, frame.size - sent);
    }
    for (size_t more = at->index % 4 == 3 ? 4 : 0; more > 0; more--) {
        script_add(&at->steps, STEP_RECONNECT, 0);
    }
}

// What misconfigured controllers send: a line ending, no header, and a frame as hex text.
static void make_disguise(maker *at) {
    const raw frame = raw_of(any_get(at));
    if (at->index % 3 == 0) {
        add_raw(at, &frame);
        script_add_bytes(&at->steps, (const uint8_t *)"\r\n", 2);
    } else if (at->index % 3 == 1) {
        script_add_bytes(&at->steps, frame.bytes + 1, frame.size - 1);
    } else {
        char chars[3 * OTSC_FRAME_MAX];
        otsc_text hex = otsc_text_over(chars, sizeof chars);
        otsc_text_bytes(&hex, frame.bytes, frame.size);
        script_add_bytes(&at->steps, (const uint8_t *)chars, hex.length);
    }
}

static void make_mixed(maker *at) {
    for (uint32_t left = 2 + below(at, 3); left > 0; left--) {
        const family part = (family)below(at, FAMILY_RECONNECT);
        at->index = below(at, 64);
        FAMILIES[part].make(at);
    }
}

// The ends of the field's range or list, the values just beyond them, and the most that fits.
static uint16_t edge_value(maker *at, const otsc_field *field) {
    const uint16_t capacity = otsc_field_capacity(field);
    uint16_t least = field->min;
    uint16_t most = field->max;
    if (field->kind == OTSC_FIELD_CHOICE || field->kind == OTSC_FIELD_FLAGS) {
        size_t count = 1;
        while (field->choices[count].label != NULL) {
            count++;
        }
        least = most = field->choices[below(at, count)].value;
    }
    const uint32_t edges[] = {least, most, least > 0 ? least - 1U : 0U, most + 1U, capacity};
    const uint32_t edge = edges[below(at, COUNT(edges))];
    return edge < capacity ? (uint16_t)edge : capacity;
}

static void make_set(maker *at) {
    const row_list *sets = &at->plan->sets[at->needs];
    const otsc_command *row = sets->rows[at->index % sets->count];
    otsc_frame set = otsc_encode_command(row, at->plan->rules.monitor);
    const otsc_layout *layout = row->request;
    for (size_t i = 0, from = below(at, 256); i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[(from + i) % layout->field_count];
        if (!otsc_field_is_reserved(field) && field->kind != OTSC_FIELD_TEXT) {
            otsc_field_put(field, &set, edge_value(at, field));
            break;
        }
    }
    script_add_frame(&at->steps, &set);
}

// Each code in turn with no data, and in the next pass with one byte, and so on.
static void make_undocumented(maker *at) {
    uint8_t codes[256];
    size_t count = 0;
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        if (policy_is_undocumented(&at->plan->rules, (uint8_t)code)) {
            codes[count++] = (uint8_t)code;
        }
    }
    otsc_frame frame = {
        .kind = OTSC_COMMAND, .monitor = at->plan->rules.monitor, .code = codes[at->index % count]};
    while (frame.size < at->index / count % 4) {
        frame.data[frame.size++] = inert_byte(at);
    }
    script_add_frame(&at->steps, &frame);
}

const family_info FAMILIES[FAMILY_COUNT] = {
    [FAMILY_VALID] = {"valid", make_valid, .turns = 1},
    [FAMILY_CHECKSUM] = {"checksum", make_checksum, .turns = 1},
    [FAMILY_LENGTH] = {"length", make_length, .turns = 1},
    [FAMILY_TRUNCATED] = {"truncated", make_truncated, .turns = 1},
    [FAMILY_OVERSIZE] = {"oversize", make_oversize, .turns = 1},
    [FAMILY_PAYLOAD_SIZE] = {"payload-size", make_payload_size, .turns = 1},
    [FAMILY_FIXED_FIELD] = {"fixed-field", make_fixed_field, .turns = 1},
    [FAMILY_OTHER_ID] = {"other-id", make_other_id, .turns = 1},
    [FAMILY_JUNK_BEFORE] = {"junk-before", make_junk_before, .turns = 1},
    [FAMILY_JUNK_BETWEEN] = {"junk-between", make_junk_between, .turns = 1},
    [FAMILY_BYTE_AT_A_TIME] = {"byte-at-a-time", make_byte_at_a_time, .turns = 1},
    [FAMILY_BACK_TO_BACK] = {"back-to-back", make_back_to_back, .turns = 1},
    [FAMILY_RECONNECT] = {"reconnect", make_reconnect, .turns = 1},
    [FAMILY_DISGUISE] = {"disguise", make_disguise, .turns = 1},
    [FAMILY_MIXED] = {"mixed", make_mixed, .turns = 1},
    [FAMILY_SET] = {"set", make_set, .turns = 6, .needs = ALLOW_SET},
    [FAMILY_POWER_OFF] = {"power-off", make_set, .turns = 1, .most = 16, .needs = ALLOW_POWER_OFF},
    [FAMILY_LOCK] = {"lock", make_set, .turns = 1, .needs = ALLOW_LOCK},
    [FAMILY_REMOTE_KEY] = {"remote-key", make_set, .turns = 1, .needs = ALLOW_REMOTE_KEY},
    [FAMILY_FACTORY_RESET] = {"factory-reset", make_set, .turns = 1, .most = 1,
                              .needs = ALLOW_FACTORY_RESET},
    [FAMILY_UNDOCUMENTED] = {"undocumented", make_undocumented, .turns = 4,
                             .needs = ALLOW_UNDOCUMENTED},
};
