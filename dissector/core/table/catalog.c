// The index of the dialects by command code, and sets of dialects.
#include "core/table/catalog.h"

#include <assert.h>
#include <string.h>

void otsc_catalog_clear(otsc_catalog *catalog) {
    memset(catalog, 0, offsetof(otsc_catalog, first_row));
}

void otsc_catalog_add(otsc_catalog *catalog, const otsc_dialect *dialect) {
    assert(catalog->count < OTSC_DIALECTS_MAX && dialect->command_count <= OTSC_ROWS_MAX);
    const size_t index = catalog->count++;
    catalog->dialects[index] = dialect;
    *(dialect->framing == OTSC_FRAMING_A6 ? &catalog->all : &catalog->sicp) |= otsc_set_of(index);
    if (dialect->framing != OTSC_FRAMING_A6 && dialect->path == NULL) {
        *(dialect->parent == NULL ? &catalog->sicp_new : &catalog->sicp_old) = otsc_set_of(index);
    }
    catalog->drafts |= dialect->is_draft ? otsc_set_of(index) : 0;
    memset(catalog->first_row[index], 0, sizeof catalog->first_row[index]);
    for (size_t i = dialect->command_count; i > 0; i--) {
        catalog->first_row[index][dialect->commands[i - 1].code] = (uint16_t)i;
    }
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

otsc_dialect_set otsc_catalog_own(const otsc_catalog *catalog) {
    otsc_dialect_set own = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        own |= catalog->dialects[d]->path != NULL ? otsc_set_of(d) : 0;
    }
    return own;
}

const otsc_dialect *otsc_catalog_only(const otsc_catalog *catalog, otsc_dialect_set set) {
    const size_t first = otsc_set_first(set);
    return set == otsc_set_of(first) ? catalog->dialects[first] : NULL;
}

void otsc_text_dialects(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set set,
                        const char *conjunction) {
    otsc_dialect_set rest = set & (catalog->all | catalog->sicp);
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

void otsc_try_drafts_text(otsc_text *text, const otsc_catalog *catalog, const char *lead,
                          otsc_dialect_set set) {
    const otsc_dialect_set drafts = set & catalog->drafts;
    if (drafts == 0) {
        return;
    }
    otsc_text_format(text, " %s ", lead);
    otsc_text_dialects(text, catalog, drafts, "or");
    otsc_text_add(text, otsc_catalog_only(catalog, drafts) != NULL
                            ? ", an unconfirmed draft"
                            : ", which are unconfirmed drafts");
    const char *separator = ": try";
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(drafts, d)) {
            otsc_text_format(text, "%s --dialect %s", separator, catalog->dialects[d]->name);
            separator = " or";
        }
    }
    otsc_text_add(text, " if the display is one.");
}

void otsc_draft_caveat_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set set) {
    if ((set & catalog->drafts) != 0) {
        otsc_text_add(text, " The table of ");
        otsc_text_dialects(text, catalog, set & catalog->drafts, "and");
        otsc_text_add(text, " is an unconfirmed draft: check it against the display's manual.");
    }
}
