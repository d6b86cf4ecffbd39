// Reads the display's stored settings again and again, and tells which have changed.
#include "device/run/watch.h"

#include "base/memory.h"

enum {
    OWN_CHANGES_MAX = 2,
    REST_MS = 50,
};

// A Get may drift while its Set does not: then it only follows other settings.
static bool runs_by_itself(const tester *self, const otsc_frame *get) {
    const otsc_dialect_set likely = self->rules.dialects & ~self->rules.unlikely;
    for (size_t dialect = 0; dialect < self->settings.catalog->count; dialect++) {
        const otsc_command *row = otsc_decode(self->settings.catalog, dialect, get, NULL).command;
        if (otsc_set_has(likely, dialect) && row != NULL && row->drifts &&
            (row->partner == NULL || row->partner->drifts)) {
            return true;
        }
    }
    return false;
}

void watch_start(tester *self) {
    settings_watch *watch = &self->watch;
    watch->settings = must_allocate(self->probe_count, sizeof *watch->settings);
    for (size_t i = 0; i < self->probe_count; i++) {
        const probe *asked = &self->probes[i];
        if (asked->first.kind == ANSWER_REPORT && !runs_by_itself(self, &asked->get) &&
            guard_passes_frame(&self->rules, &asked->get)) {
            watch->settings[watch->count++] = (watched_setting){
                .row = asked->row, .get = asked->get, .report = asked->first.reply.frame};
        }
    }
    watch->is_stale = true;
}

typedef enum { READ_SAME, READ_CHANGED, READ_NOTHING } reading_result;

static reading_result read_setting(tester *self, watched_setting *setting) {
    answer reply = channel_ask(&self->talk, &setting->get, false);
    // A late or repeated reply can pass for this one, so a new value must come twice in a row.
    otsc_frame last = setting->report;
    for (size_t tries = 0; reply.kind < ANSWER_SILENCE; tries++) {
        const otsc_frame *now = &reply.reply.frame;
        if (reply.kind == ANSWER_REPORT && otsc_frame_equal(now, &setting->report)) {
            return READ_SAME;
        }
        if (reply.kind == ANSWER_REPORT && otsc_frame_equal(now, &last)) {
            setting->report = last;
            return READ_CHANGED;
        }
        if (tries == 2) {
            return READ_SAME;
        }
        last = reply.kind == ANSWER_REPORT ? *now : last;
        tester_settle(self);
        reply = channel_ask(&self->talk, &setting->get, false);
    }
    return READ_NOTHING;
}

typedef enum { TO_REFRESH, AFTER_CASE, AT_REST } occasion;

static void note_change(settings_watch *watch, watched_setting *setting, const otsc_frame *before,
                        bool is_first) {
    for (size_t i = 0; is_first && i < watch->count; i++) {
        watch->settings[i].has_changed = false;
    }
    setting->has_changed = true;
    setting->earlier = *before;
}

// Returns whether any has changed. It gives up on a display that has stopped answering.
static bool read_all(tester *self, occasion why) {
    settings_watch *watch = &self->watch;
    const int64_t start = channel_now(&self->talk);
    bool changed = false;
    for (size_t i = 0, silent = 0; i < watch->count && silent < 2; i++) {
        watched_setting *setting = &watch->settings[i];
        const otsc_frame before = setting->report;
        if (setting->own_changes >= OWN_CHANGES_MAX) {
            continue;
        }
        const reading_result result = read_setting(self, setting);
        silent = result == READ_NOTHING ? silent + 1 : 0;
        if (result == READ_CHANGED && why == AFTER_CASE) {
            note_change(watch, setting, &before, !changed);
        } else if (result == READ_CHANGED && why == AT_REST) {
            setting->own_changes++;
            setting->has_changed = false;
            notify(&self->settings.notices, "%s changed with no case to cause it%s",
                   setting->row->name,
                   setting->own_changes == OWN_CHANGES_MAX ? ", and is no longer compared" : "");
        }
        changed = changed || result == READ_CHANGED;
    }
    transcript_free(&self->talk.log);
    watch->is_stale = false;
    watch->readings++;
    watch->reading_ns = channel_now(&self->talk) - start;
    return changed;
}

void watch_refresh(tester *self) {
    if (self->watch.is_stale) {
        read_all(self, TO_REFRESH);
    }
}

bool watch_compare(tester *self) { return read_all(self, AFTER_CASE); }

bool watch_compare_at_rest(tester *self) { return read_all(self, AT_REST); }

static size_t count_changed(const settings_watch *watch) {
    size_t count = 0;
    for (size_t i = 0; i < watch->count; i++) {
        count += watch->settings[i].has_changed;
    }
    return count;
}

bool watch_stays(tester *self, uint64_t readings, int64_t duration_ns) {
    const int64_t end = channel_now(&self->talk) + duration_ns;
    watch_refresh(self);
    for (uint64_t done = 0; (done < readings || channel_now(&self->talk) < end) &&
                            count_changed(&self->watch) > 0 && !tester_stopped(self);
         done++) {
        tester_rest(self, done < readings ? 0 : REST_MS * OTSC_NS_PER_MS);
        read_all(self, AT_REST);
    }
    return count_changed(&self->watch) > 0;
}

bool watch_note_cause(tester *self, flaw cause) {
    bool again = false;
    for (size_t i = 0; i < self->watch.count; i++) {
        watched_setting *setting = &self->watch.settings[i];
        if (setting->has_changed) {
            again = again || (setting->causes >> cause & 1U) != 0;
            setting->causes |= 1U << cause;
        }
    }
    return again;
}
