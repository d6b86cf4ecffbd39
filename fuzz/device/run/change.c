// Says what the last comparison of the settings found, and whether a person could have done it.
#include "device/run/change.h"

#include <stdlib.h>

enum {
    NAMED_MAX = 2,
    JUMP = 10, // more than a key changes a number at once
};

static bool differs(const watched_setting *setting, const otsc_field *field) {
    return otsc_field_get(field, &setting->earlier) != otsc_field_get(field, &setting->report);
}

static void add_change(otsc_text *text, const watched_setting *setting) {
    const otsc_layout *layout = setting->row->report;
    otsc_text_capitalised(text, setting->row->name);
    for (const otsc_field *field = layout->fields; field < layout->fields + layout->field_count;
         field++) {
        if (!otsc_field_is_reserved(field) && differs(setting, field)) {
            if (field != layout->fields ||
                (layout->field_count > 1 && !otsc_field_is_reserved(field + 1) &&
                 !otsc_same_name(field->label, setting->row->name))) {
                otsc_text_format(text, " (%s)", field->label);
            }
            otsc_text_add(text, " went from ");
            otsc_field_text(text, field, &setting->earlier);
            otsc_text_add(text, " to ");
            otsc_field_text(text, field, &setting->report);
            otsc_text_add(text, ".");
            return;
        }
    }
    otsc_text_add(text, " went from ");
    otsc_text_bytes(text, setting->earlier.data, setting->earlier.size);
    otsc_text_add(text, " to ");
    otsc_text_bytes(text, setting->report.data, setting->report.size);
    otsc_text_add(text, ".");
}

void change_blame(const tester *self, flaw cause, outcome *result) {
    otsc_text seen = outcome_blame(result, DEFECT_SETTING_CHANGED, cause);
    size_t count = 0;
    for (size_t i = 0; i < self->watch.count; i++) {
        const watched_setting *setting = &self->watch.settings[i];
        if (setting->has_changed && count++ < NAMED_MAX) {
            otsc_text_add(&seen, count > 1 ? " " : "");
            add_change(&seen, setting);
        }
    }
    if (count > NAMED_MAX) {
        otsc_text_format(&seen, " In all, %u settings changed.", (unsigned)count);
    }
}

static change_kind kind_of_one(const watched_setting *setting) {
    const otsc_layout *layout = setting->row->report;
    const bool is_fixed_text = setting->row->partner == NULL && otsc_layout_text(layout) != NULL;
    if (is_fixed_text || (otsc_fits(otsc_layout_fit(layout, &setting->earlier, NULL)) &&
                          !otsc_fits(otsc_layout_fit(layout, &setting->report, NULL)))) {
        return CHANGE_IMPOSSIBLE;
    }
    for (const otsc_field *field = layout->fields; field < layout->fields + layout->field_count;
         field++) {
        const int now = otsc_field_get(field, &setting->report);
        if (field->kind == OTSC_FIELD_NUMBER && (now == field->min || now == field->max) &&
            abs(now - otsc_field_get(field, &setting->earlier)) >= JUMP) {
            return CHANGE_DRASTIC;
        }
    }
    return CHANGE_ORDINARY;
}

change_kind change_kind_of(const tester *self) {
    change_kind worst = CHANGE_RESTLESS;
    size_t count = 0;
    bool one_moves_others = false; // as another input or picture mode does
    for (size_t i = 0; i < self->watch.count; i++) {
        const watched_setting *setting = &self->watch.settings[i];
        if (setting->has_changed && setting->own_changes == 0) {
            const change_kind kind = kind_of_one(setting);
            worst = kind > worst ? kind : worst;
            one_moves_others |= setting->row->partner != NULL && setting->row->partner->sweeping;
            count++;
        }
    }
    if (worst == CHANGE_IMPOSSIBLE || count == 0) {
        return worst;
    }
    if (one_moves_others) {
        return CHANGE_ORDINARY;
    }
    return count > 1 ? CHANGE_DRASTIC : worst;
}
