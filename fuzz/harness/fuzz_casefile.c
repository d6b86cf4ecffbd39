// Saved cases and progress files: what is read is written back the same, and whatever a file holds,
// nothing that the guard passes can be read as a Set or a broadcast.
#include "device/files/journal.h"
#include "device/safety/guard.h"
#include "dialects/dialects.h"
#include "harness.h"

#include <stdlib.h>

static void require_harmless(const otsc_catalog *catalog, const script *sealed) {
    size_t size = 0;
    uint8_t *bytes = script_bytes(sealed, 0, sealed->count, &size);
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] != OTSC_COMMAND_HEADER) {
            continue;
        }
        REQUIRE(i + OTSC_PART_CODE < size && bytes[i + OTSC_PART_MONITOR] != OTSC_BROADCAST);
        size_t gets = 0;
        for (size_t dialect = 0; dialect < catalog->count; dialect++) {
            const otsc_command *row =
                otsc_set_has(catalog->all, dialect)
                    ? otsc_catalog_row(catalog, dialect, bytes[i + OTSC_PART_CODE])
                    : NULL;
            REQUIRE(row == NULL || row->op == OTSC_GET);
            gets += row != NULL;
        }
        REQUIRE(gets > 0);
    }
    free(bytes);
}

static void require_round_trip(const otsc_catalog *catalog, const defect *found) {
    writer text = writer_to(WRITER_TO_MEMORY);
    casefile_write(&text, catalog, found);
    keyword_file in;
    defect again;
    REQUIRE(keyword_file_of_bytes(&in, "again", (const uint8_t *)text.chars, text.length));
    REQUIRE(casefile_read(&in, catalog, &again, NULL));
    REQUIRE(again.monitor == found->monitor && again.dialects == found->dialects);
    REQUIRE(again.number == found->number && again.seed == found->seed);
    REQUIRE(again.shown.kind == found->shown.kind && again.steps.count == found->steps.count);
    for (size_t i = 0; i < again.steps.count; i++) {
        REQUIRE(again.steps.steps[i].kind == found->steps.steps[i].kind);
        REQUIRE(again.steps.steps[i].value == found->steps.steps[i].value);
    }
    defect_free(&again);
    keyword_file_close(&in);
    writer_free(&text);
}

static void require_named_error(const keyword_file *in) {
    REQUIRE(strncmp(in->error.text, "input:", strlen("input:")) == 0);
}

static void read_as_case(const otsc_catalog *catalog, const uint8_t *data, size_t size) {
    keyword_file in;
    defect found = {0};
    size_t *lines = NULL;
    if (keyword_file_of_bytes(&in, "input", data, size) &&
        casefile_read(&in, catalog, &found, &lines)) {
        require_round_trip(catalog, &found);
        policy rules;
        size_t culprit = 0;
        policy_init(&rules, catalog, catalog->all, found.monitor, 0);
        if (guard_seal(&rules, &found.steps, &culprit, NULL)) {
            require_harmless(catalog, &found.steps);
            REQUIRE(flaw_of_case(&rules, &found.steps) < FLAW_COUNT);
        }
        REQUIRE(lines[culprit] >= 1 && lines[culprit] <= in.line);
    } else {
        require_named_error(&in);
    }
    free(lines);
    defect_free(&found);
    keyword_file_close(&in);
}

static void read_as_progress(const otsc_catalog *catalog, const uint8_t *data, size_t size) {
    keyword_file in;
    results done = {0};
    char name[CAMPAIGN_NAME_MAX];
    if (keyword_file_of_bytes(&in, "input", data, size) &&
        journal_read(&in, catalog, name, &done)) {
        REQUIRE(done.next > 0);
        for (size_t i = 0; i < done.defect_count; i++) {
            require_round_trip(catalog, &done.defects[i]);
        }
    } else {
        require_named_error(&in);
    }
    results_free(&done);
    keyword_file_close(&in);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static otsc_catalog catalog;
    if (catalog.count == 0) {
        otsc_load_dialects(&catalog);
    }
    read_as_case(&catalog, data, size);
    read_as_progress(&catalog, data, size);
    return 0;
}
