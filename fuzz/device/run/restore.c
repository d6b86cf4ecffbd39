// Keeps the display's settings as the baseline found them, and puts them back after a Set.
#include "device/run/restore.h"

#include "base/memory.h"
#include "core/table/encoder.h"

enum { RESTORE_TRIES = 3 };

static const otsc_dialect *table_of(const tester *self) {
    return otsc_catalog_only(self->settings.catalog, self->dialects);
}

// A report of "no signal", or one that breaks the manual, does not tell what to put back.
static bool tells_value(const otsc_layout *layout, const otsc_frame *report) {
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (field->omission == OTSC_REQUIRED &&
            otsc_field_says_nothing(field, otsc_field_get(field, report))) {
            return false;
        }
    }
    return otsc_fits(otsc_layout_fit(layout, report, NULL));
}

static bool make_set(const kept_setting *setting, const answer *reply, otsc_frame *set) {
    const otsc_layout *report = setting->get_row->report;
    const otsc_layout *request = setting->set_row->request;
    if (reply->kind != ANSWER_REPORT || !tells_value(report, &reply->reply.frame)) {
        return false;
    }
    *set = otsc_encode_command(setting->set_row, setting->get.monitor);
    otsc_copy_values(setting->get_row->request, &setting->get, request, set);
    otsc_copy_values(report, &reply->reply.frame, request, set);
    return otsc_fits(otsc_layout_fit(request, set, NULL));
}

// Every page of the setting must be saved.
static bool save_row(tester *self, const otsc_command *set_row) {
    if (set_row->risk == OTSC_RISK_REMOTE_KEY || set_row->risk == OTSC_RISK_RESET) {
        return true;
    }
    const otsc_command *get_row = otsc_dialect_find(table_of(self), OTSC_GET, set_row->name);
    const size_t before = self->kept_count;
    for (size_t i = 0; i < self->probe_count; i++) {
        const probe *asked = &self->probes[i];
        const size_t dialect = otsc_set_first(self->dialects);
        const otsc_reading reading =
            otsc_decode(self->settings.catalog, dialect, &asked->get, NULL);
        if (reading.command != get_row || !otsc_fits(reading.fit)) {
            continue;
        }
        kept_setting setting = {.get_row = get_row, .set_row = set_row, .get = asked->get};
        if (!make_set(&setting, &asked->first, &setting.set) ||
            !guard_passes_frame(&self->rules, &setting.get) ||
            !guard_passes_frame(&self->rules, &setting.set)) {
            self->kept_count = before;
            return false;
        }
        self->kept = must_resize(self->kept, self->kept_count + 1, sizeof *self->kept);
        self->kept[self->kept_count++] = setting;
    }
    return self->kept_count > before;
}

// The order of restoring: a display in standby takes no other Set, and a sweeping Set undoes them.
static unsigned rank_of(const otsc_command *set) {
    if (set->topic == OTSC_TOPIC_POWER) {
        return 0;
    }
    return set->sweeping ? 1 : 2;
}

void restore_save(tester *self) {
    const otsc_dialect *table = table_of(self);
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        self->rules.armed[code] &= table != NULL && (self->rules.sets[code] & self->dialects) != 0;
    }
    for (unsigned rank = 0; rank <= 2 && table != NULL; rank++) {
        for (size_t i = 0; i < table->command_count; i++) {
            const otsc_command *row = &table->commands[i];
            if (row->op == OTSC_SET && rank_of(row) == rank && self->rules.armed[row->code] &&
                !save_row(self, row)) {
                self->rules.armed[row->code] = false;
                notify(&self->settings.notices,
                       "%s is not tested: its current value could not be restored", row->name);
            }
        }
    }
}

void restore_doubt_all(tester *self) {
    for (size_t i = 0; i < self->kept_count; i++) {
        self->kept[i].in_doubt = true;
    }
}

void restore_after_change(tester *self) {
    restore_doubt_all(self);
    self->watch.is_stale = self->kept_count > 0;
}

bool restore_expect(tester *self, const bool codes[256]) {
    const otsc_dialect *table = table_of(self);
    bool may_leave = false;
    for (size_t i = 0; table != NULL && i < table->command_count; i++) {
        const otsc_command *row = &table->commands[i];
        if (row->op != OTSC_SET || !codes[row->code]) {
            continue;
        }
        const bool drastic = row->risk != OTSC_RISK_SETTING && row->risk != OTSC_RISK_LOCK;
        may_leave = may_leave || drastic;
        if (drastic || row->sweeping) {
            restore_doubt_all(self);
        }
    }
    for (size_t i = 0; i < self->kept_count; i++) {
        self->kept[i].in_doubt |= codes[self->kept[i].set.code];
    }
    return may_leave;
}

static bool is_as_kept(tester *self, const kept_setting *setting, bool *answered) {
    const answer reply = channel_ask(&self->talk, &setting->get, true);
    otsc_frame present;
    *answered = *answered || reply.kind < ANSWER_SILENCE;
    return make_set(setting, &reply, &present) && otsc_frame_equal(&present, &setting->set);
}

// Returns whether the display answered at all.
static bool restore(tester *self, kept_setting *setting) {
    channel *talk = &self->talk;
    bool answered = false;
    setting->in_doubt = !is_as_kept(self, setting, &answered);
    for (size_t tries = 0; setting->in_doubt && tries < RESTORE_TRIES; tries++) {
        channel_ask(talk, &setting->set, false);
        // Some settings, such as the input, take a while to show.
        channel_listen(talk, channel_now(talk) + (int64_t)tries * talk->timeout_ns);
        setting->in_doubt = !is_as_kept(self, setting, &answered);
    }
    return answered;
}

bool restore_settings(tester *self) {
    bool all_back = true;
    for (size_t i = 0; i < self->kept_count; i++) {
        kept_setting *setting = &self->kept[i];
        if (setting->in_doubt && !restore(self, setting)) {
            return false;
        }
        all_back = all_back && !setting->in_doubt;
    }
    return all_back;
}
