// The index of the dialects by command code, and sets of dialects.
#include "core/catalog.h"

#include <string.h>

bool otsc_catalog_init(otsc_catalog *catalog, const otsc_dialect *const *dialects, size_t count) {
    memset(catalog, 0, sizeof *catalog);
    if (count > OTSC_DIALECTS_MAX) {
        return false;
    }
    for (size_t d = 0; d < count; d++) {
        if (dialects[d]->command_count > UINT8_MAX) {
            return false;
        }
        for (size_t row = dialects[d]->command_count; row > 0; row--) {
            catalog->first_row[dialects[d]->commands[row - 1].code][d] = (uint8_t)row;
        }
        catalog->dialects[catalog->count++] = dialects[d];
        catalog->all |= otsc_set_of(d);
    }
    return true;
}

const otsc_command *otsc_catalog_row(const otsc_catalog *catalog, size_t dialect, uint8_t code) {
    const uint8_t row = catalog->first_row[code][dialect];
    return row == 0 ? NULL : &catalog->dialects[dialect]->commands[row - 1];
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
