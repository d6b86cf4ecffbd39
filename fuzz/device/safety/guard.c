// Checks the bytes that go on the wire, as one stream, against every way to misread them.
#include "device/safety/guard.h"

#include <string.h>

// The byte `distance` places before the next one.
static uint8_t before(const guard *self, size_t distance) { return self->recent[distance - 1]; }

// Whether a frame of this kind may have begun `distance` bytes ago. No display should obey a
// reply's header, but one might. The display's own id is no header, or it could not be addressed.
static bool began(const guard *self, otsc_direction kind, size_t distance) {
    if (otsc_header_kind(before(self, distance)) != kind) {
        return false;
    }
    return kind == OTSC_COMMAND || before(self, distance) != self->rules->monitor ||
           otsc_header_kind(before(self, distance + 1)) != OTSC_COMMAND;
}

static bool admit_byte(guard *self, uint8_t byte, otsc_text *why) {
    const size_t reply_reach = otsc_part_offset(OTSC_REPLY, OTSC_PART_CODE);
    if (byte == OTSC_BROADCAST && (began(self, OTSC_COMMAND, OTSC_PART_MONITOR) ||
                                   began(self, OTSC_REPLY, OTSC_PART_MONITOR))) {
        otsc_text_format(why, "%X %X, the start of a broadcast", before(self, 1), byte);
        return false;
    }
    const uint8_t monitor = before(self, GUARD_REACH - OTSC_PART_MONITOR);
    if (began(self, OTSC_COMMAND, GUARD_REACH) && !policy_permits(self->rules, monitor, byte)) {
        policy_explain(self->rules, monitor, byte, why);
        return false;
    }
    if (began(self, OTSC_REPLY, reply_reach) && self->rules->sets[byte] != 0) {
        otsc_text_format(why, "the code of a Set, %X, after a reply's header", byte);
        return false;
    }
    memmove(self->recent + 1, self->recent, GUARD_REACH - 1);
    self->recent[0] = byte;
    return true;
}

bool guard_admit(guard *self, const uint8_t *bytes, size_t size, otsc_text *why) {
    char none[1];
    otsc_text unheard = otsc_text_over(none, sizeof none);
    guard ahead = *self;
    for (size_t i = 0; i < size; i++) {
        if (!admit_byte(&ahead, bytes[i], why != NULL ? why : &unheard)) {
            return false;
        }
    }
    *self = ahead;
    return true;
}

size_t guard_open_bytes(const guard *self) {
    size_t open = 0;
    for (otsc_direction kind = OTSC_COMMAND; kind <= OTSC_REPLY; kind++) {
        const size_t reach = otsc_part_offset(kind, OTSC_PART_CODE);
        for (size_t distance = 1; distance <= reach; distance++) {
            if (began(self, kind, distance) && reach + 1 - distance > open) {
                open = reach + 1 - distance;
            }
        }
    }
    return open;
}

static bool add_filler(guard *self, script *sealed, otsc_text *why) {
    while (guard_open_bytes(self) > 0) {
        if (!guard_admit(self, &self->rules->filler, 1, why)) {
            return false;
        }
        script_add(sealed, STEP_BYTE, self->rules->filler);
    }
    return true;
}

bool guard_seal(const policy *rules, script *steps, size_t *culprit, otsc_text *why) {
    guard stream = {.rules = rules};
    script sealed = {0};
    bool safe = true;
    for (size_t i = 0; safe && i < steps->count; i++) {
        const step next = steps->steps[i];
        const uint8_t byte = (uint8_t)next.value;
        if (next.kind == STEP_BYTE) {
            safe = guard_admit(&stream, &byte, 1, why);
        } else if (next.kind == STEP_CHECK) {
            safe = add_filler(&stream, &sealed, why);
        }
        script_add(&sealed, (step_kind)next.kind, next.value);
        if (culprit != NULL) {
            *culprit = i;
        }
    }
    if (!safe || !add_filler(&stream, &sealed, why)) {
        script_free(&sealed);
        return false;
    }
    script_free(steps);
    *steps = sealed;
    return true;
}

bool guard_passes_frame(const policy *rules, const otsc_frame *frame) {
    script steps = {0};
    script_add_frame(&steps, frame);
    const bool safe = guard_seal(rules, &steps, NULL, NULL);
    script_free(&steps);
    return safe;
}
