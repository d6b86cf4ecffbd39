// A case as a flat list of steps.
#include "device/script/script.h"

#include "base/memory.h"

#include <stdlib.h>

void script_add(script *self, step_kind kind, uint16_t value) {
    if (self->count == self->capacity) {
        self->capacity = self->capacity * 2 + 64;
        self->steps = must_resize(self->steps, self->capacity, sizeof *self->steps);
    }
    self->steps[self->count++] = (step){(uint8_t)kind, value};
}

void script_add_bytes(script *self, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        script_add(self, STEP_BYTE, bytes[i]);
    }
}

void script_add_frame(script *self, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(frame, bytes);
    script_add_bytes(self, bytes, size);
}

void script_add_steps(script *self, const script *other, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        script_add(self, (step_kind)other->steps[i].kind, other->steps[i].value);
    }
}

script script_copy(const script *other) {
    script copy = {0};
    script_add_steps(&copy, other, 0, other->count);
    return copy;
}

script script_repeated(const script *steps, size_t times) {
    script all = script_copy(steps);
    while (--times > 0) {
        script_add(&all, STEP_CHECK, 0);
        script_add_steps(&all, steps, 0, steps->count);
    }
    return all;
}

void script_free(script *self) {
    free(self->steps);
    *self = (script){0};
}

size_t script_write_end(const script *self, size_t first) {
    while (first < self->count && self->steps[first].kind == STEP_BYTE) {
        first++;
    }
    return first;
}

uint8_t *script_bytes(const script *self, size_t first, size_t end, size_t *size) {
    uint8_t *bytes = must_allocate(end - first, 1);
    *size = 0;
    for (size_t i = first; i < end; i++) {
        if (self->steps[i].kind == STEP_BYTE) {
            bytes[(*size)++] = (uint8_t)self->steps[i].value;
        }
    }
    return bytes;
}

size_t script_count(const script *self, step_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        count += self->steps[i].kind == kind;
    }
    return count;
}

bool script_pauses_over(const script *self, unsigned ms) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->steps[i].kind == STEP_PAUSE && self->steps[i].value > ms) {
            return true;
        }
    }
    return false;
}
