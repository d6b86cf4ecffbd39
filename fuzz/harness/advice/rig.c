// Wires the simulator to the analyzer, on a clock of its own.
#include "advice/rig.h"

#include "core/describe/describe.h"
#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"

static otsc_display *new_display(void *context, otsc_address *address, uint8_t monitor) {
    rig *self = context;
    (void)address, (void)monitor;
    if (self->display_count == RIG_DISPLAYS_MAX) {
        return NULL;
    }
    return memset(&self->displays[self->display_count++], 0, sizeof self->displays[0]);
}

static void collect(void *context, const otsc_record *record) {
    rig *self = context;
    self->findings |= record->findings;
    self->advice = record->advice.outcome > self->advice.outcome ? record->advice : self->advice;
    otsc_text_bytes(&self->told, record->piece.bytes, record->piece.size);
    otsc_text_char(&self->told, '\n');
    for (otsc_finding finding = 0; record->findings >> finding != 0; finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            otsc_text_format(&self->told, "  %s: ", otsc_finding_about(finding)->id);
            otsc_finding_text(&self->told, record, finding);
            otsc_text_char(&self->told, '\n');
        }
    }
}

rig *rig_start(const sim_config *config) {
    static rig self;
    const otsc_settings settings = {.catalog = config->catalog,
                                    .on_record = collect,
                                    .new_display = new_display,
                                    .context = &self};
    const otsc_link_traits traits = {
        .lane0 = OTSC_COMMAND, .start = OTSC_START_CLEAN, .both_sides = true};
    otsc_analyzer_init(&self.analyzer, &settings);
    self.address = (otsc_address){0};
    otsc_link_init(&self.link, &self.address, &traits);
    self.display_count = 0;
    self.now = OTSC_NS_PER_S;
    self.simulator = sim_new(config);
    self.line = sim_connect(self.simulator, self.now);
    rig_forget(&self);
    return &self;
}

void rig_finish(rig *self) {
    otsc_analyzer_end_link(&self->analyzer, &self->link);
    sim_disconnect(self->line);
    sim_free(self->simulator);
}

void rig_forget(rig *self) {
    self->findings = 0;
    self->advice = (otsc_advice){0};
    self->told = otsc_text_over(self->story, sizeof self->story);
}

void rig_wait(rig *self, int64_t span_ms) {
    self->now += span_ms * OTSC_NS_PER_MS;
    otsc_analyzer_advance(&self->analyzer, (otsc_stamp){.time_ns = self->now});
}

void rig_show(rig *self, uint8_t lane, const uint8_t *bytes, size_t size) {
    rig_wait(self, 30);
    const otsc_chunk chunk = {OTSC_CHUNK_BYTES, lane, {.time_ns = self->now}, bytes, size};
    otsc_analyzer_feed(&self->analyzer, &self->link, &chunk);
}

void rig_show_frame(rig *self, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    rig_show(self, frame->kind == OTSC_REPLY, bytes, otsc_frame_write(frame, bytes));
}

otsc_frame rig_ask(rig *self, const otsc_frame *command) {
    uint8_t bytes[SIM_WRITE_MAX];
    sim_receive(self->line, bytes, otsc_frame_write(command, bytes), self->now);
    const size_t size = sim_transmit(self->line, self->now, bytes);
    otsc_piece reply = {0};
    if (size > 0 && otsc_is_sicp(command)) {
        otsc_sicp_read((otsc_sicp_start){bytes, size, size}, &reply);
        (void)otsc_sicp_recast(&reply.frame, command->framing);
        reply.frame.kind = OTSC_REPLY;
    } else if (size > 0) {
        otsc_read_frame(bytes, size - 1, &reply);
    }
    return reply.frame;
}

otsc_frame rig_exchange(rig *self, const otsc_frame *command) {
    rig_show_frame(self, command);
    const otsc_frame reply = rig_ask(self, command);
    if (reply.kind == OTSC_REPLY) {
        rig_show_frame(self, &reply);
    }
    return reply;
}
