// One display under test.
#include "device/run/tester.h"

#include "base/memory.h"

#include <stdlib.h>

enum { REST_SLICE_MS = 100 };

tester *tester_new(const tester_settings *settings, const wire *line, session *analysis,
                   const chunk_sink *sink) {
    tester *self = must_allocate(1, sizeof *self);
    self->settings = *settings;
    self->analysis = analysis;
    self->evidence = self->dialects = settings->catalog->usual;
    policy_init(&self->rules, settings->catalog, settings->catalog->all, settings->monitor, 0);
    channel_init(&self->talk, line, sink, &self->rules, settings->timeout_ns);
    return self;
}

void tester_free(tester *self) {
    channel_free(&self->talk);
    for (size_t i = 0; i < self->probe_count; i++) {
        latencies_free(&self->probes[i].waits);
    }
    latencies_free(&self->waits);
    free(self->probes);
    free(self->kept);
    free(self->watch.settings);
    free(self);
}

bool tester_stopped(const tester *self) {
    return self->talk.broken || (self->settings.stop != NULL && self->settings.stop());
}

void tester_rest(tester *self, int64_t duration_ns) {
    int64_t now = channel_now(&self->talk);
    const int64_t end = now + duration_ns;
    for (; now < end && !tester_stopped(self); now = channel_now(&self->talk)) {
        const int64_t slice_end = now + REST_SLICE_MS * OTSC_NS_PER_MS;
        channel_listen(&self->talk, slice_end < end ? slice_end : end);
    }
}

void tester_settle(tester *self) {
    channel *talk = &self->talk;
    const int64_t quiet = 2 * self->usual_latency_ns + OTSC_NS_PER_MS;
    int64_t since = talk->sent_at;
    const int64_t limit = since + self->settings.timeout_ns;
    while (since < limit && channel_await(talk, talk->log.reply_count, since + quiet)) {
        since = channel_now(talk);
    }
}
