// Keeps a display's settings as the reports that it would give, straight from the dialect's table.
#include "sim/display.h"

#include "base/memory.h"

#include <stdlib.h>

// The factory setting that a Get reads, or that a Set of the same name changes.
static sim_setting factory_setting(const sim_display *self, const otsc_command *get,
                                   const otsc_layout *layout, const otsc_frame *command) {
    sim_setting setting = {otsc_encode_command(get, self->monitor),
                           otsc_encode_report(get, self->monitor)};
    otsc_copy_values(layout, command, get->request, &setting.get);
    otsc_copy_values(get->request, &setting.get, get->report, &setting.report);
    return setting;
}

static sim_setting *find_setting(const sim_display *self, const otsc_frame *get) {
    for (size_t i = 0; i < self->count; i++) {
        if (otsc_frame_equal(&self->settings[i].get, get)) {
            return &self->settings[i];
        }
    }
    return NULL;
}

otsc_frame display_report(const sim_display *self, const otsc_command *get,
                          const otsc_frame *command) {
    const sim_setting factory = factory_setting(self, get, get->request, command);
    const sim_setting *changed = find_setting(self, &factory.get);
    return changed != NULL ? changed->report : factory.report;
}

static sim_setting *keep_setting(sim_display *self, const sim_setting *factory) {
    sim_setting *setting = find_setting(self, &factory->get);
    if (setting == NULL) {
        self->settings = must_resize(self->settings, self->count + 1, sizeof *self->settings);
        setting = &self->settings[self->count++];
        *setting = *factory;
    }
    return setting;
}

void display_apply(sim_display *self, const otsc_dialect *dialect, const otsc_command *set,
                   const otsc_frame *command) {
    if (set->risk == OTSC_RISK_RESET) {
        display_reset(self);
        return;
    }
    const otsc_command *get = otsc_dialect_find(dialect, OTSC_GET, set->name);
    if (get == NULL) {
        return;
    }
    const sim_setting factory = factory_setting(self, get, set->request, command);
    otsc_copy_values(set->request, command, get->report, &keep_setting(self, &factory)->report);
}

otsc_frame *display_setting(sim_display *self, const otsc_command *get) {
    const otsc_frame command = otsc_encode_command(get, self->monitor);
    const sim_setting factory = factory_setting(self, get, get->request, &command);
    return &keep_setting(self, &factory)->report;
}

const otsc_command *display_get_on(const otsc_dialect *dialect, otsc_topic topic) {
    for (const otsc_command *row = dialect->commands;
         row < dialect->commands + dialect->command_count; row++) {
        if (row->op == OTSC_GET && row->topic == topic && row->report->field_count > 0) {
            return row;
        }
    }
    return NULL;
}

void report_advance(const otsc_field *field, otsc_frame *report, unsigned steps) {
    if (field->kind != OTSC_FIELD_NUMBER && field->kind != OTSC_FIELD_CHOICE) {
        return;
    }
    const uint32_t count = otsc_field_capacity(field) + 1U;
    uint32_t value = otsc_field_get(field, report);
    for (uint32_t left = steps * count; steps > 0 && left > 0; left--) {
        value = (value + 1) % count;
        steps -= otsc_field_check(field, (uint16_t)value) == OTSC_VALUE_OK;
    }
    otsc_field_put(field, report, (uint16_t)value);
}

void display_reset(sim_display *self) {
    free(self->settings);
    *self = (sim_display){.monitor = self->monitor};
}
