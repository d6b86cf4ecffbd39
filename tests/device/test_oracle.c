// What the oracle makes of replies that no planted bug gives.
#include "device/judge/oracle.h"
#include "rig.h"
#include "support/unit.h"

#define GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define BAD_SUM "A6 01 00 00 00 03 01 19 BD"
#define FOR_TWO "A6 02 00 00 00 03 01 19 BF"
#define POWER_ON "21 01 00 00 04 01 19 02 3E"
#define COMPLETED "21 01 00 00 04 01 00 00 25"
#define PARSE_ERROR "21 01 00 00 04 01 00 04 21"

static void hear(void *log, otsc_piece *piece) { transcript_hear(log, piece, 0); }

static outcome judge(const char *sent, const char *replies) {
    static const habits PLAIN = {0};
    policy rules;
    policy_init(&rules, rig_catalog(), otsc_catalog_find(rig_catalog(), "iiyama"), 1, ~0U);
    script steps = script_of(sent);
    demands due;
    oracle_demands(&rules, &PLAIN, &steps, &due);
    uint8_t bytes[256];
    transcript log = {0};
    transcript_say(&log, bytes, from_hex(sent, bytes, sizeof bytes));
    otsc_framer framer;
    otsc_framer_init(&framer);
    const otsc_chunk chunk = {.bytes = bytes, .size = from_hex(replies, bytes, sizeof bytes)};
    otsc_framer_feed(&framer, &chunk, hear, &log);
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, hear, &log);
    outcome result = {0};
    oracle_judge(&rules, &PLAIN, &due, &log, log.reply_count, &result);
    transcript_free(&log);
    script_free(&steps);
    return result;
}

TEST(replies_are_judged_by_the_manual) {
    static const struct {
        const char *sent;
        const char *replies;
        defect_kind kind;
        unsigned remarks;
    } ROWS[] = {
        {GET_POWER, POWER_ON, NO_DEFECT, 0},
        {GET_POWER, POWER_ON " 0D 0A", NO_DEFECT, 0},
        {GET_POWER, POWER_ON " " POWER_ON, NO_DEFECT, 1U << REMARK_STRAY},
        {GET_POWER, "21 01 00 00 04 01 19 02 3F", DEFECT_MALFORMED_REPLY, 0},
        {GET_POWER, "21 01 00 00 04 01 19", DEFECT_MALFORMED_REPLY, 0},
        {GET_POWER, "21 01 00 00 05 01 19 02 00 3F", DEFECT_MALFORMED_REPLY, 0},
        {GET_POWER, "21 07 00 00 04 01 19 02 38", DEFECT_MALFORMED_REPLY, 0},
        {GET_POWER, "21 01 00 00 04 01 00 09 2C", DEFECT_MALFORMED_REPLY, 0},
        {GET_POWER, "45 52 52 4F 52", DEFECT_MALFORMED_REPLY, 0},
        {BAD_SUM, "", NO_DEFECT, 0},
        {BAD_SUM, PARSE_ERROR, NO_DEFECT, 0},
        {BAD_SUM, POWER_ON, DEFECT_BAD_FRAME_ACCEPTED, 0},
        {BAD_SUM, COMPLETED, DEFECT_BAD_FRAME_ACCEPTED, 0},
        {BAD_SUM " " GET_POWER, PARSE_ERROR " " POWER_ON, NO_DEFECT, 0},
        {BAD_SUM " " GET_POWER, POWER_ON " " POWER_ON, DEFECT_BAD_FRAME_ACCEPTED, 0},
        {"13 37 55", "21 01 00 00 04 01 00 03 26", NO_DEFECT, 0},
        {FOR_TWO, "", NO_DEFECT, 0},
        {FOR_TWO, POWER_ON, DEFECT_WRONG_ID_ANSWERED, 0},
        {FOR_TWO, PARSE_ERROR, DEFECT_WRONG_ID_ANSWERED, 0},
        {FOR_TWO, "21 02 00 00 04 01 19 02 3D", NO_DEFECT, 1U << REMARK_NEIGHBOUR},
        {"A6 01 00 01 00 03 01 19 BD", POWER_ON, NO_DEFECT, 1U << REMARK_LENIENT},
        {"A6 01 00 00 00 04 01 19 07 BC", POWER_ON, NO_DEFECT, 1U << REMARK_LENIENT},
        {"A6 01 00 00 00 03 01 99 3C", COMPLETED, NO_DEFECT, 1U << REMARK_UNDOCUMENTED},
        {"A6 01 00 00 00 05 01 44 64 64 E7", COMPLETED, NO_DEFECT, 0},
        {"A6 01 00 00 00 05 01 44 65 64 E6", "21 01 00 00 04 01 00 01 24", NO_DEFECT, 0},
        {"A6 01 00 00 00 05 01 44 65 64 E6", COMPLETED, DEFECT_BAD_VALUE_ACCEPTED, 0},
    };
    for (size_t i = 0; i < sizeof ROWS / sizeof *ROWS; i++) {
        const outcome result = judge(ROWS[i].sent, ROWS[i].replies);
        if (result.kind != ROWS[i].kind || result.remarks != ROWS[i].remarks) {
            fail_msg("%s -> %s: %s, remarks %X", ROWS[i].sent, ROWS[i].replies,
                     defect_name(result.kind), result.remarks);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replies_are_judged_by_the_manual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
