// Puts a reply on the line, with the faults that the user asked for.
#include "base/memory.h"
#include "base/random.h"
#include "core/frame/sicp.h"
#include "sim/machine.h"
#include "sim/sim.h"

enum { NOISE_MAX = 6 };

void line_queue(sim_line *line, const uint8_t *bytes, size_t size, int64_t due,
                int64_t byte_gap_ns) {
    if (size == 0 || line->backlog == SIM_BACKLOG_MAX) {
        return;
    }
    size = size < SIM_WRITE_MAX ? size : SIM_WRITE_MAX;
    queued_write *added = must_allocate(1, sizeof *added + size);
    added->due = due;
    added->byte_gap_ns = byte_gap_ns;
    added->size = size;
    memcpy(added->bytes, bytes, size);
    *(line->first == NULL ? &line->first : &line->last->next) = added;
    line->last = added;
    line->backlog++;
}

bool fault_strikes(sim *self, sim_fault fault) {
    const uint8_t percent = self->config.faults.percent[fault];
    return percent > 0 && random_below(&self->random, 100) < percent;
}

int64_t fault_ns(const sim *self, sim_fault fault) {
    return self->config.faults.ms[fault] * OTSC_NS_PER_MS;
}

static size_t draw_below(sim *self, size_t bound) {
    return random_below(&self->random, (uint32_t)bound);
}

static void add_delays(sim *self, sim_reply *reply) {
    if (fault_strikes(self, SIM_FAULT_DELAY)) {
        reply->delay_ns += fault_ns(self, SIM_FAULT_DELAY);
    }
    if (fault_strikes(self, SIM_FAULT_JITTER)) {
        const size_t ms = draw_below(self, (size_t)self->config.faults.ms[SIM_FAULT_JITTER] + 1);
        reply->delay_ns += (int64_t)ms * OTSC_NS_PER_MS;
    }
}

static void damage(sim *self, sim_reply *reply, size_t data) {
    if (reply->size > data && fault_strikes(self, SIM_FAULT_CORRUPT)) {
        const size_t place = data + draw_below(self, reply->size - data);
        reply->bytes[place] ^= (uint8_t)(1U << draw_below(self, 8));
    }
    if (reply->size > data && fault_strikes(self, SIM_FAULT_TRUNCATE)) {
        reply->size = data + draw_below(self, reply->size - data);
    }
}

static void send_noise(sim_line *line, int64_t due) {
    uint8_t noise[NOISE_MAX];
    const size_t size = 1 + draw_below(line->owner, NOISE_MAX);
    for (size_t i = 0; i < size; i++) {
        noise[i] = (uint8_t)random_next(&line->owner->random);
    }
    line_queue(line, noise, size, due, -1);
}

void deliver(const sim_moment *at, const otsc_frame *command, otsc_frame reply) {
    sim_line *line = at->line;
    sim *self = line->owner;
    if (fault_strikes(self, SIM_FAULT_WRONG_ID)) {
        reply.monitor = (uint8_t)(reply.monitor % UINT8_MAX + 1);
    }
    if (otsc_is_sicp(command)) {
        otsc_encode_sicp_reply(&reply, command->framing, OTSC_SICP_FACTORY_GROUP);
    }
    sim_reply out = {0};
    out.size = otsc_frame_write(&reply, out.bytes);
    if (self->config.firmware != NULL && self->config.firmware->on_reply != NULL) {
        self->config.firmware->on_reply(at, command, &out);
    }
    if (fault_strikes(self, SIM_FAULT_CLOSE)) {
        line->hangs_up = true;
    }
    if (out.size == 0 || fault_strikes(self, SIM_FAULT_DROP)) {
        return;
    }
    add_delays(self, &out);
    damage(self, &out, otsc_data_offset(&reply));
    const int64_t due = at->now + out.delay_ns;
    if (fault_strikes(self, SIM_FAULT_NOISE)) {
        send_noise(line, due);
    }
    const int64_t gap = fault_strikes(self, SIM_FAULT_SPLIT) ? fault_ns(self, SIM_FAULT_SPLIT) : -1;
    line_queue(line, out.bytes, out.size, due, gap);
    if (fault_strikes(self, SIM_FAULT_DUPLICATE)) {
        line_queue(line, out.bytes, out.size, due, gap);
    }
}
