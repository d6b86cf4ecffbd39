// One display under test: the way to it, what may be sent, and what the baseline has shown.
#ifndef OTSCOPE_DEVICE_RUN_TESTER_H
#define OTSCOPE_DEVICE_RUN_TESTER_H

#include "device/judge/oracle.h"
#include "device/link/channel.h"
#include "output/summary/latency.h"
#include "session/session.h"

typedef struct {
    const otsc_catalog *catalog;
    otsc_dialect_set dialect; // the one that the user named, or 0
    uint8_t monitor;
    allowances allowed;
    int64_t timeout_ns;
    int64_t pace_ns;                // the rest before each case, and each Get of the baseline
    int64_t recovery_ns;            // how long a display may take to come back
    void (*restart)(void *context); // or NULL
    void *context;
    bool (*stop)(void); // once it is true, work ends at the next safe point; or NULL
    notifier notices;
} tester_settings;

// One Get of the baseline.
typedef struct {
    const otsc_command *row;
    otsc_frame get;
    answer first; // or that to the retry
    size_t asked;
    latencies waits; // for each answer of the same kind as the first
} probe;

// The Set that brings back what a Get reported before the first case.
typedef struct {
    const otsc_command *get_row;
    const otsc_command *set_row;
    otsc_frame get;
    otsc_frame set;
    bool in_doubt; // it may have changed, and has not been seen to be back
} kept_setting;

// A Get whose report should stay as it is.
typedef struct {
    const otsc_command *row;
    otsc_frame get;
    otsc_frame report;    // the latest
    otsc_frame earlier;   // the one before the last change
    bool has_changed;     // in the last comparison that found any change
    unsigned own_changes; // with no case to cause them
    unsigned causes;      // bit i: it has changed right after a case with flaw i
} watched_setting;

typedef struct {
    watched_setting *settings;
    size_t count;
    bool is_stale;      // a Set or an outage has come since the last reading
    bool in_trials;     // each health check of a trial compares too
    uint64_t readings;  // of all the settings, so far
    int64_t reading_ns; // how long the last one took
} settings_watch;

enum { HEALTH_GETS_MAX = 64 };

typedef struct {
    tester_settings settings;
    session *analysis;
    policy rules;
    channel talk;

    otsc_dialect_set evidence; // what its replies allow; none for a family that we lack
    otsc_dialect_set dialects; // whose tables the cases come from
    probe *probes;
    size_t probe_count;
    habits known;
    latencies waits;
    int64_t usual_latency_ns;
    otsc_frame health_gets[HEALTH_GETS_MAX];
    size_t health_count;
    size_t health_turn;
    bool in_standby;     // by its own report
    bool knows_handover; // see one_client_measure

    kept_setting *kept;
    size_t kept_count;
    settings_watch watch;
} tester;

// `sink` must lead to `analysis`, a session with no dialect forced. Nothing is sent yet.
tester *tester_new(const tester_settings *settings, const wire *line, session *analysis,
                   const chunk_sink *sink);
void tester_free(tester *self);

bool tester_stopped(const tester *self);
// Waits and listens, unless told to stop.
void tester_rest(tester *self, int64_t duration_ns);
// Listens until the display has been quiet for a little longer than it usually takes to answer.
void tester_settle(tester *self);

#endif
