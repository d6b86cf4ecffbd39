// Hands each chunk to its tracker, and keeps the links in the order in which they fall due.
#include "core/track/analyzer.h"

#include "core/track/events.h"
#include "core/track/exchange.h"
#include "core/track/protocols.h"
#include "core/track/tracker.h"

#include <assert.h>
#include <string.h>

void otsc_analyzer_init(otsc_analyzer *analyzer, const otsc_settings *settings) {
    assert(settings->on_record != NULL && settings->new_display != NULL);
    assert((settings->dialect & ~(settings->catalog->all | settings->catalog->sicp)) == 0);
    assert(settings->timeout_ns >= 0);
    memset(analyzer, 0, sizeof *analyzer);
    analyzer->settings = *settings;
    analyzer->settings.sicp = settings->dialect & settings->catalog->sicp;
    analyzer->settings.dialect &= settings->catalog->all;
    if (settings->timeout_ns == 0) {
        analyzer->settings.timeout_ns = OTSC_TIMEOUT_MS * OTSC_NS_PER_MS;
    }
}

// The last moment that is still in time. A coarse clock gets the benefit of the doubt.
static int64_t limit_after(const otsc_link *link, int64_t start_ns, int64_t span_ns) {
    const int64_t span = span_ns + link->traits.resolution_ns;
    return start_ns == OTSC_NO_TIME || start_ns >= OTSC_NEVER - span ? OTSC_NEVER : start_ns + span;
}

// A short --timeout is about the display's pace, and must not cut frames that arrive slowly.
static int64_t silence_limit(const otsc_analyzer *analyzer, const otsc_link *link, size_t lane) {
    const int64_t least = OTSC_TIMEOUT_MS * OTSC_NS_PER_MS;
    const int64_t timeout = analyzer->settings.timeout_ns;
    return link->lanes[lane].framer.size == 0 ? OTSC_NEVER
                                              : limit_after(link, link->lanes[lane].heard.time_ns,
                                                            timeout > least ? timeout : least);
}

static int64_t reply_limit(const otsc_analyzer *analyzer, const otsc_link *link,
                           const otsc_waiting *owed) {
    int64_t limit = limit_after(link, owed->request.stamp.time_ns, analyzer->settings.timeout_ns);
    for (size_t i = 0; i < OTSC_LANES; i++) {
        const otsc_lane *lane = &link->lanes[i];
        // Pending bytes from the display may yet turn out to be the reply.
        if (otsc_lane_has_pending(lane) && lane->role != OTSC_COMMAND) {
            return OTSC_NEVER;
        }
        // A time-out that was held back so does not fall among bytes that arrived together.
        limit = lane->heard.time_ns > limit ? lane->heard.time_ns : limit;
    }
    return limit;
}

static int64_t next_limit(const otsc_analyzer *analyzer, otsc_link *link) {
    const otsc_waiting *owed = link->waiting_count > 0 ? otsc_exchange_owed(link) : NULL;
    int64_t limit = owed != NULL ? reply_limit(analyzer, link, owed) : OTSC_NEVER;
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        const int64_t silence = silence_limit(analyzer, link, lane);
        limit = silence < limit ? silence : limit;
    }
    return limit;
}

static bool falls_due_after(const otsc_link *a, const otsc_link *b) {
    return a->due_ns != b->due_ns ? a->due_ns > b->due_ns : a->rank > b->rank;
}

// Limits are nearly always set in the order in which they fall due, so the search is short.
static void schedule(otsc_analyzer *analyzer, otsc_link *link, int64_t due_ns) {
    if (due_ns == link->due_ns) {
        return;
    }
    if (link->due_ns != OTSC_NEVER) {
        *(link->due_earlier != NULL ? &link->due_earlier->due_later : &analyzer->due_first) =
            link->due_later;
        *(link->due_later != NULL ? &link->due_later->due_earlier : &analyzer->due_last) =
            link->due_earlier;
    }
    link->due_ns = due_ns;
    if (due_ns == OTSC_NEVER) {
        return;
    }
    otsc_link *earlier = analyzer->due_last;
    while (earlier != NULL && falls_due_after(earlier, link)) {
        earlier = earlier->due_earlier;
    }
    otsc_link **after_earlier = earlier != NULL ? &earlier->due_later : &analyzer->due_first;
    link->due_earlier = earlier;
    link->due_later = *after_earlier;
    *after_earlier = link;
    *(link->due_later != NULL ? &link->due_later->due_earlier : &analyzer->due_last) = link;
}

static void expire_next(otsc_analyzer *analyzer, otsc_link *link) {
    for (size_t lane = 0; lane < OTSC_LANES; lane++) {
        if (silence_limit(analyzer, link, lane) == link->due_ns) {
            otsc_track_settle(analyzer, link, (uint8_t)lane, OTSC_SETTLE_ALL);
            return;
        }
    }
    otsc_waiting *owed = otsc_exchange_owed(link);
    const otsc_stamp stamp = {.time_ns = link->due_ns, .packet = owed->request.stamp.packet};
    otsc_track_no_reply(analyzer, link, owed, OTSC_EVENT_TIMEOUT, stamp);
}

void otsc_analyzer_advance(otsc_analyzer *analyzer, otsc_stamp now) {
    while (analyzer->due_first != NULL && analyzer->due_first->due_ns < now.time_ns) {
        otsc_link *link = analyzer->due_first;
        expire_next(analyzer, link);
        schedule(analyzer, link, next_limit(analyzer, link));
    }
}

int64_t otsc_analyzer_deadline(const otsc_analyzer *analyzer) {
    return analyzer->due_first != NULL ? analyzer->due_first->due_ns + 1 : OTSC_NEVER;
}

void otsc_analyzer_feed(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk) {
    assert(chunk->lane < OTSC_LANES);
    assert(analyzer->scratch == NULL); // not from the callback of a preview
    if (link->rank == 0) {
        link->rank = ++analyzer->links;
    }
    if (chunk->kind == OTSC_CHUNK_ACKED || chunk->kind == OTSC_CHUNK_RESENT) {
        otsc_exchange_note_delivery(link, chunk);
        return;
    }
    // A gap comes to light after the fact, so it must excuse a command before that times out.
    if (chunk->kind != OTSC_CHUNK_GAP) {
        otsc_analyzer_advance(analyzer, chunk->stamp);
    }
    if (chunk->kind == OTSC_CHUNK_SETTLE) {
        otsc_track_settle(analyzer, link, chunk->lane, OTSC_SETTLE_ALL);
    } else if (chunk->kind == OTSC_CHUNK_SETTLE_JUNK) {
        otsc_track_settle(analyzer, link, chunk->lane, OTSC_SETTLE_AS_JUNK);
    } else if (chunk->kind == OTSC_CHUNK_BUSY) {
        link->lanes[chunk->lane].busy = true;
    } else if (chunk->kind != OTSC_CHUNK_BYTES && chunk->kind != OTSC_CHUNK_BAD_BYTES) {
        otsc_track_news(analyzer, link, chunk);
    } else if (chunk->size > 0) {
        if (!link->lanes[chunk->lane].framer.habit.a6) {
            otsc_expect_sicp(analyzer, link, chunk->lane);
        }
        otsc_track_bytes(analyzer, link, chunk);
    } else {
        link->traits.both_sides = true;
    }
    schedule(analyzer, link, next_limit(analyzer, link));
}

void otsc_analyzer_end_link(otsc_analyzer *analyzer, otsc_link *link) {
    otsc_settle_link(analyzer, link);
    otsc_exchange_end(link);
    schedule(analyzer, link, OTSC_NEVER);
}

void otsc_analyzer_preview(otsc_analyzer *analyzer, const otsc_link *link, uint8_t lane,
                           otsc_settling how, otsc_record_fn *on_record, void *context) {
    assert(lane < OTSC_LANES);
    if (link->lanes[lane].framer.size == 0) {
        return;
    }
    const otsc_settings settings = analyzer->settings;
    const uint64_t records = analyzer->records;
    otsc_address address = *link->address;
    otsc_link copy = *link;
    otsc_display scratch;
    copy.address = &address;
    analyzer->scratch = &scratch;
    analyzer->settings.on_record = on_record;
    analyzer->settings.context = context;
    otsc_track_settle(analyzer, &copy, lane, how);
    analyzer->scratch = NULL;
    analyzer->settings = settings;
    analyzer->records = records;
}
