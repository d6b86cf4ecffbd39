// The simulator, on any bytes in any dialect. The first byte of the input picks the dialect, the
// status style and the size of the chunks.
//
// - A sound one says only whole, valid replies of its own dialect, under its own ids.
// - How the bytes are split does not change what it says.
// - Whatever came before, it answers the next command.
// - With every fault on, one seed gives one output, and it falls silent in the end.
#include "harness.h"

#include "sim/sim.h"
#include "support/mutator.h"
#include "support/samples.h"

#include <string.h>

USE_MUTATOR(mutate_frames)

static const uint8_t monitors[] = {1, 2, UINT8_MAX};

typedef struct {
    const sim_config *config;
    bool is_sound;
    sim_line *line;
    int64_t now;
    uint64_t digest;
    size_t writes;
} run;

static void check_reply(const sim_config *config, const uint8_t *bytes, size_t size) {
    otsc_frame reply = {.kind = OTSC_REPLY, .monitor = bytes[OTSC_PART_MONITOR]};
    if (config->catalog->dialects[config->dialect]->framing != OTSC_FRAMING_A6) {
        const bool has_group = bytes[2] == 1; // its group, and no code
        reply.framing = has_group ? OTSC_FRAMING_SICP : OTSC_FRAMING_SICP_NO_GROUP;
        reply.group = has_group;
    }
    const size_t data = otsc_data_offset(&reply);
    REQUIRE(size > data + 1 && size <= data + OTSC_DATA_MAX + 1);
    reply.code = bytes[data - 1];
    reply.size = (uint8_t)(size - data - 1);
    memcpy(reply.data, bytes + data, reply.size);
    uint8_t rewritten[OTSC_FRAME_MAX];
    REQUIRE(otsc_frame_write(&reply, rewritten) == size && memcmp(rewritten, bytes, size) == 0);
    REQUIRE(memchr(monitors, reply.monitor, sizeof monitors) != NULL);
    REQUIRE(otsc_fits(otsc_decode(config->catalog, config->dialect, &reply, NULL).fit));
}

static void drain(run *self) {
    uint8_t bytes[SIM_WRITE_MAX];
    for (size_t size; (size = sim_transmit(self->line, self->now, bytes)) > 0; self->writes++) {
        if (self->is_sound) {
            check_reply(self->config, bytes, size);
        }
        for (size_t i = 0; i < size; i++) {
            self->digest = self->digest * 1099511628211U + bytes[i] + 1;
        }
    }
    sim_take_hang_up(self->line);
}

static void wait_for_silence(run *self) {
    for (int64_t due; (due = sim_deadline(self->line)) != OTSC_NEVER;) {
        self->now = due > self->now ? due : self->now;
        drain(self);
    }
}

static void check_it_still_answers(run *self) {
    const otsc_dialect *dialect = self->config->catalog->dialects[self->config->dialect];
    const otsc_frame probe = otsc_encode_command(&dialect->commands[0], monitors[0]);
    uint8_t bytes[OTSC_FRAME_MAX];
    self->writes = 0;
    sim_receive(self->line, bytes, otsc_frame_write(&probe, bytes), self->now);
    drain(self);
    REQUIRE(self->writes == 1);
}

static uint64_t play(const sim_config *config, bool is_sound, fuzz_input input, size_t chunk) {
    sim *displays = sim_new(config);
    run self = {config, is_sound, .line = sim_connect(displays, 0)};
    while (input.size > 0) {
        const fuzz_input next = take_bytes(&input, chunk);
        sim_receive(self.line, next.data, next.size, self.now);
        drain(&self);
    }
    wait_for_silence(&self);
    if (is_sound) {
        check_it_still_answers(&self);
    }
    sim_disconnect(self.line);
    sim_free(displays);
    return self.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const otsc_catalog *catalog = sample_catalog();
    fuzz_input input = {data, size};
    const uint8_t choice = take_byte(&input);
    const size_t chunk = 1 + (size_t)(choice >> 4);
    sim_config config = {catalog,        choice % catalog->count,
                         monitors,       sizeof monitors,
                         .seed = choice, .plain_status = (choice & 8) != 0};
    REQUIRE(play(&config, true, input, chunk) == play(&config, true, input, 4096));
    for (size_t fault = 0; fault < SIM_FAULT_COUNT; fault++) {
        config.faults.percent[fault] = 30;
        config.faults.ms[fault] = sim_fault_about((sim_fault)fault)->usual_ms;
    }
    const uint64_t first = play(&config, false, input, chunk);
    REQUIRE(first == play(&config, false, input, chunk));
    return 0;
}
