// Times after 2038, which a 32-bit time_t cannot hold. The seconds are from date(1).
#include "input/input.h"
#include "output/style.h"
#include "platform/clock.h"
#include "support/unit.h"

static const int64_t NOON_1_JUNE_2040 = 2222164800;

static void *open_link(void *context, const link_info *info) {
    (void)info;
    return context;
}

static void keep_time(void *context, void *link, const otsc_chunk *chunk) {
    (void)link;
    if (chunk->kind == OTSC_CHUNK_BYTES) {
        *(int64_t *)context = chunk->stamp.time_ns;
    }
}

static void end_link(void *context, void *link) { assert_ptr_equal(context, link); }

static void advance(void *context, otsc_stamp now) {
    (void)context;
    (void)now;
}

static int64_t second_read_from(const void *file, size_t size) {
    int64_t time_ns = 0;
    const chunk_sink sink = {open_link, keep_time, end_link, advance, &time_ns};
    input *reader = input_open_memory("file", file, size, &(input_options){0}, sink);
    while (input_step(reader)) {
    }
    assert_true(input_close(reader, NULL));
    return time_ns / OTSC_NS_PER_S;
}

TEST(the_calendar_goes_both_ways) {
    const struct tm date = date_of_seconds(NOON_1_JUNE_2040, ZONE_UTC);
    assert_int_equal(date.tm_year, 140);
    assert_int_equal(date.tm_mon, 5);
    assert_int_equal(date.tm_hour, 12);
    assert_true(seconds_of_date(date, ZONE_UTC) == NOON_1_JUNE_2040);
}

TEST(a_packet_keeps_its_time) {
    uint8_t file[128];
    const size_t size =
        from_hex("D4 C3 B2 A1 02 00 04 00 00 00 00 00 00 00 00 00 FF FF 00 00 65 00 00 00 "
                 "40 8B 73 84 00 00 00 00 31 00 00 00 31 00 00 00 "
                 "45 00 00 31 00 00 00 00 40 06 00 00 C0 00 02 01 C0 00 02 07 "
                 "C0 00 13 88 00 00 00 01 00 00 00 01 50 18 10 00 00 00 00 00 "
                 "A6 01 00 00 00 03 01 19 BC",
                 file, sizeof file);
    assert_true(second_read_from(file, size) == NOON_1_JUNE_2040);
}

TEST(a_log_in_local_time_keeps_its_time) {
    static const char LOG[] = "2040-06-01 14:00:00.000 TX A6 01 00 00 00 03 01 19 BC\n";
    assert_true(second_read_from(LOG, sizeof LOG - 1) == NOON_1_JUNE_2040);
}

TEST(a_time_is_written_with_its_date) {
    writer out = writer_to(WRITER_TO_MEMORY);
    write_date_and_time(&out, NOON_1_JUNE_2040 * OTSC_NS_PER_S);
    assert_string_equal(writer_string(&out), "2040-06-01 14:00:00.000");
    writer_free(&out);
}

int main(void) {
    static char zone[] = "TZ=EET-2";
    putenv(zone);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_calendar_goes_both_ways),
        cmocka_unit_test(a_packet_keeps_its_time),
        cmocka_unit_test(a_log_in_local_time_keeps_its_time),
        cmocka_unit_test(a_time_is_written_with_its_date),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
