// The index of the dialects by command code, and sets of dialects.
#include "core/table/catalog.h"

#include <assert.h>
#include <string.h>

static void index_rows(otsc_catalog *catalog, size_t dialect) {
    const otsc_dialect *table = catalog->dialects[dialect];
    for (size_t i = table->command_count; i > 0; i--) {
        const otsc_command *row = &table->commands[i - 1];
        const otsc_command *partner =
            otsc_dialect_find(table, row->op == OTSC_GET ? OTSC_SET : OTSC_GET, row->name);
        catalog->first_row[row->code][dialect] = (uint8_t)i;
        catalog->partner_row[dialect][i - 1] =
            partner != NULL ? (uint8_t)(partner - table->commands + 1) : 0;
    }
}

bool otsc_catalog_init(otsc_catalog *catalog, const otsc_dialect *const *dialects, size_t count) {
    memset(catalog, 0, sizeof *catalog);
    if (count > OTSC_DIALECTS_MAX) {
        return false;
    }
    for (size_t d = 0; d < count; d++) {
        if (dialects[d]->command_count > UINT8_MAX) {
            return false;
        }
        catalog->dialects[catalog->count++] = dialects[d];
        catalog->all |= otsc_set_of(d);
        index_rows(catalog, d);
    }
    return true;
}

const otsc_command *otsc_catalog_row(const otsc_catalog *catalog, size_t dialect, uint8_t code) {
    assert(dialect < catalog->count);
    const uint8_t row = catalog->first_row[code][dialect];
    return row == 0 ? NULL : &catalog->dialects[dialect]->commands[row - 1];
}

const otsc_command *otsc_catalog_partner(const otsc_catalog *catalog, size_t dialect,
                                         const otsc_command *row) {
    const otsc_command *rows = catalog->dialects[dialect]->commands;
    const uint8_t partner = catalog->partner_row[dialect][row - rows];
    return partner == 0 ? NULL : &rows[partner - 1];
}

const otsc_command *otsc_next_row(const otsc_dialect *dialect, const otsc_command *row) {
    const otsc_command *next = row + 1;
    const bool exists = next < dialect->commands + dialect->command_count;
    return exists && next->code == row->code ? next : NULL;
}

otsc_dialect_set otsc_catalog_find(const otsc_catalog *catalog, const char *name) {
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_same_name(catalog->dialects[d]->name, name)) {
            return otsc_set_of(d);
        }
    }
    return 0;
}

const otsc_dialect *otsc_catalog_only(const otsc_catalog *catalog, otsc_dialect_set set) {
    const size_t first = otsc_set_first(set);
    return set == otsc_set_of(first) ? catalog->dialects[first] : NULL;
}

void otsc_text_dialects(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set set,
                        const char *conjunction) {
    otsc_dialect_set rest = set & catalog->all;
    while (rest != 0) {
        const size_t d = otsc_set_first(rest);
        rest ^= otsc_set_of(d);
        otsc_text_add(text, catalog->dialects[d]->name);
        if (otsc_catalog_only(catalog, rest) != NULL) {
            otsc_text_format(text, " %s ", conjunction);
        } else if (rest != 0) {
            otsc_text_add(text, ", ");
        }
    }
}
