// Finds the worst risk of a code among several dialects.
#include "core/table/risk.h"

static otsc_risk worse(otsc_risk a, otsc_risk b) { return a > b ? a : b; }

otsc_risk otsc_code_risk(const otsc_catalog *catalog, otsc_dialect_set dialects, uint8_t code) {
    otsc_risk risk = OTSC_RISK_NONE;
    for (size_t d = 0; d < catalog->count; d++) {
        for (const otsc_command *row = otsc_catalog_row(catalog, d, code);
             row != NULL && otsc_set_has(dialects, d);
             row = otsc_next_row(catalog->dialects[d], row)) {
            risk = worse(risk, row->risk);
        }
    }
    return risk;
}

bool otsc_is_harmless(const otsc_catalog *catalog, otsc_dialect_set possible,
                      const otsc_frame *command) {
    bool is_known = false;
    possible &= otsc_is_sicp(command) ? catalog->sicp : catalog->all;
    for (size_t d = 0; d < catalog->count; d++) {
        is_known |=
            otsc_set_has(possible, d) && otsc_catalog_row(catalog, d, command->code) != NULL;
    }
    return is_known && otsc_code_risk(catalog, possible, command->code) == OTSC_RISK_NONE;
}

otsc_risk otsc_least_risk(const otsc_catalog *catalog, const otsc_command *row) {
    otsc_dialect_set built_in = 0;
    otsc_dialect_set extended = 0;
    otsc_risk risk = row->risk;
    bool has_twin = false;
    for (size_t d = 0; d < catalog->count; d++) {
        const otsc_dialect *dialect = catalog->dialects[d];
        if (dialect->path != NULL || (dialect->framing == OTSC_FRAMING_A6) !=
                                         (row->defined_in->framing == OTSC_FRAMING_A6)) {
            continue;
        }
        built_in |= otsc_set_of(d);
        for (const otsc_dialect *up = row->defined_in->parent; up != NULL; up = up->parent) {
            extended |= up == dialect ? otsc_set_of(d) : 0;
        }
        const otsc_command *twin = otsc_dialect_find(dialect, row->op, row->name);
        if (twin != NULL && twin->code == row->code) {
            has_twin = true;
            risk = worse(risk, twin->risk);
        }
    }
    return worse(risk, otsc_code_risk(catalog, has_twin ? extended : built_in, row->code));
}
