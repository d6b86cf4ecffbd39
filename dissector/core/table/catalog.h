// The dialects in use, indexed by command code. Built once by the caller, then read-only.
#ifndef OTSC_CORE_TABLE_CATALOG_H
#define OTSC_CORE_TABLE_CATALOG_H

#include "core/base/text.h"
#include "core/table/dialect.h"

#include <assert.h>

enum { OTSC_DIALECTS_MAX = 32, OTSC_BUILT_IN_MEMORY = 448 * 1024 };

// Bit i stands for dialects[i] of a catalog.
typedef uint32_t otsc_dialect_set;

// Large, and it points into itself: keep it off small stacks, and do not copy it.
typedef struct {
    const otsc_dialect *dialects[OTSC_DIALECTS_MAX];
    size_t count;
    otsc_dialect_set all;      // that have the A6 frame, and so can be taken for each other
    otsc_dialect_set sicp;     // the rest
    otsc_dialect_set sicp_new; // the built-in ones among them: from version 1.88, and before
    otsc_dialect_set sicp_old;
    otsc_dialect_set usual;  // the candidates while nothing is known of a display
    otsc_dialect_set drafts; // used only when named
    uint16_t first_row[OTSC_DIALECTS_MAX][256]; // by code: the row's index + 1, or 0
    uint64_t built_in[OTSC_BUILT_IN_MEMORY / sizeof(uint64_t)]; // those dialects' tables
} otsc_catalog;

void otsc_catalog_clear(otsc_catalog *catalog);
// There must be room for it.
void otsc_catalog_add(otsc_catalog *catalog, const otsc_dialect *dialect);

// The first of the dialect's rows for the code, or NULL.
static inline const otsc_command *otsc_catalog_row(const otsc_catalog *catalog, size_t dialect,
                                                   uint8_t code) {
    assert(dialect < catalog->count);
    const uint16_t row = catalog->first_row[dialect][code];
    return row == 0 ? NULL : &catalog->dialects[dialect]->commands[row - 1];
}

// The row after `row` if it has the same code, or NULL.
const otsc_command *otsc_next_row(const otsc_dialect *dialect, const otsc_command *row);

// The set that holds only the dialect of this name; 0 if there is none.
otsc_dialect_set otsc_catalog_find(const otsc_catalog *catalog, const char *name);
// Those from a user's files.
otsc_dialect_set otsc_catalog_own(const otsc_catalog *catalog);
// The set's one dialect; NULL if it holds none or several.
const otsc_dialect *otsc_catalog_only(const otsc_catalog *catalog, otsc_dialect_set set);
// "qx", "iiyama or pd", "iiyama, ifp or pd", with `conjunction` before the last.
void otsc_text_dialects(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set set,
                        const char *conjunction);
// Each adds a sentence, after a space, if the set has drafts. `lead` is "The traffic looks like".
void otsc_try_drafts_text(otsc_text *text, const otsc_catalog *catalog, const char *lead,
                          otsc_dialect_set set);
void otsc_draft_caveat_text(otsc_text *text, const otsc_catalog *catalog, otsc_dialect_set set);

static inline otsc_dialect_set otsc_set_of(size_t dialect) { return UINT32_C(1) << dialect; }

static inline bool otsc_set_has(otsc_dialect_set set, size_t dialect) {
    return (set & otsc_set_of(dialect)) != 0;
}

// Those of `set` that are also in `preferred`; all of `set` if none is.
static inline otsc_dialect_set otsc_set_prefer(otsc_dialect_set set, otsc_dialect_set preferred) {
    return (set & preferred) != 0 ? set & preferred : set;
}

// The index of the first dialect of a set that is not empty.
static inline size_t otsc_set_first(otsc_dialect_set set) {
    size_t dialect = 0;
    while (dialect + 1 < OTSC_DIALECTS_MAX && !otsc_set_has(set, dialect)) {
        dialect++;
    }
    return dialect;
}

// Whether the set has this dialect or a later one: a loop over a set can stop there.
static inline bool otsc_set_reaches(otsc_dialect_set set, size_t dialect) {
    return (uint64_t)set >> dialect != 0;
}

// Whether the set leaves all the usual dialects open, and so tells nothing.
static inline bool otsc_set_is_open(const otsc_catalog *catalog, otsc_dialect_set set) {
    return (set & catalog->usual) == catalog->usual;
}

// The index of the last dialect of a set that is not empty.
static inline size_t otsc_set_last(otsc_dialect_set set) {
    size_t dialect = 0;
    while ((set >>= 1) != 0) {
        dialect++;
    }
    return dialect;
}

#endif
