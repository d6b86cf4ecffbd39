// Waits for a port that takes one client at a time.
#include "device/run/one_client.h"

enum { FIRST_REST_MS = 25, QUEUE_MS = 1500, LONGEST_REST_MS = 8000, LEAST_LIMIT_S = 10 };

static bool is_served(const answer *result) { return result->kind <= ANSWER_STATUS; }

answer one_client_ask(tester *self, const otsc_frame *get, int64_t limit_ns) {
    channel *talk = &self->talk;
    const int64_t deadline = channel_now(talk) + limit_ns;
    answer result = channel_ask(talk, get, false);
    int64_t rest_ms = FIRST_REST_MS;
    // Every other try keeps a silent connection: it may be waiting in the port's queue.
    for (bool keep = true; !is_served(&result) && !tester_stopped(self); keep = !keep) {
        const int64_t left = deadline - channel_now(talk);
        if (left <= 0) {
            break;
        }
        if (!keep) {
            channel_abandon(talk);
        }
        const bool is_queued = talk->link != NULL;
        const int64_t rest = (rest_ms + (is_queued ? QUEUE_MS : 0)) * OTSC_NS_PER_MS;
        if (is_queued) {
            channel_await(talk, talk->log.reply_count,
                          channel_now(talk) + (rest < left ? rest : left));
        } else {
            tester_rest(self, rest < left ? rest : left);
        }
        rest_ms = rest_ms < LONGEST_REST_MS ? rest_ms * 3 / 2 : rest_ms;
        result = channel_ask(talk, get, false);
    }
    return result;
}

bool one_client_measure(tester *self) {
    channel *talk = &self->talk;
    if (self->knows_handover || !talk->line.is_tcp) {
        return true;
    }
    self->knows_handover = true;
    const int64_t start = channel_now(talk);
    const int64_t least = LEAST_LIMIT_S * OTSC_NS_PER_S;
    channel_abandon(talk);
    answer result = one_client_ask(self, &self->health_gets[0], 0);
    if (is_served(&result) && channel_now(talk) - start < talk->handover_ns + talk->timeout_ns) {
        return true;
    }
    const int64_t recovery = self->settings.recovery_ns;
    result = one_client_ask(self, &self->health_gets[0], recovery > least ? recovery : least);
    if (is_served(&result)) {
        talk->handover_ns = channel_now(talk) - start;
        notify(&self->settings.notices,
               "the port takes one client at a time, and a new one only after up to %u ms; that is "
               "not a defect",
               (unsigned)(talk->handover_ns / OTSC_NS_PER_MS));
    } else if (!tester_stopped(self)) {
        notify(&self->settings.notices, "the port takes no new client after a normal close; "
                                        "another controller may have taken it");
    }
    return is_served(&result);
}

int64_t one_client_grace_ns(const tester *self) {
    return 3 * self->talk.handover_ns + 2 * self->settings.timeout_ns;
}
