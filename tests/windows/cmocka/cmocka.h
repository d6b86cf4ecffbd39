// As much of cmocka as the unit tests use. Debian has no build of it for Windows.
//
// The first failure ends the program.
#ifndef OTSCOPE_TESTS_WINDOWS_CMOCKA_H
#define OTSCOPE_TESTS_WINDOWS_CMOCKA_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The tests may use this function of POSIX.
static inline char *strsep(char **rest, const char *separators) {
    char *word = *rest;
    *rest = word != NULL ? strpbrk(word, separators) : NULL;
    if (*rest != NULL) {
        *(*rest)++ = '\0';
    }
    return word;
}

typedef int test_fixture(void **state);

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
    test_fixture *set_up;
    test_fixture *tear_down;
};

#define cmocka_unit_test_setup_teardown(test, before, after)                                       \
    { #test, test, before, after }
#define cmocka_unit_test_setup(test, before) cmocka_unit_test_setup_teardown(test, before, NULL)
#define cmocka_unit_test(test) cmocka_unit_test_setup(test, NULL)

#define print_message(...) printf(__VA_ARGS__)
#define print_error(...) printf(__VA_ARGS__)
#define fail_msg(...)                                                                              \
    (printf("%s:%d: FAILED: ", __FILE__, __LINE__), printf(__VA_ARGS__), puts(""), exit(1))
#define fail() fail_msg("fail()")
#define skip()                                                                                     \
    do {                                                                                           \
        printf("SKIPPED: %s\n", __func__);                                                         \
        return;                                                                                    \
    } while (0)

static inline int is_within(uintmax_t value, uintmax_t least, uintmax_t most) {
    return value >= least && value <= most;
}

static inline int are_equal(uintmax_t a, uintmax_t b) { return a == b; }

static inline int are_same_text(const char *a, const char *b) {
    return strcmp(a, b) == 0 || printf("\"%s\" != \"%s\"\n", a, b) < 0;
}

#define assert_true(value) (are_equal((uintmax_t)(value), 0) ? fail_msg("%s", #value) : (void)0)
#define assert_false(value) assert_true(are_equal((uintmax_t)(value), 0))
#define assert_null(pointer) assert_false(pointer)
#define assert_non_null(pointer) assert_true(pointer)
#define assert_int_equal(a, b) assert_true(are_equal((uintmax_t)(a), (uintmax_t)(b)))
#define assert_int_not_equal(a, b) assert_false(are_equal((uintmax_t)(a), (uintmax_t)(b)))
#define assert_ptr_equal(a, b) assert_int_equal(a, b)
#define assert_ptr_not_equal(a, b) assert_int_not_equal(a, b)
#define assert_string_equal(a, b) assert_true(are_same_text(a, b))
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)
#define assert_in_range(value, least, most)                                                        \
    assert_true(is_within((uintmax_t)(value), (uintmax_t)(least), (uintmax_t)(most)))

static inline int run_tests(const struct CMUnitTest *tests, size_t count, test_fixture *before,
                            test_fixture *after) {
    void *shared = NULL;
    assert_true(before == NULL || before(&shared) == 0);
    for (const struct CMUnitTest *test = tests; test < tests + count; test++) {
        void *state = shared;
        printf("%s\n", test->name);
        assert_true(test->set_up == NULL || test->set_up(&state) == 0);
        test->run(&state);
        assert_true(test->tear_down == NULL || test->tear_down(&state) == 0);
    }
    assert_true(after == NULL || after(&shared) == 0);
    printf("PASSED: %zu tests\n", count);
    return 0;
}

#define cmocka_run_group_tests(tests, before, after)                                               \
    run_tests(tests, sizeof(tests) / sizeof *(tests), before, after)

#endif
