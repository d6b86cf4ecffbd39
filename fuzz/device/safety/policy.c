// Which command codes may reach a display.
#include "device/safety/policy.h"

#include "core/table/decoder.h"

const char *allowance_name(allowance which) {
    static const char *const NAMES[ALLOWANCE_COUNT] = {
        "allow-set",        "allow-power-off",     "allow-lock",
        "allow-remote-key", "allow-factory-reset", "allow-undocumented",
    };
    return NAMES[which];
}

allowance allowance_for(const otsc_dialect *dialect, const otsc_command *set) {
    const otsc_command *get = otsc_dialect_find(dialect, OTSC_GET, set->name);
    const bool restorable = get != NULL && !get->drifts && !set->drifts;
    switch (set->risk) {
    case OTSC_RISK_SETTING:
        return restorable ? ALLOW_SET : ALLOW_NEVER;
    case OTSC_RISK_POWER:
        return restorable ? ALLOW_POWER_OFF : ALLOW_NEVER;
    case OTSC_RISK_LOCK:
        return restorable ? ALLOW_LOCK : ALLOW_NEVER;
    case OTSC_RISK_REMOTE_KEY:
        return ALLOW_REMOTE_KEY;
    case OTSC_RISK_RESET:
        return ALLOW_FACTORY_RESET;
    default:
        return ALLOW_NEVER;
    }
}

// The first Set with this code, among the possible dialects, that the user has not allowed.
static const otsc_command *forbidden_row(const policy *self, uint8_t code, size_t *dialect) {
    for (*dialect = 0; *dialect < self->catalog->count; ++*dialect) {
        const otsc_dialect *table = self->catalog->dialects[*dialect];
        const otsc_command *row = otsc_catalog_row(self->catalog, *dialect, code);
        for (; row != NULL && otsc_set_has(self->dialects, *dialect);
             row = otsc_next_row(table, row)) {
            if (row->op == OTSC_SET && !allows(self->allowed, allowance_for(table, row))) {
                return row;
            }
        }
    }
    return NULL;
}

void policy_init(policy *self, const otsc_catalog *catalog, otsc_dialect_set dialects,
                 uint8_t monitor, allowances allowed) {
    *self =
        (policy){.catalog = catalog, .dialects = dialects, .allowed = allowed, .monitor = monitor};
    for (size_t dialect = 0; dialect < catalog->count; dialect++) {
        const otsc_dialect *table = catalog->dialects[dialect];
        for (size_t i = 0; i < table->command_count; i++) {
            const otsc_command *row = &table->commands[i];
            (row->op == OTSC_GET ? self->gets : self->sets)[row->code] |= otsc_set_of(dialect);
        }
    }
    for (unsigned value = UINT8_MAX; value > 0; value--) {
        const uint8_t code = (uint8_t)value;
        size_t dialect = 0;
        self->armed[code] =
            policy_is_set(self, code) && forbidden_row(self, code, &dialect) == NULL;
        if (self->gets[code] == catalog->all && policy_is_inert(self, code)) {
            self->filler = code;
        }
    }
}

bool policy_is_get(const policy *self, uint8_t code) {
    return (self->gets[code] & self->dialects) != 0 && !policy_is_set(self, code);
}

bool policy_is_universal_get(const policy *self, uint8_t code) {
    return self->gets[code] != 0 && self->sets[code] == 0;
}

bool policy_is_set(const policy *self, uint8_t code) {
    return (self->sets[code] & self->dialects) != 0;
}

bool policy_is_undocumented(const policy *self, uint8_t code) {
    return self->gets[code] == 0 && self->sets[code] == 0;
}

bool policy_is_inert(const policy *self, uint8_t byte) {
    return otsc_header_kind(byte) == OTSC_NO_DIRECTION && self->sets[byte] == 0;
}

bool policy_permits(const policy *self, uint8_t monitor, uint8_t code) {
    if (policy_is_universal_get(self, code)) {
        return true;
    }
    // Another id is another display, of any dialect, that the user has not named.
    return monitor == self->monitor &&
           (policy_is_get(self, code) || self->armed[code] ||
            (policy_is_undocumented(self, code) && allows(self->allowed, ALLOW_UNDOCUMENTED)));
}

void policy_explain(const policy *self, uint8_t monitor, uint8_t code, otsc_text *why) {
    size_t dialect = 0;
    const otsc_command *set = forbidden_row(self, code, &dialect);
    otsc_text_format(why, "code %X", code);
    if (monitor != self->monitor) {
        otsc_text_format(
            why,
            " for monitor %u; another display may only be sent a code that is a Set in no "
            "dialect and a Get in at least one",
            monitor);
    } else if (set != NULL) {
        const otsc_dialect *table = self->catalog->dialects[dialect];
        const allowance needed = allowance_for(table, set);
        otsc_text_format(why, ", Set %s in %s, which ", set->name, table->name);
        if (needed == ALLOW_NEVER) {
            otsc_text_add(why, "cannot be undone and is never sent");
        } else {
            otsc_text_format(why, "needs --%s", allowance_name(needed));
        }
    } else if (policy_is_undocumented(self, code)) {
        otsc_text_format(why, ", which is in no manual and needs --%s",
                         allowance_name(ALLOW_UNDOCUMENTED));
    } else if (policy_is_set(self, code)) {
        otsc_text_add(why, ", a Set whose current value could not be saved");
    } else {
        otsc_text_add(why, ", which is a Set in another dialect");
    }
}

bool policy_all_accept(const otsc_catalog *catalog, otsc_dialect_set dialects,
                       const otsc_frame *command) {
    for (size_t dialect = 0; dialect < catalog->count; dialect++) {
        if (otsc_set_has(dialects, dialect) &&
            !otsc_fits(otsc_decode(catalog, dialect, command, NULL).fit)) {
            return false;
        }
    }
    return true;
}
