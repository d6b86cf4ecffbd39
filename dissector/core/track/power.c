// Follows a display's power through commands and reports.
#include "core/track/power.h"

void otsc_power_follow(otsc_power *power, otsc_power_event event, int64_t now_ns) {
    const otsc_power_state state = otsc_power_at(power, now_ns);
    otsc_power next = {.since_ns = now_ns, .state = OTSC_POWER_TOLD_OFF};
    switch (event) {
    case OTSC_POWER_OFF_SENT:
        next.before_off = power->off_is_pending ? power->before_off : (uint8_t)state;
        next.off_is_pending = true;
        break;
    case OTSC_POWER_OFF_REFUSED:
        next.state = power->off_is_pending ? power->before_off : (uint8_t)state;
        next.since_ns = OTSC_NO_TIME;
        break;
    case OTSC_POWER_OFF_DONE:
        break;
    case OTSC_POWER_ON_DONE:
        next.state = state == OTSC_POWER_ON ? OTSC_POWER_ON : OTSC_POWER_STARTING;
        next.since_ns = state == OTSC_POWER_STARTING ? power->since_ns : now_ns;
        break;
    case OTSC_POWER_SAYS_OFF:
        if (state == OTSC_POWER_STARTING) {
            return;
        }
        next.state = state == OTSC_POWER_TOLD_OFF ? OTSC_POWER_TOLD_OFF : OTSC_POWER_REPORTED_OFF;
        break;
    case OTSC_POWER_SAYS_ON:
        next.state = OTSC_POWER_ON;
        break;
    case OTSC_POWER_WORKS:
        if (!otsc_is_standby(state) || otsc_power_is_in_transit(power, now_ns)) {
            return;
        }
        next.state = OTSC_POWER_WAS_OFF;
        break;
    }
    *power = next;
}
