// Firmware bugs to plant in the simulator.
#include "sim/bugs.h"

#include "core/table/decoder.h"
#include "core/table/encoder.h"
#include "sim/firmware.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    OUTAGE_MS = 5000,
    OUTAGE_MS_MAX = 86400000,
    BUFFERS = 8,
    PAYLOAD_BUFFER = 16,
    ERROR_SLOTS = 5
};

static const sim_misbehaviour BUGS[SIM_BUG_COUNT] = {
    [BUG_HANGS_ON_OVERSIZE] = {"hangs-on-oversize", "Hangs on a Length above 39", OUTAGE_MS},
    [BUG_HANGS_ON_ZERO_LENGTH] = {"hangs-on-zero-length", "Hangs on a Length of 0", OUTAGE_MS},
    [BUG_HANGS_ON_RECONNECT] = {"hangs-on-reconnect",
                                "Hangs on a new connection if the last one ended in mid-frame",
                                OUTAGE_MS},
    [BUG_LEAKS_ON_CHECKSUM] = {"leaks-on-checksum", "Hangs on every eighth wrong checksum",
                               OUTAGE_MS},
    [BUG_RESTARTS_ON_EMPTY_PAYLOAD] = {"restarts-on-empty-payload",
                                       "Restarts on a command that needs data and has none",
                                       OUTAGE_MS},
    [BUG_RESTARTS_ON_LONG_PAYLOAD] = {"restarts-on-long-payload",
                                      "Restarts on more than 16 data bytes", OUTAGE_MS},
    [BUG_NEVER_RESYNCS] = {"never-resyncs",
                           "After junk or a truncated frame, refuses all else on that connection",
                           OUTAGE_MS},
    [BUG_IGNORES_CHECKSUM] = {"ignores-checksum", "Carries out a command whose checksum is wrong",
                              0},
    [BUG_IGNORES_LENGTH] = {"ignores-length", "Carries out a command whose Length is wrong", 0},
    [BUG_IGNORES_RANGE] = {"ignores-range", "Acknowledges a Set whose value is out of range", 0},
    [BUG_ANSWERS_ANY_ID] = {"answers-any-id", "Takes every monitor id for its own", 0},
    [BUG_GARBLES_BACK_TO_BACK] = {"garbles-back-to-back",
                                  "Damages its reply to a command that came right behind another",
                                  0},
    [BUG_DROPS_SPLIT_FRAMES] = {"drops-split-frames", "Ignores a frame that arrives in pieces", 0},
    [BUG_CORRUPTS_ON_OVERSIZE] = {"corrupts-on-oversize",
                                  "Sets the volume to 0 on a Length above 39", 0},
    [BUG_CORRUPTS_ON_CHECKSUM] = {"corrupts-on-checksum",
                                  "Changes the input on every fifth wrong checksum", 0},
};

const sim_misbehaviour *sim_bug_about(sim_bug bug) { return &BUGS[bug]; }

static bool read_outage(sim_bugs *bugs, sim_bug bug, const char *digits, port_error *error) {
    char *end = NULL;
    const unsigned long ms = strtoul(digits, &end, 10);
    if (BUGS[bug].usual_ms == 0) {
        return port_fail(error, EINVAL, "the bug %s takes no time", BUGS[bug].name);
    }
    if (!isdigit((unsigned char)digits[0]) || *end != '\0' || ms > OUTAGE_MS_MAX) {
        return port_fail(error, EINVAL, "%s takes milliseconds up to %d, or 0 for ever; not '%s'",
                         BUGS[bug].name, OUTAGE_MS_MAX, digits);
    }
    bugs->ms[bug] = (uint32_t)ms;
    return true;
}

bool sim_bugs_parse(sim_bugs *bugs, const char *text, port_error *error) {
    const size_t length = strcspn(text, "=");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    const sim_bug bug = (sim_bug)sim_find_misbehaviour(BUGS, SIM_BUG_COUNT, "bug", name, error);
    if (bug == SIM_BUG_COUNT) {
        return false;
    }
    bugs->planted[bug] = true;
    bugs->ms[bug] = BUGS[bug].usual_ms;
    return text[length] == '\0' || read_outage(bugs, bug, text + length + 1, error);
}

// One for the whole simulator, and one for each line.
typedef struct {
    size_t place;         // of the next byte in its frame; 0 between frames
    size_t end;           // of that frame, by its Length
    int64_t frame_began;  // of the line
    int64_t last_command; // when it came
    int64_t stuck_until;  // with `stuck`
    bool stuck;
    bool has_command;
    bool crowded;          // this command came at the same moment as the last
    bool mid_frame;        // of the simulator: where the last byte on any line left it
    unsigned buffers_lost; // of the simulator
    unsigned errors;       // likewise
} memory;

static bool has(const sim_moment *at, sim_bug bug) {
    return ((const sim_bugs *)at->config->firmware_settings)->planted[bug];
}

static int64_t outage_end(const sim_moment *at, sim_bug bug) {
    const uint32_t ms = ((const sim_bugs *)at->config->firmware_settings)->ms[bug];
    return ms == 0 ? OTSC_NEVER : at->now + ms * OTSC_NS_PER_MS;
}

static bool hangs(const sim_moment *at, sim_bug bug, bool provoked) {
    if (!provoked || !has(at, bug)) {
        return false;
    }
    *(memory *)at->state = (memory){0};
    *(memory *)at->line_state = (memory){0};
    sim_hang(at, outage_end(at, bug));
    return true;
}

static bool restarts(const sim_moment *at, sim_bug bug, bool provoked) {
    if (provoked && has(at, bug)) {
        sim_restart(at, outage_end(at, bug) - at->now);
    }
    return provoked && has(at, bug);
}

static void on_connect(const sim_moment *at) {
    hangs(at, BUG_HANGS_ON_RECONNECT, ((const memory *)at->state)->mid_frame);
}

static bool on_byte(const sim_moment *at, uint8_t byte) {
    memory *line = at->line_state;
    if (byte == OTSC_COMMAND_HEADER && line->place + 1 != line->end) {
        line->place = 0;
        line->end = OTSC_FRAME_MAX;
        line->frame_began = at->now;
    }
    const bool is_length = line->place == OTSC_PART_LENGTH;
    line->end = is_length ? OTSC_PART_CONTROL + (size_t)byte : line->end;
    if (++line->place >= line->end) {
        line->place = line->end = 0;
    }
    ((memory *)at->state)->mid_frame = line->place > 0;
    if (is_length && byte > OTSC_LENGTH_MAX && has(at, BUG_CORRUPTS_ON_OVERSIZE)) {
        sim_overwrite(at, OTSC_TOPIC_VOLUME, 0);
    }
    return !hangs(at, BUG_HANGS_ON_OVERSIZE, is_length && byte > OTSC_LENGTH_MAX) &&
           !hangs(at, BUG_HANGS_ON_ZERO_LENGTH, is_length && byte == 0);
}

static otsc_reading reading_of(const sim_moment *at, const otsc_frame *command) {
    return otsc_decode(at->config->catalog, at->config->dialect, command, NULL);
}

static void lose_step(const sim_moment *at, otsc_piece *piece) {
    memory *line = at->line_state;
    line->stuck = line->stuck && at->now < line->stuck_until;
    if (!line->stuck && (piece->shape == OTSC_SHAPE_JUNK || piece->shape == OTSC_SHAPE_TRUNCATED)) {
        line->stuck = true;
        line->stuck_until = outage_end(at, BUG_NEVER_RESYNCS);
    }
    if (line->stuck && piece->shape == OTSC_SHAPE_GOOD) {
        piece->shape = OTSC_SHAPE_BAD_CHECKSUM;
    }
}

static bool survives_command(const sim_moment *at, const otsc_frame *command) {
    memory *line = at->line_state;
    line->crowded = line->has_command && line->last_command == at->now;
    line->has_command = true;
    line->last_command = at->now;
    const bool lacks_data =
        command->size == 0 && reading_of(at, command).fit == OTSC_FIT_WRONG_SIZE;
    return !restarts(at, BUG_RESTARTS_ON_EMPTY_PAYLOAD, lacks_data) &&
           !restarts(at, BUG_RESTARTS_ON_LONG_PAYLOAD, command->size > PAYLOAD_BUFFER) &&
           !(has(at, BUG_DROPS_SPLIT_FRAMES) && line->frame_began != at->now);
}

static bool on_piece(const sim_moment *at, otsc_piece *piece) {
    memory *whole = at->state;
    const bool bad_checksum = piece->shape == OTSC_SHAPE_BAD_CHECKSUM;
    if (hangs(at, BUG_LEAKS_ON_CHECKSUM, bad_checksum && ++whole->buffers_lost == BUFFERS)) {
        return false;
    }
    if (bad_checksum && has(at, BUG_CORRUPTS_ON_CHECKSUM) && ++whole->errors % ERROR_SLOTS == 0) {
        sim_advance(at, OTSC_TOPIC_INPUT, 1);
    }
    if ((bad_checksum && has(at, BUG_IGNORES_CHECKSUM)) ||
        (piece->shape == OTSC_SHAPE_BAD_LENGTH && has(at, BUG_IGNORES_LENGTH))) {
        piece->shape = OTSC_SHAPE_GOOD;
    }
    if (has(at, BUG_ANSWERS_ANY_ID)) {
        piece->frame.monitor = at->config->monitors[0];
    }
    if (has(at, BUG_NEVER_RESYNCS)) {
        lose_step(at, piece);
    }
    return piece->shape != OTSC_SHAPE_GOOD || survives_command(at, &piece->frame);
}

static void on_reply(const sim_moment *at, const otsc_frame *command, sim_reply *reply) {
    const otsc_reading reading = reading_of(at, command);
    if (has(at, BUG_IGNORES_RANGE) && reading.op == OTSC_SET &&
        reading.fit == OTSC_FIT_WRONG_VALUE) {
        const otsc_frame completed =
            otsc_encode_status(command->monitor, OTSC_STATUS_CODE, OTSC_STATUS_COMPLETED);
        reply->size = otsc_frame_write(&completed, reply->bytes);
    }
    if (has(at, BUG_GARBLES_BACK_TO_BACK) && ((const memory *)at->line_state)->crowded &&
        reply->size > 0) {
        reply->bytes[reply->size - 1] ^= 0x55U;
    }
}

void sim_bugs_plant(const sim_bugs *bugs, sim_config *config) {
    static const sim_firmware BUGGY = {.state_size = sizeof(memory),
                                       .on_connect = on_connect,
                                       .on_byte = on_byte,
                                       .on_piece = on_piece,
                                       .on_reply = on_reply};
    if (memchr(bugs->planted, true, sizeof bugs->planted) != NULL) {
        config->firmware = &BUGGY;
        config->firmware_settings = bugs;
    }
}
