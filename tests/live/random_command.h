// Valid commands with random values, drawn from a dialect's table.
#ifndef OTSCOPE_TESTS_RANDOM_COMMAND_H
#define OTSCOPE_TESTS_RANDOM_COMMAND_H

#include "core/encoder.h"
#include "session/random.h"

static inline uint16_t random_value(const otsc_field *field, uint64_t *seed) {
    uint32_t choices = 0;
    while (field->choices != NULL && field->choices[choices].label != NULL) {
        choices++;
    }
    if (field->kind == OTSC_FIELD_CHOICE || (choices > 0 && random_below(seed, 4) == 0)) {
        return field->choices[random_below(seed, choices)].value;
    }
    if (field->kind == OTSC_FIELD_FLAGS) {
        return (uint16_t)random_below(seed, otsc_field_capacity(field) + 1U);
    }
    return (uint16_t)(field->min + random_below(seed, field->max - field->min + 1U));
}

// Changes one field at a time, and keeps each change that leaves the frame valid.
static inline otsc_frame random_command(const otsc_command *row, uint8_t monitor, uint64_t *seed) {
    otsc_frame frame = otsc_encode_command(row, monitor);
    for (size_t round = 0; round < 3 * (size_t)row->request->field_count; round++) {
        const otsc_field *field = &row->request->fields[round % row->request->field_count];
        if (!otsc_field_is_reserved(field)) {
            otsc_frame changed = frame;
            otsc_field_put(field, &changed, random_value(field, seed));
            if (otsc_layout_fit(row->request, &changed, NULL) == OTSC_FIT_EXACT) {
                frame = changed;
            }
        }
    }
    return frame;
}

static inline const otsc_command *random_row(const otsc_dialect *dialect, uint64_t *seed) {
    return &dialect->commands[random_below(seed, (uint32_t)dialect->command_count)];
}

#endif
