// Which command codes may reach a display.
#include "device/safety/policy.h"

#include "core/table/decoder.h"
#include "core/table/risk.h"

const char *allowance_name(allowance which) {
    static const char *const NAMES[ALLOWANCE_COUNT] = {
        "allow-set",        "allow-power-off",     "allow-lock",
        "allow-remote-key", "allow-factory-reset", "allow-undocumented",
    };
    return NAMES[which];
}

allowance allowance_for(const otsc_dialect *dialect, const otsc_command *set) {
    const otsc_command *get = otsc_dialect_find(dialect, OTSC_GET, set->name);
    const bool restorable =
        get != NULL && !get->drifts && !set->drifts && otsc_layout_text(set->request) == NULL;
    // A Get of a user's file has a risk where a built-in dialect has a Set of that code.
    switch (set->op == OTSC_SET ? set->risk : OTSC_RISK_ACTION) {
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
            if (row->risk != OTSC_RISK_NONE && !allows(self->allowed, allowance_for(table, row))) {
                return row;
            }
        }
    }
    return NULL;
}

static unsigned count_of(otsc_dialect_set set) {
    unsigned count = 0;
    for (; set != 0; set &= set - 1) {
        count++;
    }
    return count;
}

// The Get that is harmless everywhere and that the display is most likely to know.
static uint8_t best_filler(const policy *self) {
    uint8_t best = 0;
    unsigned best_rank = 0;
    for (unsigned code = 1; code <= UINT8_MAX; code++) {
        const otsc_dialect_set gets = self->gets[code];
        const unsigned rank = count_of(gets & self->dialects) * (OTSC_DIALECTS_MAX + 1) +
                              count_of(gets & self->catalog->usual);
        if (rank > best_rank && self->sets[code] == 0 && policy_is_inert(self, (uint8_t)code)) {
            best = (uint8_t)code;
            best_rank = rank;
        }
    }
    return best;
}

void policy_init(policy *self, const otsc_catalog *catalog, otsc_dialect_set dialects,
                 uint8_t monitor, allowances allowed) {
    *self =
        (policy){.catalog = catalog, .dialects = dialects, .allowed = allowed, .monitor = monitor};
    for (size_t dialect = 0; dialect < catalog->count; dialect++) {
        const otsc_dialect *table = catalog->dialects[dialect];
        for (size_t i = 0; otsc_set_has(catalog->all, dialect) && i < table->command_count; i++) {
            const otsc_command *row = &table->commands[i];
            const bool is_get = row->op == OTSC_GET && row->risk == OTSC_RISK_NONE;
            (is_get ? self->gets : self->sets)[row->code] |= otsc_set_of(dialect);
        }
    }
    for (unsigned value = UINT8_MAX; value > 0; value--) {
        const uint8_t code = (uint8_t)value;
        size_t dialect = 0;
        self->armed[code] =
            policy_is_set(self, code) && forbidden_row(self, code, &dialect) == NULL;
    }
    self->filler = best_filler(self);
}

static bool is_harmless_in(const policy *self, otsc_dialect_set dialects, uint8_t code) {
    return otsc_is_harmless(self->catalog, dialects,
                            &(otsc_frame){.kind = OTSC_COMMAND, .code = code});
}

static otsc_dialect_set with_usual(const policy *self) {
    return self->dialects | self->catalog->usual;
}

bool policy_is_get(const policy *self, uint8_t code) {
    return is_harmless_in(self, self->dialects, code);
}

bool policy_is_safe_get(const policy *self, uint8_t code) {
    return is_harmless_in(self, with_usual(self), code);
}

bool policy_is_set(const policy *self, uint8_t code) {
    return (self->sets[code] & self->dialects) != 0;
}

bool policy_is_undocumented(const policy *self, uint8_t code) {
    return self->gets[code] == 0 && self->sets[code] == 0;
}

bool policy_is_inert(const policy *self, uint8_t byte) {
    return otsc_header_kind(byte) == OTSC_NO_DIRECTION &&
           (self->sets[byte] & with_usual(self)) == 0;
}

bool policy_permits(const policy *self, uint8_t monitor, uint8_t code) {
    const otsc_catalog *catalog = self->catalog;
    // What only a draft that nobody has named calls a Get is an unknown code to most displays.
    const otsc_dialect_set trusted = with_usual(self) & ~(self->unlikely & catalog->drafts);
    const bool is_known_get = (self->gets[code] & trusted) != 0 || code == self->filler;
    if (is_known_get && is_harmless_in(self, catalog->all, code)) {
        return true;
    }
    // Another id is another display, of any dialect, that the user has not named.
    return monitor == self->monitor &&
           ((is_known_get && (policy_is_get(self, code) || policy_is_safe_get(self, code))) ||
            self->armed[code] ||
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
        otsc_text_format(why, ", %s %s in %s, which ",
                         set->op == OTSC_SET ? "Set" : "a Set elsewhere and Get", set->name,
                         table->name);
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
    } else if (self->sets[code] == 0) {
        otsc_text_add(why, ", which is a Get only in another dialect");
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
