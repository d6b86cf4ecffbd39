// Scores a file's frames as the core scores a controller's, and puts the outcome into words.
#include "input/code/verdict.h"

#include "platform/process.h"

#include <inttypes.h>

void verdict_weigh(file_verdict *self, const otsc_catalog *catalog, const otsc_fit_sets *fits,
                   uint64_t line) {
    otsc_score_add(&self->score, catalog, otsc_best_fitting(fits), OTSC_WEIGHT_FRAME);
    const otsc_dialect_set fitting = fits->at_least[OTSC_FIT_LOOSE];
    const otsc_dialect_set valid = fitting | fits->elsewhere;
    const otsc_dialect_set signs = fitting == 0 ? fits->signs & ~catalog->drafts : 0;
    self->further |= (fits->among | signs) & ~catalog->usual;
    size_t at = 0;
    while (at < self->group_count && self->groups[at].dialects != valid) {
        at++;
    }
    if (at == self->group_count && at < FIT_GROUPS_MAX) {
        self->groups[self->group_count++] = (fit_group){valid, 0, line};
    }
    if (at < FIT_GROUPS_MAX) {
        self->groups[at].count++;
    }
}

// Of the frames that are valid in some of `within` and in none of `without`.
static fit_group gather(const file_verdict *self, otsc_dialect_set within,
                        otsc_dialect_set without) {
    fit_group sum = {0};
    for (const fit_group *group = self->groups; group < self->groups + self->group_count; group++) {
        if ((group->dialects & within) != 0 && (group->dialects & without) == 0) {
            sum.dialects |= group->dialects;
            sum.first_line = sum.count > 0 ? sum.first_line : group->first_line;
            sum.count += group->count;
        }
    }
    return sum;
}

otsc_dialect_set verdict_dialects(const file_verdict *self, const otsc_catalog *catalog) {
    uint64_t total = 0;
    for (size_t i = 0; i < self->group_count; i++) {
        total += self->groups[i].count;
    }
    otsc_dialect_set allowed = otsc_score_allows(&self->score, catalog);
    uint64_t fitting = gather(self, allowed, 0).count;
    // A further dialect must explain more of the file than any one of the usual ones.
    uint64_t most = gather(self, otsc_set_of(otsc_set_first(allowed)), 0).count;
    for (size_t d = 0; otsc_set_reaches(self->further, d); d++) {
        const uint64_t count = gather(self, self->further & otsc_set_of(d), 0).count;
        if (count > most) {
            allowed = otsc_set_of(d);
            fitting = most = count;
        }
    }
    return fitting > 0 && fitting * 2 >= total ? allowed : 0;
}

otsc_dialect_set verdict_draft(const file_verdict *self, const otsc_catalog *catalog) {
    enum { SLIPS = 1 }; // so many frames may fit a draft by mistake
    otsc_dialect_set best = 0;
    uint64_t most = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        const uint64_t count = gather(self, otsc_set_of(d), 0).count;
        const bool is_draft = otsc_set_has(catalog->drafts & ~self->further, d);
        const uint64_t weight = is_draft ? count : count + SLIPS;
        if (weight > most || (weight == most && !is_draft)) {
            best = is_draft ? otsc_set_of(d) : 0;
            most = weight;
        }
    }
    return best;
}

static void write_dialects(writer *out, const otsc_catalog *catalog, otsc_dialect_set set) {
    char names[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(names, sizeof names);
    otsc_text_dialects(&text, catalog, set, "or");
    write_string(out, names);
}

static void write_amount(writer *out, uint64_t count, const char *noun) {
    write_format(out, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

static void write_dialect_verdict(writer *out, const otsc_catalog *catalog,
                                  const file_verdict *verdict) {
    const otsc_dialect_set dialects = verdict_dialects(verdict, catalog);
    const otsc_dialect *draft = otsc_catalog_only(catalog, verdict_draft(verdict, catalog));
    if (verdict->sicp_frames > 0 && verdict->group_count == 0) {
        write_string(out, ", written for sicp (Philips SICP).");
        return;
    }
    if (draft != NULL) {
        write_format(out, ", probably written for %s, an unconfirmed draft: try --dialect %s.",
                     draft->name, draft->name);
        return;
    }
    if (dialects == 0) {
        const bool is_known =
            verdict->group_count > 1 || (verdict->group_count == 1 && verdict->groups[0].count > 1);
        write_string(out,
                     is_known ? ", written for none of the dialects that otscope knows." : ".");
        return;
    }
    if (dialects == catalog->usual) {
        write_string(out, "; nothing here tells the dialects apart.");
        return;
    }
    write_string(out, ", written for ");
    write_dialects(out, catalog, dialects);
    write_string(out, (dialects & catalog->drafts) != 0 ? ", an unconfirmed draft." : ".");
    const otsc_dialect_set candidates = catalog->usual | verdict->further;
    const fit_group others = gather(verdict, candidates, dialects);
    if (others.count > 0) {
        write_string(out, " But ");
        write_amount(out, others.count, "frame");
        write_format(out, ", %s line %" PRIu64 ", %s valid only in ",
                     others.count == 1 ? "on" : "the first on", others.first_line,
                     others.count == 1 ? "is" : "are");
        write_dialects(out, catalog, others.dialects & candidates);
        write_char(out, '.');
    }
}

void write_verdict(writer *out, const otsc_catalog *catalog, const file_verdict *verdict) {
    if (verdict->frames == 0 && verdict->templates == 0) {
        return;
    }
    if (verdict->frames > 0) {
        write_amount(out, verdict->frames, "frame");
        write_string(out, verdict->templates > 0 ? " and " : "");
    }
    if (verdict->templates > 0) {
        write_amount(out, verdict->templates, "template");
    }
    write_dialect_verdict(out, catalog, verdict);
    if (verdict->sicp_frames > 0 && verdict->group_count > 0) {
        write_format(out, " Philips SICP is here too, in %" PRIu64 " of them.",
                     verdict->sicp_frames);
    }
    if (verdict->bare_bodies > 0) {
        write_char(out, ' ');
        write_amount(out, verdict->bare_bodies, "command");
        write_format(out, " %s written without a checksum: the code that sends must append it.",
                     verdict->bare_bodies == 1 ? "is" : "are");
    }
}

static void write_dialect_options(writer *out, const otsc_dialect *dialect) {
    write_format(out, " --dialect %s", dialect->name);
    for (; dialect != NULL && dialect->path != NULL; dialect = dialect->parent) {
        char path[OTSC_TEXT_MAX];
        otsc_text quoted = otsc_text_over(path, sizeof path);
        shell_quote(&quoted, dialect->path);
        write_format(out, " --dialect-file %s", path);
    }
}

void write_building_advice(writer *out, const otsc_catalog *catalog, const file_verdict *verdict) {
    const otsc_dialect_set dialects = verdict_dialects(verdict, catalog);
    write_string(out, "This code builds frames as it runs, so a wrong formula for Length or the "
                      "checksum cannot be seen here. To see what it sends, run 'otscope sim "
                      "listen:5000");
    if (verdict->sicp_frames > 0 && verdict->group_count == 0) {
        write_string(out, " --dialect sicp");
    } else if (dialects != 0 && dialects != catalog->usual &&
               verdict_draft(verdict, catalog) == 0) {
        write_dialect_options(out, catalog->dialects[otsc_set_first(dialects)]);
    }
    write_string(out,
                 "' and point the driver at 127.0.0.1. With a real display, run 'otscope relay "
                 "listen:5000 ADDRESS' instead, with the display's address.");
}
