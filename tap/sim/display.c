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
    sim_setting *setting = find_setting(self, &factory.get);
    if (setting == NULL) {
        self->settings = must_resize(self->settings, self->count + 1, sizeof *self->settings);
        setting = &self->settings[self->count++];
        *setting = factory;
    }
    otsc_copy_values(set->request, command, get->report, &setting->report);
}

void display_reset(sim_display *self) {
    free(self->settings);
    *self = (sim_display){.monitor = self->monitor};
}
