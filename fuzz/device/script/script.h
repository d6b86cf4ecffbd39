// A case as a flat list of steps. Bytes that stand together go out in one write.
#ifndef OTSCOPE_DEVICE_SCRIPT_SCRIPT_H
#define OTSCOPE_DEVICE_SCRIPT_SCRIPT_H

#include "core/frame/frame.h"

enum { SCRIPT_STEPS_MAX = 262144, PAUSE_MS_MAX = 60000 };

typedef enum {
    STEP_BYTE,
    STEP_PAUSE, // `value` milliseconds
    STEP_RECONNECT,
    STEP_CHECK, // a health check; one also follows the last step
} step_kind;

typedef struct {
    uint8_t kind; // a step_kind
    uint16_t value;
} step;

// All zero is empty.
typedef struct {
    step *steps;
    size_t count;
    size_t capacity;
} script;

void script_add(script *self, step_kind kind, uint16_t value);
void script_add_bytes(script *self, const uint8_t *bytes, size_t size);
void script_add_frame(script *self, const otsc_frame *frame);
// Adds the steps of `other` from `first` up to `end`.
void script_add_steps(script *self, const script *other, size_t first, size_t end);
script script_copy(const script *other);
// The steps so many times, with a health check between.
script script_repeated(const script *steps, size_t times);
void script_free(script *self);

// The index of the first step from `first` on that is no byte, or the count.
size_t script_write_end(const script *self, size_t first);
// The bytes among the steps from `first` up to `end`. The caller frees them.
uint8_t *script_bytes(const script *self, size_t first, size_t end, size_t *size);
size_t script_count(const script *self, step_kind kind);
bool script_pauses_over(const script *self, unsigned ms);

#endif
