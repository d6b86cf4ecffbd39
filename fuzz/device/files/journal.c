// A campaign's progress as text, from which it can be resumed.
#include "device/files/journal.h"

#include "base/escape.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

#define COUNT_MAX (UINT64_C(1) << 48)

void campaign_name(const plan *cases, char name[CAMPAIGN_NAME_MAX]) {
    const size_t used = (size_t)snprintf(name, CAMPAIGN_NAME_MAX, "seed %" PRIu64, cases->seed);
    otsc_text text = otsc_text_over(name + used, CAMPAIGN_NAME_MAX - used);
    otsc_text_format(&text, " monitor %u dialect ", cases->rules.monitor);
    otsc_text_dialects(&text, cases->rules.catalog, cases->rules.dialects, "or");
    otsc_text_add(&text, " families");
    for (size_t i = 0; i < cases->turn_count; i++) {
        if (i == 0 || cases->turns[i] != cases->turns[i - 1]) {
            otsc_text_format(&text, " %s", family_name(cases->turns[i]));
        }
    }
}

void journal_write(writer *out, const plan *cases, const results *done) {
    char name[CAMPAIGN_NAME_MAX];
    campaign_name(cases, name);
    write_format(out, "otscope-fuzz progress %d\ncampaign %s\nnext %" PRIu64 "\n", JOURNAL_VERSION,
                 name, done->next);
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        const family_tally *tally = &done->families[i];
        if (tally->run + tally->skipped > 0) {
            write_format(out, "tally %s %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n",
                         family_name(i), tally->run, tally->failed, tally->skipped, tally->outages);
        }
    }
    for (size_t i = 0; i < REMARK_COUNT; i++) {
        if (done->remarks[i].count > 0) {
            write_format(out, "remark %s %" PRIu64 " %" PRIu64 "\n", remark_name(i),
                         done->remarks[i].count, done->remarks[i].first_case);
        }
    }
    for (size_t i = 0; i < done->defect_count; i++) {
        const defect *found = &done->defects[i];
        write_format(out, "found %" PRIu64 " %" PRIu64 " ", found->sightings, found->found_bytes);
        write_printable(out, found->path != NULL ? found->path : "");
        write_char(out, '\n');
        casefile_write(out, cases->rules.catalog, found);
    }
    write_string(out, "end\n");
}

static bool read_count(keyword_file *in, uint64_t *count) {
    return keyword_file_number(in, "count", 0, COUNT_MAX, count);
}

static bool read_tally(keyword_file *in, results *done) {
    size_t i = 0;
    return keyword_file_name(in, "family", family_name, &i) &&
           read_count(in, &done->families[i].run) && read_count(in, &done->families[i].failed) &&
           read_count(in, &done->families[i].skipped) && read_count(in, &done->families[i].outages);
}

static bool read_remark(keyword_file *in, results *done) {
    size_t i = 0;
    return keyword_file_name(in, "remark", remark_name, &i) &&
           read_count(in, &done->remarks[i].count) && read_count(in, &done->remarks[i].first_case);
}

static bool read_found(keyword_file *in, const otsc_catalog *catalog, results *done) {
    uint64_t sightings = 0;
    uint64_t bytes = 0;
    if (!read_count(in, &sightings) || !read_count(in, &bytes)) {
        return false;
    }
    const char *path = keyword_file_rest(in);
    defect *found = results_add(done, &(defect){0});
    const bool good = casefile_read_one(in, catalog, found, NULL);
    found->sightings = sightings;
    found->found_bytes = bytes;
    found->path = path[0] != '\0' ? must_copy(path) : NULL;
    return good;
}

static bool is_keyword(const char *word) { return strcmp(word, "campaign") == 0; }

bool journal_read(keyword_file *in, const otsc_catalog *catalog, char name[CAMPAIGN_NAME_MAX],
                  results *done) {
    name[0] = '\0';
    bool good = keyword_file_heading(in, "progress", JOURNAL_VERSION, is_keyword);
    for (const char *word; good && (word = keyword_file_next(in)) != NULL;) {
        if (strcmp(word, "end") == 0) {
            return (name[0] != '\0' && done->next > 0) ||
                   keyword_file_fail(in, "the line 'campaign' or 'next' is missing");
        }
        if (is_keyword(word)) {
            snprintf(name, CAMPAIGN_NAME_MAX, "%s", keyword_file_rest(in));
        } else if (strcmp(word, "next") == 0) {
            good = keyword_file_number(in, "case number", 1, COUNT_MAX, &done->next);
        } else if (strcmp(word, "tally") == 0) {
            good = read_tally(in, done);
        } else if (strcmp(word, "remark") == 0) {
            good = read_remark(in, done);
        } else if (strcmp(word, "found") == 0) {
            good = read_found(in, catalog, done);
        } else {
            good = keyword_file_fail(in, "'%.40s' is not a keyword of a progress file", word);
        }
        good = good && keyword_file_end_of_line(in);
    }
    return good && keyword_file_fail(in, "the file stops before the line 'end'");
}
