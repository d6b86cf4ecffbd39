// Makes frames from table rows.
#include "core/table/encoder.h"

#include <assert.h>
#include <string.h>

void otsc_encode_defaults(const otsc_layout *layout, otsc_frame *frame) {
    const otsc_field *text = otsc_layout_text(layout);
    frame->size = layout->max_size > 0 && text == NULL ? layout->max_size : layout->size;
    for (size_t i = 0; i < layout->field_count; i++) {
        otsc_field_put(&layout->fields[i], frame, layout->fields[i].usual);
    }
    if (text != NULL && text->notation != OTSC_AS_DATA && text->notation != OTSC_AS_ADDRESS) {
        memset(frame->data + text->offset, '0', otsc_field_size(text, frame));
    }
}

static otsc_frame usual_frame(otsc_direction kind, uint8_t monitor, const otsc_command *row) {
    otsc_frame frame = {.kind = (uint8_t)kind,
                        .framing = (uint8_t)row->framing,
                        .monitor = monitor,
                        .code = row->code};
    otsc_encode_defaults(kind == OTSC_REPLY ? row->report : row->request, &frame);
    return frame;
}

static void put_rest(otsc_frame *frame, size_t offset, const void *bytes, size_t size) {
    frame->size = (uint8_t)(offset + size < OTSC_DATA_MAX ? offset + size : OTSC_DATA_MAX);
    memmove(frame->data + offset, bytes, frame->size - offset);
}

otsc_frame otsc_encode_command(const otsc_command *command, uint8_t monitor) {
    otsc_frame frame = usual_frame(OTSC_COMMAND, monitor, command);
    if (command->has_item) {
        frame.data[0] = command->item;
    }
    return frame;
}

otsc_frame otsc_encode_report(const otsc_command *get, uint8_t monitor) {
    assert(get->op == OTSC_GET);
    otsc_frame frame = usual_frame(OTSC_REPLY, monitor, get);
    if (get->sample != NULL) {
        put_rest(&frame, otsc_layout_text(get->report)->offset, get->sample, strlen(get->sample));
    }
    return frame;
}

otsc_frame otsc_encode_status(uint8_t monitor, uint8_t code, otsc_status status) {
    return (otsc_frame){
        .kind = OTSC_REPLY, .monitor = monitor, .code = code, .size = 1, .data = {(uint8_t)status}};
}

void otsc_encode_sicp_reply(otsc_frame *reply, otsc_framing framing, uint8_t group) {
    if (!otsc_is_sicp(reply) && reply->code == OTSC_STATUS_CODE) {
        const uint8_t refusal =
            reply->data[0] == OTSC_STATUS_CANCELLED ? OTSC_SICP_NACK : OTSC_SICP_NAV;
        reply->data[0] = otsc_is_completion(reply) ? OTSC_SICP_ACK : refusal;
    }
    reply->framing = (uint8_t)framing;
    reply->group = framing == OTSC_FRAMING_SICP ? group : 0;
}

void otsc_trim_optional(const otsc_layout *layout, const bool *given, otsc_frame *frame) {
    if (!otsc_is_sicp(frame) || otsc_layout_text(layout) != NULL) {
        return;
    }
    size_t size = layout->size;
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        const size_t end = field->offset + otsc_field_size(field, frame);
        size = (given[i] || field->omission != OTSC_USUAL_IF_OMITTED) && end > size ? end : size;
    }
    frame->size = otsc_layout_allows_size(layout, size) ? (uint8_t)size : frame->size;
}

void otsc_encode_text(otsc_frame *frame, const char *text) {
    put_rest(frame, 0, text, strlen(text));
}

bool otsc_copy_values(const otsc_layout *from_layout, const otsc_frame *from,
                      const otsc_layout *to_layout, otsc_frame *to) {
    const otsc_frame before = *to;
    for (size_t i = 0; i < from_layout->field_count; i++) {
        const otsc_field *field = &from_layout->fields[i];
        const otsc_field *twin = otsc_layout_find(to_layout, field->key);
        const uint16_t value = otsc_field_get(field, from);
        const size_t size = otsc_field_size(field, from);
        if (twin == NULL || otsc_field_is_reserved(field) || size == 0 ||
            otsc_field_says_nothing(field, value)) {
            continue;
        }
        if (twin->kind != OTSC_FIELD_TEXT) {
            otsc_field_put(twin, to, otsc_value_like(field, value, twin));
        } else if (otsc_layout_allows_size(to_layout, twin->offset + size)) {
            put_rest(to, twin->offset, from->data + field->offset, size);
        }
    }
    for (size_t i = 1; i < to_layout->field_count; i++) {
        const otsc_field *field = &to_layout->fields[i];
        if (field->omission == OTSC_PREVIOUS_IF_OMITTED &&
            otsc_layout_find(from_layout, field->key) == NULL && to->kind == OTSC_COMMAND) {
            otsc_field_put(field, to,
                           otsc_value_like(field - 1, otsc_field_get(field - 1, to), field));
        }
    }
    return !otsc_frame_equal(&before, to);
}
