// The scrollback gives back what was put in, and stays within its limits.
#include "base/random.h"
#include "console/history.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

// The entry that has this id, made from the id alone.
static void make_entry(uint64_t id, history_entry *entry) {
    uint64_t seed = id;
    *entry = (history_entry){.tag.monitor = (uint8_t)id, .record.n = id + 1};
    entry->record.piece.bytes = entry->bytes;
    entry->record.piece.size = (uint16_t)random_below(&seed, OTSC_PIECE_MAX + 1);
    for (size_t i = 0; i < entry->record.piece.size; i++) {
        entry->bytes[i] = (uint8_t)random_next(&seed);
    }
    snprintf(entry->link, sizeof entry->link, "link %u", random_below(&seed, 100000));
    snprintf(entry->address, sizeof entry->address, "address %u", random_below(&seed, 10));
}

static void add_entries(history *kept, uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        history_entry entry;
        make_entry(history_end(kept), &entry);
        history_add(kept, entry.tag, &entry.record, &(entry_texts){entry.link, entry.address, ""});
    }
}

static void expect_entry(history *kept, uint64_t id) {
    history_entry expected;
    history_entry entry;
    make_entry(id, &expected);
    history_get(kept, id, &entry);
    assert_int_equal(entry.record.n, id + 1);
    assert_int_equal(entry.tag.monitor, expected.tag.monitor);
    assert_int_equal(entry.record.piece.size, expected.record.piece.size);
    assert_memory_equal(entry.record.piece.bytes, expected.bytes, expected.record.piece.size);
    assert_string_equal(entry.link, expected.link);
    assert_string_equal(entry.address, expected.address);
}

TEST(the_newest_entries_come_back_whatever_the_limit) {
    static const uint64_t LIMITS[] = {1, 255, 256, 257, 1000, UINT64_MAX};
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof LIMITS / sizeof *LIMITS; i++) {
        history *kept = history_new(LIMITS[i], SIZE_MAX);
        for (uint64_t added = 0; added < 3000;) {
            const uint64_t more = 1 + random_below(&seed, 200);
            add_entries(kept, more);
            added += more;
            const uint64_t count = added < LIMITS[i] ? added : LIMITS[i];
            assert_int_equal(history_end(kept), added);
            assert_int_equal(history_first(kept), added - count);
            expect_entry(kept, added - count);
            expect_entry(kept, added - 1);
            expect_entry(kept, added - 1 - random_below(&seed, (uint32_t)count));
        }
        history_free(kept);
    }
}

TEST(bytes_that_do_not_shrink_are_bounded_by_the_memory_limit) {
    enum { LIMIT = 200000, MEAN_SIZE = OTSC_PIECE_MAX / 2, NOT_YET_PACKED = 256 };
    history *kept = history_new(UINT64_MAX, LIMIT);
    add_entries(kept, 5000);
    assert_in_range(history_end(kept) - history_first(kept), LIMIT / MEAN_SIZE / 2,
                    LIMIT / MEAN_SIZE + NOT_YET_PACKED);
    for (uint64_t id = history_first(kept); id < history_end(kept); id++) {
        expect_entry(kept, id);
    }
    history_free(kept);
}

TEST(a_record_is_found_by_its_number_among_notices) {
    history *kept = history_new(600, SIZE_MAX);
    const entry_texts texts = {"", "", ""};
    for (uint64_t n = 1; n <= 500; n++) {
        history_add(kept, (entry_tag){0}, &(otsc_record){.n = n}, &texts);
        history_add(kept, (entry_tag){.is_notice = true}, &(otsc_record){.n = n}, &texts);
    }
    uint64_t id = 0;
    for (uint64_t n = 201; n <= 500; n++) {
        assert_true(history_find(kept, n, &id));
        assert_int_equal(id, 2 * (n - 1));
    }
    assert_false(history_find(kept, 200, &id));
    assert_false(history_find(kept, 501, &id));
    history_free(kept);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_newest_entries_come_back_whatever_the_limit),
        cmocka_unit_test(bytes_that_do_not_shrink_are_bounded_by_the_memory_limit),
        cmocka_unit_test(a_record_is_found_by_its_number_among_notices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
