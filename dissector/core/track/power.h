// Whether one display is in standby, as far as the traffic tells.
#ifndef OTSC_CORE_TRACK_POWER_H
#define OTSC_CORE_TRACK_POWER_H

#include "core/base/chunk.h"

// A display may take this long to start, or to shut down.
#define OTSC_START_UP_NS (30 * OTSC_NS_PER_S)

typedef enum {
    OTSC_POWER_UNKNOWN,
    OTSC_POWER_ON,
    OTSC_POWER_STARTING,
    OTSC_POWER_TOLD_OFF,
    OTSC_POWER_REPORTED_OFF,
    OTSC_POWER_WAS_OFF, // it has worked since, so it is on again or answers in standby
} otsc_power_state;

// All zero is "nothing seen".
typedef struct {
    int64_t since_ns;    // of the last Power Off, report of Off, or Power On that woke it
    uint8_t state;       // an otsc_power_state
    uint8_t before_off;  // the state to return to if the last Power Off is refused
    bool off_is_pending; // that Power Off has had no answer
} otsc_power;

typedef enum {
    OTSC_POWER_OFF_SENT,
    OTSC_POWER_OFF_REFUSED,
    OTSC_POWER_OFF_DONE,
    OTSC_POWER_ON_DONE,
    OTSC_POWER_SAYS_OFF,
    OTSC_POWER_SAYS_ON,
    OTSC_POWER_WORKS, // it reported or changed some other setting
} otsc_power_event;

void otsc_power_follow(otsc_power *power, otsc_power_event event, int64_t now_ns);

// With no clock, any time may have passed.
static inline bool otsc_power_is_in_transit(const otsc_power *power, int64_t now_ns) {
    const int64_t elapsed = otsc_elapsed_ns(power->since_ns, now_ns);
    return elapsed != OTSC_NO_TIME && elapsed < OTSC_START_UP_NS;
}

static inline otsc_power_state otsc_power_at(const otsc_power *power, int64_t now_ns) {
    const bool has_started =
        power->state == OTSC_POWER_STARTING && !otsc_power_is_in_transit(power, now_ns);
    return has_started ? OTSC_POWER_ON : power->state;
}

static inline bool otsc_is_standby(otsc_power_state state) {
    return state == OTSC_POWER_TOLD_OFF || state == OTSC_POWER_REPORTED_OFF;
}

// Whether a refusal in this state says anything of the command.
static inline bool otsc_may_be_awake(otsc_power_state state) { return state <= OTSC_POWER_ON; }

#endif
