// What both ways of relaying do alike.
#include "live/relay_parts.h"

bool relay_connect(relay *self, pair *both, size_t lane, const loop *turn) {
    relay_end *end = &self->ends[lane];
    const bool was_dialling = both->sides[lane].dial.address != NULL;
    port_error error;
    if (pair_connect(both, lane, turn, &error)) {
        if (!was_dialling || both->sides[lane].wire == NULL) {
            return true;
        }
        port_limit_delay(both->sides[lane].wire, RELAY_STALE_MS);
        if (end->last_failure != 0) {
            notify(&self->notices, "connected to %s", end->name);
        }
        end->last_failure = 0;
        return true;
    }
    if (error.code != end->last_failure) {
        notify(&self->notices, "%s", error.text);
        end->last_failure = error.code;
    }
    if (lane == 1) {
        const otsc_chunk news = port_connect_news(error.code);
        pair_tell(both, news.lane, news.kind);
    }
    return false;
}
