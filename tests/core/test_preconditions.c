// A broken precondition stops a checked build, which is what the sanitized tests and fuzzing use.
#include "talk.h"

#include "support/samples.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static bool aborts(void (*call)(size_t), size_t argument) {
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGABRT, SIG_DFL);
        fclose(stderr);
        call(argument);
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

static void look_up(size_t dialect) { (void)otsc_catalog_row(sample_catalog(), dialect, 0); }

static void ignore(void *context, const otsc_record *record) { (void)context, (void)record; }

static void feed_lane(size_t lane) {
    const chunk_sink sink = session_sink(session_new(sample_catalog(), 0, 0, ignore, NULL));
    void *link = sink.open(sink.context, &(link_info){.name = "link", .address = "display"});
    sink.feed(sink.context, link, &(otsc_chunk){.lane = (uint8_t)lane});
}

TEST(the_first_value_out_of_bounds_aborts_and_the_last_one_within_does_not) {
#ifdef NDEBUG
    skip();
#endif
    assert_false(aborts(look_up, sample_catalog()->count - 1));
    assert_true(aborts(look_up, sample_catalog()->count));
    assert_false(aborts(feed_lane, OTSC_LANES - 1));
    assert_true(aborts(feed_lane, OTSC_LANES));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_value_out_of_bounds_aborts_and_the_last_one_within_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
