// A frame's parts and values as tree items, each on its own bytes.
#include "frame_tree.h"

#include "fields.h"
#include "values.h"

#include "core/describe/describe.h"

// One frame under one reading.
typedef struct {
    const otsc_record *record;
    const otsc_reading *reading; // may be NULL
    otsc_spans spans;
    tvbuff_t *tvb; // holds the spans's bytes
    packet_info *pinfo;
} dissection;

static void add_checksum(proto_tree *tree, const dissection *self, const otsc_span *span) {
    uint8_t right = span->wrong ? self->spans.right_checksum : self->spans.bytes[span->offset];
    bool as_sent = otsc_shape_is_in_place(self->record->piece.shape);
    proto_tree_add_checksum(tree, self->tvb, span->offset, hf_otsc[HF_CHECKSUM],
                            hf_otsc[HF_CHECKSUM_STATUS], NULL, self->pinfo, right, ENC_BIG_ENDIAN,
                            as_sent ? PROTO_CHECKSUM_VERIFY : PROTO_CHECKSUM_NO_FLAGS);
}

static void add_part(proto_tree *tree, const dissection *self, const otsc_span *span) {
    int hf = span->kind == OTSC_SPAN_ITEM ? hf_otsc[HF_ITEM] : hf_otsc[span->part];
    proto_item *item = proto_tree_add_item(tree, hf, self->tvb, span->offset, span->size, ENC_NA);
    bool names_command = span->part == OTSC_PART_CODE && self->reading != NULL;
    if (span->wrong || names_command) {
        char buffer[OTSC_TEXT_MAX];
        otsc_text text = otsc_text_over(buffer, sizeof buffer);
        otsc_span_text(&text, self->record, self->reading, &self->spans, span);
        proto_item_append_text(item, span->wrong ? " [%s]" : " (%s)", text.chars);
    }
}

static void add_span(proto_tree *tree, const dissection *self, const otsc_span *span) {
    if (span->kind == OTSC_SPAN_FIELD) {
        values_add(tree, self->tvb, span, self->reading, &self->record->piece.frame);
    } else if (span->kind == OTSC_SPAN_CHECKSUM) {
        add_checksum(tree, self, span);
    } else {
        add_part(tree, self, span);
    }
}

// One of several meanings, with the values that the frame has under it.
static void add_reading(proto_tree *tree, dissection self, const otsc_reading *reading) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_text_dialects(&text, &plugin_catalog, reading->dialects, "or");
    otsc_text_add(&text, ": ");
    otsc_reading_text(&text, reading, &self.record->piece.frame);
    proto_item *item = proto_tree_add_string(tree, hf_otsc[HF_READING], self.tvb, 0, 0, text.chars);
    proto_item_set_generated(item);

    proto_tree *subtree = proto_item_add_subtree(item, ett_otsc[ETT_READING]);
    self.reading = reading;
    otsc_dissect(self.record, reading, &self.spans);
    for (size_t i = 0; i < self.spans.count; i++) {
        const otsc_span *span = &self.spans.items[i];
        if (span->kind == OTSC_SPAN_FIELD || span->kind == OTSC_SPAN_ITEM) {
            add_span(subtree, &self, span);
        }
    }
}

static tvbuff_t *undisguised(const dissection *self, tvbuff_t *tvb) {
    guint size = (guint)self->spans.size;
    const guint8 *bytes = wmem_memdup(self->pinfo->pool, self->spans.bytes, size);
    tvbuff_t *meant = tvb_new_child_real_data(tvb, bytes, size, (gint)size);
    add_new_data_source(self->pinfo, meant, "Frame that was meant");
    return meant;
}

void frame_tree_add(proto_tree *tree, tvbuff_t *tvb, packet_info *pinfo, const otsc_record *record,
                    const otsc_readings *readings) {
    dissection self = {.record = record,
                       .reading = readings->count == 1 ? &readings->items[0] : NULL,
                       .pinfo = pinfo};
    otsc_dissect(record, self.reading, &self.spans);
    self.tvb = otsc_shape_is_in_place(record->piece.shape) ? tvb : undisguised(&self, tvb);

    bool has_checksum = false;
    for (size_t i = 0; i < self.spans.count; i++) {
        add_span(tree, &self, &self.spans.items[i]);
        has_checksum |= self.spans.items[i].kind == OTSC_SPAN_CHECKSUM;
    }
    if (!has_checksum) {
        proto_item_set_generated(proto_tree_add_uint(tree, hf_otsc[HF_CHECKSUM_STATUS], self.tvb, 0,
                                                     0, PROTO_CHECKSUM_E_NOT_PRESENT));
    }
    for (size_t i = 0; readings->count > 1 && i < readings->count; i++) {
        add_reading(tree, self, &readings->items[i]);
    }
}
