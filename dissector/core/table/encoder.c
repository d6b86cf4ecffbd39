// Makes frames from table rows.
#include "core/table/encoder.h"

#include <assert.h>
#include <string.h>

static otsc_frame usual_frame(otsc_direction kind, uint8_t monitor, uint8_t code,
                              const otsc_layout *layout) {
    otsc_frame frame = {.kind = (uint8_t)kind, .monitor = monitor, .code = code};
    frame.size = layout->size;
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (field->kind == OTSC_FIELD_TEXT || field->offset >= frame.size) {
            frame.size = layout->max_size > 0 ? layout->max_size : layout->size;
        }
        otsc_field_put(field, &frame, field->usual);
    }
    return frame;
}

otsc_frame otsc_encode_command(const otsc_command *command, uint8_t monitor) {
    otsc_frame frame = usual_frame(OTSC_COMMAND, monitor, command->code, command->request);
    if (command->has_item) {
        frame.data[0] = command->item;
    }
    return frame;
}

otsc_frame otsc_encode_report(const otsc_command *get, uint8_t monitor) {
    assert(get->op == OTSC_GET);
    otsc_frame frame = usual_frame(OTSC_REPLY, monitor, get->code, get->report);
    if (get->sample != NULL) {
        otsc_encode_text(&frame, get->sample);
    }
    return frame;
}

otsc_frame otsc_encode_status(uint8_t monitor, uint8_t code, otsc_status status) {
    return (otsc_frame){
        .kind = OTSC_REPLY, .monitor = monitor, .code = code, .size = 1, .data = {(uint8_t)status}};
}

void otsc_encode_text(otsc_frame *frame, const char *text) {
    const size_t length = strlen(text);
    frame->size = (uint8_t)(length < OTSC_DATA_MAX ? length : OTSC_DATA_MAX);
    memcpy(frame->data, text, frame->size);
}

bool otsc_copy_values(const otsc_layout *from_layout, const otsc_frame *from,
                      const otsc_layout *to_layout, otsc_frame *to) {
    const otsc_frame before = *to;
    for (size_t i = 0; i < from_layout->field_count; i++) {
        const otsc_field *field = &from_layout->fields[i];
        const otsc_field *twin = otsc_layout_find(to_layout, field->key);
        const uint16_t value = otsc_field_get(field, from);
        if (twin != NULL && !otsc_field_is_reserved(field) && otsc_field_size(field, from) > 0 &&
            !otsc_field_says_nothing(field, value)) {
            otsc_field_put(twin, to, value);
        }
    }
    return !otsc_frame_equal(&before, to);
}
