// The demo's story: a driver for one family of displays, and an installation that has two.
//
// Monitor 1 is what the driver was written for. Monitor 2 is of another family, and refuses its
// input and volume commands. There is no monitor 3. The driver also has two slips of its own.
#include "sim/demo/story.h"

#include "core/table/compose.h"

#include <string.h>

static const char DRIVER[] = "iiyama";

const story_display STORY_CAST[STORY_DISPLAYS] = {
    {1, DRIVER, "delay=18,jitter=12"},
    {2, "qx", "delay=35,jitter=25"},
};

typedef enum {
    SLIP_NONE,
    SLIP_MONITOR_1_CHECKSUM, // the frame for monitor 1 was copied, and only its id changed
    SLIP_AS_TEXT,            // the hex digits were typed into a string
} slip;

enum { WORDS_MAX = 4, BRISK = 60, NEXT = 350, LATER = 1400, OPENING_STEPS = 4 };

static const struct {
    uint16_t pause_ms;
    uint8_t monitor;
    slip mistake;
    const char *words[WORDS_MAX];
    const char *dialect; // NULL for the driver's
} STEPS[] = {
    {BRISK, 1, SLIP_NONE, {"get", "model"}, NULL},
    {BRISK, 2, SLIP_NONE, {"get", "model"}, "qx"},
    {BRISK, 1, SLIP_NONE, {"get", "power"}, NULL},
    {BRISK, 2, SLIP_NONE, {"get", "power"}, NULL},

    {BRISK, 1, SLIP_NONE, {"set", "volume", "35", "35"}, NULL},
    {BRISK, 2, SLIP_NONE, {"get", "volume"}, NULL},
    {BRISK, 2, SLIP_NONE, {"get", "input-source"}, NULL},
    {NEXT, 2, SLIP_MONITOR_1_CHECKSUM, {"set", "power", "on"}, NULL},
    {NEXT, 1, SLIP_NONE, {"set", "input-source", "hdmi-1"}, NULL},
    {NEXT, 1, SLIP_NONE, {"get", "input-source"}, NULL},
    {NEXT, 2, SLIP_NONE, {"set", "input-source", "hdmi-1"}, NULL},
    {NEXT, 2, SLIP_NONE, {"set", "volume", "35", "35"}, NULL},
    {LATER, 1, SLIP_NONE, {"get", "video"}, NULL},
    {NEXT, 1, SLIP_NONE, {"get", "operating-hours"}, NULL},
    {LATER, 3, SLIP_NONE, {"get", "power"}, NULL},
    {LATER, 1, SLIP_NONE, {"set", "volume", "60", "60"}, NULL},
    {NEXT, 1, SLIP_NONE, {"get", "volume"}, NULL},
    {LATER, 1, SLIP_NONE, {"set", "input-source", "displayport-1"}, NULL},
    {NEXT, 1, SLIP_NONE, {"get", "input-source"}, NULL},
    {LATER, 1, SLIP_AS_TEXT, {"get", "power"}, NULL},
    {LATER, 1, SLIP_NONE, {"get", "power"}, NULL},
    {NEXT, 2, SLIP_NONE, {"get", "power"}, NULL},
    {LATER, 1, SLIP_NONE, {"get", "schedule", "1"}, NULL},
    {LATER, 1, SLIP_NONE, {"get", "firmware"}, NULL},
};

size_t story_length(void) { return sizeof STEPS / sizeof *STEPS; }

static void write_with_slip(otsc_frame frame, slip mistake, story_step *step) {
    uint8_t right[OTSC_FRAME_MAX];
    step->size = otsc_frame_write(&frame, right);
    memcpy(step->bytes, right, step->size);
    if (mistake == SLIP_MONITOR_1_CHECKSUM) {
        frame.monitor = 1;
        otsc_frame_write(&frame, right);
        step->bytes[step->size - 1] = right[step->size - 1];
    } else if (mistake == SLIP_AS_TEXT) {
        otsc_text text = otsc_text_over((char *)step->bytes, sizeof step->bytes);
        otsc_text_bytes(&text, right, step->size);
        step->size = text.length;
    }
}

bool story_step_at(const otsc_catalog *catalog, size_t index, story_step *step, otsc_text *why) {
    const bool first_time = index < story_length();
    if (!first_time) {
        index = OPENING_STEPS + (index - OPENING_STEPS) % (story_length() - OPENING_STEPS);
    }
    const char *const *words = STEPS[index].words;
    size_t count = 0;
    while (count < WORDS_MAX && words[count] != NULL) {
        count++;
    }
    const char *dialect = STEPS[index].dialect != NULL ? STEPS[index].dialect : DRIVER;
    otsc_composition command;
    if (otsc_compose(catalog, otsc_catalog_find(catalog, dialect), STEPS[index].monitor, words,
                     count, &command, why) != OTSC_COMPOSED) {
        return false;
    }
    write_with_slip(command.frame, STEPS[index].mistake, step);
    // The screen fills quickly at first, and then goes at a pace that can be read.
    const int pause_ms = STEPS[index].pause_ms;
    step->pause_ns = (first_time || pause_ms > NEXT ? pause_ms : NEXT) * OTSC_NS_PER_MS;
    return true;
}
