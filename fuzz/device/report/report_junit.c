// Results as JUnit XML: a test case for each family that passed, and one for each defect.
#include "base/escape.h"
#include "base/string_tools.h"
#include "device/report/report.h"

#include <inttypes.h>

typedef struct {
    writer body;
    size_t tests;
    size_t failures;
    size_t errors;
    size_t skipped;
} suite;

static void begin_test(suite *self, const char *group, const char *name, const char *detail) {
    self->tests++;
    write_format(&self->body, "    <testcase classname=\"otscope-fuzz.%s\" name=\"%s%s%s\">", group,
                 name, detail != NULL ? "." : "", detail != NULL ? detail : "");
}

static void end_test(suite *self) { write_string(&self->body, "</testcase>\n"); }

static void add_defect(suite *self, const defect *found) {
    char chars[OTSC_TEXT_MAX];
    otsc_text title = otsc_text_over(chars, sizeof chars);
    defect_title(&title, found->shown.kind, found->shown.cause);
    const char *kind = defect_name(found->shown.kind);
    begin_test(self, found->unconfirmed ? "unconfirmed" : "defect", kind,
               flaw_name(found->shown.cause));
    if (found->unconfirmed) {
        self->skipped++;
        write_string(&self->body, "<skipped message=\"Seen, but not again when repeated: ");
    } else {
        self->failures++;
        write_format(&self->body, "<failure type=\"%s\" message=\"", kind);
    }
    write_markup(&self->body, chars);
    write_string(&self->body, "\">");
    writer text = writer_to(WRITER_TO_MEMORY);
    TEXT_REPORT.defect(&text, found);
    writer_string(&text);
    for (char *rest = text.chars, *line; (line = cut_line(&rest)) != NULL;) {
        write_markup(&self->body, line);
        write_string(&self->body, rest != NULL ? "\n" : "");
    }
    writer_free(&text);
    write_string(&self->body, found->unconfirmed ? "</skipped>" : "</failure>");
    end_test(self);
}

static void add_families(suite *self, const results *done) {
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        const family_tally *tally = &done->families[i];
        if (tally->run + tally->skipped == 0 || tally->failed > 0) {
            continue;
        }
        begin_test(self, "family", family_name(i), NULL);
        if (tally->run == 0) {
            self->skipped++;
            write_string(&self->body, "<skipped/>");
        } else {
            write_format(&self->body, "<system-out>%" PRIu64 " cases</system-out>", tally->run);
        }
        end_test(self);
    }
}

void write_junit(writer *out, const ending *end) {
    suite all = {.body = writer_to(WRITER_TO_MEMORY)};
    begin_test(&all, "campaign", "completion", NULL);
    if (end->end != TRIAL_DONE) {
        all.errors++;
        write_format(&all.body, "<error message=\"It did not run to its end\" type=\"%s\"/>",
                     ending_name(end->end));
    }
    end_test(&all);
    if (!end->is_replay) {
        add_families(&all, end->done);
    }
    for (size_t i = 0; i < end->done->defect_count; i++) {
        add_defect(&all, &end->done->defects[i]);
    }
    write_string(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    write_string(out, "  <testsuite name=\"otscope-fuzz ");
    write_markup(out, end->target);
    write_format(out, "\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"",
                 all.tests, all.failures, all.errors, all.skipped);
    write_decimal(out, end->elapsed_ns / OTSC_NS_PER_MS, 3);
    write_format(out, "\">\n%s  </testsuite>\n</testsuites>\n", writer_string(&all.body));
    writer_free(&all.body);
}
