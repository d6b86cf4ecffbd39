// Lets the families take turns, and keeps of what they make only what the guard passes.
#include "device/cases/cases.h"

#include "base/random.h"
#include "core/table/encoder.h"
#include "device/safety/guard.h"

enum { ATTEMPTS_MAX = 64 };

const char *family_name(size_t which) { return which < FAMILY_COUNT ? FAMILIES[which].name : NULL; }

bool family_needs(family which, allowance *needed) {
    *needed = FAMILIES[which].needs;
    return which >= FAMILY_SET;
}

static void list_rows(plan *self) {
    const policy *rules = &self->rules;
    const otsc_dialect *table = rules->catalog->dialects[otsc_set_first(rules->dialects)];
    for (size_t i = 0; i < table->command_count; i++) {
        const otsc_command *row = &table->commands[i];
        const otsc_frame frame = otsc_encode_command(row, rules->monitor);
        row_list *list = NULL;
        // A Get that is a Set elsewhere is never damaged, in case the dialect was misjudged.
        if (policy_is_safe_get(rules, row->code) &&
            policy_all_accept(rules->catalog, rules->dialects, &frame)) {
            list = &self->gets;
        } else if (row->op == OTSC_SET && rules->armed[row->code]) {
            list = &self->sets[allowance_for(table, row)];
        }
        if (list != NULL && !row->undocumented) {
            list->rows[list->count++] = row;
        }
    }
}

static bool is_possible(const plan *self, family which) {
    allowance needed = ALLOW_NEVER;
    if (!family_needs(which, &needed)) {
        return true;
    }
    bool has_command = self->sets[needed].count > 0;
    for (unsigned code = 0; needed == ALLOW_UNDOCUMENTED && code <= UINT8_MAX; code++) {
        has_command = has_command || policy_is_undocumented(&self->rules, (uint8_t)code);
    }
    return allows(self->rules.allowed, needed) && has_command;
}

bool plan_init(plan *self, const policy *rules, uint64_t seed, family_set chosen) {
    *self = (plan){.rules = *rules, .seed = seed};
    list_rows(self);
    if (self->gets.count == 0) {
        return false;
    }
    for (family which = 0; which < FAMILY_COUNT; which++) {
        if ((chosen == 0 || (chosen >> which & 1U) != 0) && is_possible(self, which)) {
            for (size_t i = 0; i < FAMILIES[which].turns; i++) {
                self->turns[self->turn_count++] = which;
            }
        }
    }
    return self->turn_count > 0;
}

script plan_case(const plan *self, uint64_t number, family *made) {
    const size_t turn = (size_t)((number - 1) % self->turn_count);
    *made = self->turns[turn];
    const family_info *info = &FAMILIES[*made];
    uint64_t index = (number - 1) / self->turn_count * info->turns;
    for (size_t i = 0; i < turn; i++) {
        index += self->turns[i] == *made;
    }
    uint64_t seed = self->seed;
    maker at = {.plan = self, .index = index, .needs = info->needs};
    at.random = random_next(&seed) + (index << 8U) + *made;
    at.random = random_next(&at.random);
    if (info->most != 0 && index >= info->most) {
        *made = FAMILY_MIXED;
    }
    for (size_t attempt = 0; attempt < ATTEMPTS_MAX; attempt++) {
        FAMILIES[*made].make(&at);
        if (guard_seal(&self->rules, &at.steps, NULL, NULL)) {
            return at.steps;
        }
        script_free(&at.steps);
        if (attempt >= ATTEMPTS_MAX / 4) {
            at.index = random_below(&at.random, UINT16_MAX);
        }
    }
    return at.steps;
}
