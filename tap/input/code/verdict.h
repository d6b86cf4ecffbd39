// What a source file holds as a whole: how many frames, and for which dialect.
#ifndef OTSCOPE_INPUT_CODE_VERDICT_H
#define OTSCOPE_INPUT_CODE_VERDICT_H

#include "base/writer.h"
#include "core/table/fit.h"
#include "core/track/dialect_score.h"

enum { FIT_GROUPS_MAX = 64 };

// Frames that fit the same dialects.
typedef struct {
    otsc_dialect_set dialects;
    uint64_t count;
    uint64_t first_line;
} fit_group;

// Comments do not count. Start with all zero.
typedef struct {
    uint64_t frames;
    uint64_t sicp_frames; // among them
    uint64_t templates;
    uint64_t bare_bodies;     // that lack a checksum, which nothing in the file works out
    uint64_t building_line;   // the first with code that builds commands; or 0
    otsc_dialect_score score; // of the usual dialects
    otsc_dialect_set further; // those that the user has named, or that a frame speaks for
    size_t group_count;
    fit_group groups[FIT_GROUPS_MAX];
} file_verdict;

// Counts a frame on this line as evidence of the file's dialect.
void verdict_weigh(file_verdict *self, const otsc_catalog *catalog, const otsc_fit_sets *fits,
                   uint64_t line);

// The dialects that it is written for; none if no frame is valid in any.
otsc_dialect_set verdict_dialects(const file_verdict *self, const otsc_catalog *catalog);

// The draft in which markedly more of its frames are valid than in those; or 0.
otsc_dialect_set verdict_draft(const file_verdict *self, const otsc_catalog *catalog);

// "4 frames, written for iiyama or pd." Writes nothing of a file with no sign of the protocol.
void write_verdict(writer *out, const otsc_catalog *catalog, const file_verdict *verdict);
// How to try code that builds frames, since what it would send cannot be read from it.
void write_building_advice(writer *out, const otsc_catalog *catalog, const file_verdict *verdict);

#endif
