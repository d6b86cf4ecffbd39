// Shows what the history holds for a packet: columns, tree, expert items and taps.
#include "render.h"

#include "analysis.h"
#include "columns.h"
#include "fields.h"
#include "frame_tree.h"
#include "statistics.h"

#include "core/describe/describe.h"

#include <string.h>

// One entry while it is being shown.
typedef struct {
    const entry *item;
    otsc_record record;
    packet_info *pinfo;
    tvbuff_t *tvb; // the record's bytes
    proto_tree *tree;
} view;

static proto_item *add_text(proto_tree *tree, tvbuff_t *tvb, field_id field, const char *text) {
    if (text == NULL) {
        return NULL;
    }
    proto_item *item = proto_tree_add_string(tree, hf_otsc[field], tvb, 0, 0, text);
    proto_item_set_generated(item);
    return item;
}

static proto_item *add_link(proto_tree *tree, tvbuff_t *tvb, field_id field, uint32_t packet) {
    if (packet == 0) {
        return NULL;
    }
    proto_item *item = proto_tree_add_uint(tree, hf_otsc[field], tvb, 0, 0, packet);
    proto_item_set_generated(item);
    return item;
}

static size_t sentence_length(const char *text) {
    const char *stop = strstr(text, ". ");
    return stop != NULL ? (size_t)(stop - text) + 1 : strlen(text);
}

// The tree does not wrap, so each sentence has a line. The expert item counts even without a tree.
static void add_finding(const view *self, otsc_finding finding, const char *text) {
    const otsc_finding_info *about = otsc_finding_about(finding);
    size_t length = sentence_length(text);
    proto_item *item = add_text(self->tree, self->tvb, HF_FINDING, about->id);
    proto_item_set_text(item, "%s: %.*s", about->id, (int)length, text);
    expert_add_info_format(self->pinfo, item, &ei_otsc[finding], "%s", text);
    for (const char *rest = text + length; *rest != '\0'; rest += length) {
        length = sentence_length(++rest);
        const char *sentence = wmem_strndup(self->pinfo->pool, rest, length);
        proto_item_set_text(add_text(self->tree, self->tvb, HF_ADVICE, sentence), "%s", sentence);
    }
    proto_item_set_hidden(add_text(self->tree, self->tvb, HF_FINDING_TEXT, text));
    proto_item_set_hidden(
        add_text(self->tree, self->tvb, HF_SEVERITY, otsc_severity_name(about->severity)));
}

static void add_findings(const view *self, const otsc_record *record) {
    for (otsc_finding finding = 0; record->findings != 0 && finding < OTSC_FINDING_COUNT;
         finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            char buffer[OTSC_TEXT_MAX];
            otsc_text text = otsc_text_over(buffer, sizeof buffer);
            otsc_finding_text(&text, record, finding);
            add_finding(self, finding, text.chars);
        }
    }
}

static void add_mend(const view *self) {
    otsc_frame mend;
    if (self->record.findings == 0 || !otsc_record_mend(&self->record, &mend)) {
        return;
    }
    uint8_t *bytes = wmem_alloc(self->pinfo->pool, OTSC_FRAME_MAX);
    int size = (int)otsc_frame_write(&mend, bytes);
    proto_item *item = proto_tree_add_bytes_with_length(self->tree, hf_otsc[HF_MEND], self->tvb, 0,
                                                        0, bytes, size);
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_text_bytes(&text, bytes, (size_t)size);
    proto_item_set_text(item, "Should have been: %s", text.chars);
    proto_item_set_generated(item);
}

static void add_exchange(const view *self) {
    const entry *item = self->item;
    add_link(self->tree, self->tvb, HF_RESPONSE_IN, item->response_in);
    add_link(self->tree, self->tvb, self->record.is_answer ? HF_REQUEST_IN : HF_REFERS_TO,
             item->refers_to);
    if (item->latency_ns != OTSC_NO_TIME) {
        const nstime_t wait = statistics_latency(item);
        proto_item_set_generated(
            proto_tree_add_time(self->tree, hf_otsc[HF_TIME], self->tvb, 0, 0, &wait));
    }
}

static void add_sources(const view *self) {
    const entry *item = self->item;
    if (item->start == NULL || item->start->packet == item->packet) {
        return;
    }
    for (const segment *each = item->start; each != NULL && each->packet < item->packet;
         each = each->next_in_lane) {
        add_link(self->tree, self->tvb, HF_SEGMENT, each->packet);
    }
    add_link(self->tree, self->tvb, HF_SEGMENT, item->packet);
}

static void add_details(const view *self) {
    const otsc_record *record = &self->record;
    proto_tree *tree = self->tree;
    tvbuff_t *tvb = self->tvb;
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    add_mend(self);
    add_exchange(self);
    if (record->type != OTSC_RECORD_EVENT) {
        proto_item *bytes =
            proto_tree_add_item(tree, hf_otsc[HF_BYTES], tvb, 0, record->piece.size, ENC_NA);
        if (otsc_shape_is_in_place(record->piece.shape)) {
            proto_item_set_hidden(bytes);
        }
    }
    if (record->type == OTSC_RECORD_FRAME) {
        frame_tree_add(tree, tvb, self->pinfo, record, &readings);
    }
    const otsc_dialect *dialect = otsc_record_dialect(record);
    proto_item_set_hidden(add_text(tree, tvb, HF_TYPE, otsc_record_type_name(record->type)));
    add_text(tree, tvb, HF_EVENT, otsc_event_name(record->event));
    add_text(tree, tvb, HF_DIRECTION, otsc_direction_name(record->direction));
    add_text(tree, tvb, HF_OP, otsc_op_name(record->op));
    add_text(tree, tvb, HF_NAME, otsc_readings_name(&readings));
    add_text(tree, tvb, HF_DISPLAY, self->item->address);
    add_text(tree, tvb, HF_DIALECT, dialect != NULL ? dialect->name : NULL);
    add_sources(self);
}

static int start_in(const view *self, const segment *holder) {
    return (int)(holder->limit - holder->size + self->item->end - self->record.piece.size);
}

// Whether the packet has all of the record's bytes, as they are.
static bool lies_in(const view *self, const segment *holder, tvbuff_t *tvb) {
    const otsc_piece *piece = &self->record.piece;
    return self->item->start == holder &&
           tvb_memeql(tvb, start_in(self, holder), piece->bytes, piece->size) == 0;
}

// The record's bytes: in the packet if they all stand there in a row, else as a data source of
// their own.
static tvbuff_t *bytes_of(const view *self, const segment *holder, tvbuff_t *tvb) {
    const otsc_piece *piece = &self->record.piece;
    if (piece->size == 0) {
        return tvb_new_subset_length(tvb, 0, 0);
    }
    if (lies_in(self, holder, tvb)) {
        return tvb_new_subset_length(tvb, start_in(self, holder), piece->size);
    }
    tvbuff_t *whole = tvb_new_child_real_data(tvb, piece->bytes, piece->size, piece->size);
    add_new_data_source(self->pinfo, whole, "Reassembled " PROTOCOL_SHORT_NAME);
    return whole;
}

static void render_entry(const entry *item, const segment *holder, tvbuff_t *tvb,
                         packet_info *pinfo, proto_tree *tree) {
    view self = {.item = item, .record = history_record(item), .pinfo = pinfo};
    otsc_finding_set findings = self.record.findings;
    otsc_record timeout;
    if (item->timeout != NULL) {
        timeout = history_record(item->timeout);
        findings |= timeout.findings;
    }
    bool detailed = proto_field_is_referenced(tree, proto_otsc);
    columns_add_record(pinfo, item, &self.record, findings);
    if (tree == NULL && findings == 0 && lies_in(&self, holder, tvb)) {
        return;
    }
    self.tvb = bytes_of(&self, holder, tvb);
    proto_item *top = proto_tree_add_item(tree, proto_otsc, self.tvb, 0, -1, ENC_NA);
    self.tree = proto_item_add_subtree(top, ett_otsc[ETT_RECORD]);
    if (detailed) {
        proto_item_append_text(top, ", %s", history_summary(item));
        add_text(self.tree, self.tvb, HF_SUMMARY, history_summary(item));
    }
    add_findings(&self, &self.record);
    if (item->timeout != NULL) {
        add_findings(&self, &timeout);
    }
    if (detailed) {
        add_details(&self);
    }
}

// The segment's bytes from `start` on, which are in no record of this packet.
static void render_fragment(const segment *self, uint32_t start, tvbuff_t *tvb, packet_info *pinfo,
                            proto_tree *tree) {
    int offset = (int)(self->limit - self->size + start);
    int size = (int)(self->size - start);
    if (self->continued_in == self->packet || !tvb_bytes_exist(tvb, offset, size)) {
        return;
    }
    columns_add_note(pinfo, "Part of a frame");
    proto_item *top = proto_tree_add_item(tree, proto_otsc, tvb, offset, size, ENC_NA);
    proto_item_append_text(top, ", part of a frame");
    proto_tree *subtree = proto_item_add_subtree(top, ett_otsc[ETT_RECORD]);
    proto_tree_add_item(subtree, hf_otsc[HF_FRAGMENT], tvb, offset, size, ENC_NA);
    add_link(subtree, tvb, HF_REASSEMBLED_IN, self->continued_in);
}

bool render_segment(const segment *self, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    if (self == NULL) {
        return false;
    }
    uint32_t covered = 0;
    for (const entry *item = self->entries; item != NULL; item = item->next) {
        render_entry(item, self, tvb, pinfo, tree);
        covered = MAX(covered, item->end);
        if (PINFO_FD_VISITED(pinfo)) { // the first pass counts a record when it is final
            statistics_count(pinfo, item);
            statistics_count(pinfo, item->timeout);
        }
    }
    if (covered < self->size) {
        render_fragment(self, covered, tvb, pinfo, tree);
    }
    return self->entries != NULL || self->size > 0;
}

void render_hindsight(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    wmem_array_t *notes = analysis_hindsight(pinfo);
    for (guint i = 0; notes != NULL && i < wmem_array_get_count(notes); i++) {
        const hindsight *note = wmem_array_index(notes, i);
        columns_add_hindsight(pinfo, note->packet, note->findings);
        proto_item *item = add_link(tree, tvb, HF_EARLIER_PACKET, note->packet);
        proto_tree *subtree = proto_item_add_subtree(item, ett_otsc[ETT_FINDING]);
        for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
            if (otsc_has_finding(note->findings, finding)) {
                add_text(subtree, tvb, HF_EARLIER_FINDING, otsc_finding_about(finding)->id);
            }
        }
    }
}
