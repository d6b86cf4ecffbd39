// The seam through which a planted bug changes how the simulated displays behave.
#ifndef OTSCOPE_SIM_FIRMWARE_H
#define OTSCOPE_SIM_FIRMWARE_H

#include "core/frame/piece.h"
#include "sim/config.h"

// What a hook works on.
typedef struct {
    sim_line *line;
    const sim_config *config;
    void *state; // `state_size` bytes for the whole simulator, zeroed at first and by a restart
    void *line_state; // as many for this line, likewise
    int64_t now;
} sim_moment;

typedef struct {
    uint8_t bytes[SIM_WRITE_MAX];
    size_t size; // 0 is silence
    int64_t delay_ns;
} sim_reply;

// Any hook may be NULL. None is called while the displays hang.
typedef struct sim_firmware {
    size_t state_size;
    void (*on_connect)(const sim_moment *at);
    // Each byte, before the working receiver. False keeps it from that.
    bool (*on_byte)(const sim_moment *at, uint8_t byte);
    // Each piece that the working receiver cuts, for any monitor id. It may change the piece: one
    // of OTSC_SHAPE_GOOD is obeyed. False drops it.
    bool (*on_piece)(const sim_moment *at, otsc_piece *piece);
    // Each reply, before the faults are applied to it. It may change the reply.
    void (*on_reply)(const sim_moment *at, const otsc_frame *command, sim_reply *reply);
} sim_firmware;

// For hooks to call.

// Carries out and answers a command as if it had arrived whole. on_piece does not see it.
void sim_obey(const sim_moment *at, const otsc_frame *command);
// Overwrites the first value of each display's setting on this topic, or moves it on by `steps`.
void sim_overwrite(const sim_moment *at, otsc_topic topic, uint16_t value);
void sim_advance(const sim_moment *at, otsc_topic topic, unsigned steps);
// Sends bytes as they are, up to SIM_WRITE_MAX of them.
void sim_say(const sim_moment *at, const uint8_t *bytes, size_t size);
// Every line is deaf until then, which may be OTSC_NEVER. Connections stay up.
void sim_hang(const sim_moment *at, int64_t until);
// Hangs up every line, is deaf and unreachable for a while, and returns with factory settings.
void sim_restart(const sim_moment *at, int64_t down_ns);

#endif
