// The frames that a display might see in some bytes, and what is wrong with each.
#include "device/judge/candidate_frames.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const char *words;
} FLAWS[FLAW_COUNT] = {
    [FLAW_NONE] = {"none", "a valid command"},
    [FLAW_VALUE] = {"value-range", "a value out of range"},
    [FLAW_PAYLOAD_SIZE] = {"payload-size", "a payload of the wrong size"},
    [FLAW_UNKNOWN_CODE] = {"unknown-command", "a code that is not in its manual"},
    [FLAW_FIXED_FIELD] = {"fixed-field", "a wrong fixed byte"},
    [FLAW_OTHER_ID] = {"other-id", "a frame for another monitor id"},
    [FLAW_CHECKSUM] = {"checksum", "a wrong checksum"},
    [FLAW_LENGTH] = {"length", "a wrong Length"},
    [FLAW_OVERSIZE] = {"oversize", "an oversize Length"},
    [FLAW_TRUNCATED] = {"truncated", "a truncated frame"},
    [FLAW_JUNK] = {"junk", "bytes that are not a frame"},
    [FLAW_SPLIT] = {"split", "a frame that came in pieces"},
    [FLAW_BACK_TO_BACK] = {"back-to-back", "frames back to back"},
    [FLAW_RECONNECT] = {"reconnect", "a reconnect"},
};

const char *flaw_name(size_t which) { return which < FLAW_COUNT ? FLAWS[which].name : NULL; }

const char *flaw_words(flaw which) { return FLAWS[which].words; }

otsc_reading best_reading(const policy *rules, const otsc_frame *frame, const otsc_frame *request) {
    otsc_reading best = {.fit = OTSC_FIT_UNKNOWN_CODE};
    for (size_t dialect = 0; dialect < rules->catalog->count; dialect++) {
        if (otsc_set_has(rules->dialects & ~rules->unlikely, dialect)) {
            const otsc_reading reading = otsc_decode(rules->catalog, dialect, frame, request);
            best = reading.fit > best.fit ? reading : best;
        }
    }
    return best;
}

static flaw flaw_of_whole_frame(const policy *rules, const uint8_t *bytes, otsc_frame *frame) {
    static const flaw BY_FIT[] = {
        [OTSC_FIT_UNKNOWN_CODE] = FLAW_UNKNOWN_CODE,
        [OTSC_FIT_WRONG_SIZE] = FLAW_PAYLOAD_SIZE,
        [OTSC_FIT_WRONG_VALUE] = FLAW_VALUE,
        [OTSC_FIT_LOOSE] = FLAW_NONE,
        [OTSC_FIT_EXACT] = FLAW_NONE,
    };
    frame->size = (uint8_t)(bytes[OTSC_PART_LENGTH] - OTSC_LENGTH_MIN);
    memcpy(frame->data, bytes + OTSC_PART_DATA, frame->size);
    uint8_t regular[OTSC_FRAME_MAX];
    otsc_frame_write(frame, regular);
    if (frame->monitor != rules->monitor) {
        return FLAW_OTHER_ID;
    }
    if (memcmp(regular, bytes, OTSC_PART_DATA) != 0) {
        return FLAW_FIXED_FIELD;
    }
    return BY_FIT[best_reading(rules, frame, NULL).fit];
}

// Whether the XOR closes where the bytes end or the next frame begins.
static bool closes_elsewhere(const uint8_t *bytes, size_t size) {
    for (size_t end = otsc_wire_size(OTSC_COMMAND, 0); end <= size && end <= OTSC_FRAME_MAX;
         end++) {
        if (otsc_xor(bytes, end) == 0 && (end == size || bytes[end] == OTSC_COMMAND_HEADER)) {
            return true;
        }
    }
    return false;
}

static void examine(const policy *rules, const uint8_t *bytes, size_t size,
                    candidate_frame *found) {
    if (size <= OTSC_PART_CODE) {
        found->flaw = FLAW_TRUNCATED;
        return;
    }
    const size_t length = bytes[OTSC_PART_LENGTH];
    const size_t whole = OTSC_PART_CONTROL + length;
    found->end = found->start + whole;
    found->frame.monitor = bytes[OTSC_PART_MONITOR];
    found->frame.code = bytes[OTSC_PART_CODE];
    if (length > OTSC_LENGTH_MAX) {
        found->flaw = FLAW_OVERSIZE;
    } else if (length >= OTSC_LENGTH_MIN && whole <= size && otsc_xor(bytes, whole) == 0) {
        found->flaw = flaw_of_whole_frame(rules, bytes, &found->frame);
    } else if (length >= OTSC_LENGTH_MIN && whole < size && bytes[whole] == OTSC_COMMAND_HEADER) {
        // The XOR of two copies of one wrong checksum closes, and that is no wrong Length.
        found->flaw = FLAW_CHECKSUM;
    } else if (length < OTSC_LENGTH_MIN || closes_elsewhere(bytes, size)) {
        found->flaw = FLAW_LENGTH;
    } else {
        found->flaw = whole > size ? FLAW_TRUNCATED : FLAW_CHECKSUM;
    }
}

bool candidate_next(candidate_scan *scan, candidate_frame *found) {
    while (scan->next < scan->size && scan->bytes[scan->next] != OTSC_COMMAND_HEADER) {
        scan->next++;
    }
    if (scan->next == scan->size) {
        return false;
    }
    *found = (candidate_frame){.start = scan->next, .end = scan->size, .frame.kind = OTSC_COMMAND};
    examine(scan->rules, scan->bytes + scan->next, scan->size - scan->next, found);
    scan->next++;
    return true;
}

flaw flaw_of_case(const policy *rules, const script *steps) {
    if (script_count(steps, STEP_RECONNECT) > 0) {
        return FLAW_RECONNECT;
    }
    size_t size = 0;
    uint8_t *bytes = script_bytes(steps, 0, steps->count, &size);
    candidate_scan scan = {rules, bytes, size, 0};
    flaw worst = FLAW_NONE;
    size_t frames = 0;
    size_t framed = 0;
    for (candidate_frame found; worst == FLAW_NONE && candidate_next(&scan, &found); frames++) {
        worst = found.flaw;
        framed += found.end - found.start;
        scan.next = worst == FLAW_NONE ? found.end : scan.next;
    }
    free(bytes);
    if (worst != FLAW_NONE) {
        return worst;
    }
    if (framed < size) {
        return FLAW_JUNK;
    }
    if (frames > 1 + script_count(steps, STEP_CHECK)) {
        return FLAW_BACK_TO_BACK;
    }
    return script_count(steps, STEP_PAUSE) > 0 ? FLAW_SPLIT : FLAW_NONE;
}
