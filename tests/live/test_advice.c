// Every row of every dialect under every slip: the share of right frames, and never a wrong one.
#include "advice/trial.h"
#include "support/samples.h"
#include "support/unit.h"

#include <stdio.h>

enum { TRIALS_PER_ROW = 24, FEWER_PER_ROW = 3 };

typedef struct {
    unsigned of[TRIAL_RESULT_COUNT];
} tally;

static void try_dialect(advice_trial trial, size_t per_row, tally *counts) {
    const otsc_dialect *dialect = sample_catalog()->dialects[trial.speaker];
    uint64_t seed = (trial.speaker * OTSC_DIALECTS_MAX + trial.display) * SLIP_COUNT + trial.kind;
    for (size_t i = 0; i < dialect->command_count * per_row; i++) {
        const uint8_t monitor = (uint8_t)(i % 3 != 0 ? 1 : 1 + random_below(&seed, UINT8_MAX));
        trial.command = random_command(&dialect->commands[i / per_row], monitor, &seed);
        trial.variant = random_below(&seed, 1U << 16);
        const char *story = NULL;
        const trial_result result = run_advice_trial(&trial, &story);
        counts->of[result]++;
        if (result == TRIAL_WRONG) {
            print_error("%s %s to %s:\n%s", dialect->name, dialect->commands[i / per_row].name,
                        sample_catalog()->dialects[trial.display]->name, story);
        }
    }
}

typedef enum { A6_ALONE, A6_CHAINED, SICP_ALONE, ACROSS_PROTOCOLS } pairing;

static pairing pairing_of(const advice_trial *trial) {
    const otsc_dialect_set sicp = sample_catalog()->sicp;
    const bool is_chained = trial->speaker != trial->display;
    if (otsc_set_has(sicp, trial->speaker) || otsc_set_has(sicp, trial->display)) {
        return is_chained ? ACROSS_PROTOCOLS : SICP_ALONE;
    }
    return is_chained ? A6_CHAINED : A6_ALONE;
}

static tally try_all(slip first, slip last, pairing wanted) {
    const otsc_catalog *catalog = sample_catalog();
    tally counts = {0};
    for (size_t pair = 0; pair < catalog->count * catalog->count; pair++) {
        advice_trial trial = {.speaker = pair / catalog->count, .display = pair % catalog->count};
        for (trial.kind = first; pairing_of(&trial) == wanted && trial.kind <= last; trial.kind++) {
            if (is_tried(trial.speaker, trial.display, trial.kind)) {
                try_dialect(trial, wanted == A6_ALONE ? TRIALS_PER_ROW : FEWER_PER_ROW, &counts);
            }
        }
    }
    return counts;
}

// Returns whether docs/findings.md has this row of its table.
static bool is_documented(const char *name, tally counts) {
    static char page[64 * 1024];
    FILE *file = fopen("docs/findings.md", "rb");
    assert_non_null(file);
    page[fread(page, 1, sizeof page - 1, file)] = '\0';
    fclose(file);
    unsigned total = 0;
    for (size_t i = TRIAL_RIGHT; i < TRIAL_RESULT_COUNT; i++) {
        total += counts.of[i];
    }
    char row[OTSC_TEXT_MAX];
    snprintf(row, sizeof row, "| %s | %u | %.1f%% | %u | %u | %u | %u |", name, total,
             100.0 * counts.of[TRIAL_RIGHT] / total, counts.of[TRIAL_UNKNOWABLE],
             counts.of[TRIAL_WITHHELD], counts.of[TRIAL_MISSED], counts.of[TRIAL_WRONG]);
    print_message("%s\n", row);
    return strstr(page, row) != NULL;
}

TEST(a_slip_gets_the_right_frame_or_none) {
    bool documented = true;
    unsigned wrong = 0;
    for (slip kind = SLIP_CHECKSUM; kind < SLIP_COUNT; kind++) {
        const tally counts = try_all(kind, kind, A6_ALONE);
        documented &= is_documented(SLIP_NAMES[kind], counts);
        wrong += counts.of[TRIAL_WRONG];
        const unsigned knowable =
            counts.of[TRIAL_RIGHT] + counts.of[TRIAL_WITHHELD] + counts.of[TRIAL_MISSED];
        assert_true(kind > SLIP_LEFT_OUT || counts.of[TRIAL_RIGHT] * 100 >= knowable * 95);
    }
    assert_int_equal(wrong, 0);
    assert_true(documented);
}

TEST(a_command_of_another_dialect_gets_the_right_frame_or_none) {
    const tally alone = try_all(SLIP_NONE, SLIP_NONE, A6_CHAINED);
    const tally chained = try_all(SLIP_CHECKSUM, SLIP_TEXT_LAYER, A6_CHAINED);
    bool documented = is_documented("another dialect", alone);
    documented &= is_documented("another dialect, and one of the first four", chained);
    assert_int_equal(alone.of[TRIAL_WRONG] + chained.of[TRIAL_WRONG], 0);
    assert_true(documented);
}

TEST(in_sicp_a_slip_gets_the_right_frame_or_none) {
    const tally across = try_all(SLIP_NONE, SLIP_NONE, ACROSS_PROTOCOLS);
    bool documented = is_documented("SICP for A6, or A6 for SICP", across);
    unsigned wrong = across.of[TRIAL_WRONG];
    for (slip kind = SLIP_CHECKSUM; kind < SLIP_COUNT; kind++) {
        const tally counts = try_all(kind, kind, SICP_ALONE);
        char name[OTSC_TEXT_MAX / 2];
        snprintf(name, sizeof name, "SICP: %s", SLIP_NAMES[kind]);
        documented &= is_documented(name, counts);
        wrong += counts.of[TRIAL_WRONG];
    }
    assert_int_equal(wrong, 0);
    assert_true(documented);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slip_gets_the_right_frame_or_none),
        cmocka_unit_test(a_command_of_another_dialect_gets_the_right_frame_or_none),
        cmocka_unit_test(in_sicp_a_slip_gets_the_right_frame_or_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
