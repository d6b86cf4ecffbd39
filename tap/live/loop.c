// The event loop, and the signals that stop it.
#include "live/loop.h"

#include "base/memory.h"
#include "platform/cleanup.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

// Within this time two SIGINTs are one: timeout(1) signals the process and then its group.
enum { REPEAT_MS = 300 };

struct loop {
    struct pollfd *polled;
    size_t count;
    size_t *places; // by descriptor: where it was last put in `polled`
    size_t capacity;
    int64_t deadline;
    int64_t now;
};

static atomic_int stop_fd = -1; // readable for good once the loops are to stop
static atomic_int stop_signal;

static void make_stop_fd(void) { stop_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK); }

static int shared_stop_fd(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_stop_fd);
    return stop_fd;
}

static struct pollfd *find(const loop *turn, int fd) {
    if (fd < 0 || (size_t)fd >= turn->capacity) {
        return NULL;
    }
    const size_t place = turn->places[fd];
    return place < turn->count && turn->polled[place].fd == fd ? &turn->polled[place] : NULL;
}

static void make_room(loop *turn, size_t fd) {
    const size_t capacity = 2 * fd + 16;
    turn->polled = must_resize(turn->polled, capacity, sizeof *turn->polled);
    turn->places = must_resize(turn->places, capacity, sizeof *turn->places);
    while (turn->capacity < capacity) {
        turn->places[turn->capacity++] = SIZE_MAX;
    }
}

void loop_watch(loop *turn, int fd, int events) {
    if (fd < 0) {
        return;
    }
    if ((size_t)fd >= turn->capacity) {
        make_room(turn, (size_t)fd);
    }
    struct pollfd *entry = find(turn, fd);
    if (entry == NULL) {
        turn->places[fd] = turn->count;
        entry = &turn->polled[turn->count++];
        *entry = (struct pollfd){.fd = fd};
    }
    entry->events = (short)(entry->events | events);
}

void loop_wake_at(loop *turn, int64_t deadline) {
    if (deadline < turn->deadline) {
        turn->deadline = deadline;
    }
}

int loop_ready(const loop *turn, int fd) {
    const struct pollfd *entry = find(turn, fd);
    return entry != NULL ? entry->revents : 0;
}

int64_t loop_now(const loop *turn) { return turn->now; }

static bool take_turn(loop *turn, int stop, const watcher *watchers, size_t count) {
    turn->count = 0;
    turn->deadline = OTSC_NEVER;
    loop_watch(turn, stop, POLLIN);
    for (size_t i = 0; i < count; i++) {
        if (watchers[i].prepare != NULL) {
            watchers[i].prepare(watchers[i].context, turn);
        }
    }
    poll_until(turn->polled, turn->count, turn->deadline);
    turn->now = clock_steady();
    for (size_t i = 0; i < count; i++) {
        if (watchers[i].step != NULL && !watchers[i].step(watchers[i].context, turn)) {
            return false;
        }
    }
    return loop_ready(turn, stop) == 0;
}

void loop_run(const watcher *watchers, size_t count) {
    const int stop = shared_stop_fd();
    loop turn = {.now = clock_steady()};
    while (take_turn(&turn, stop, watchers, count)) {
    }
    free(turn.polled);
    free(turn.places);
}

void loop_stop_all(void) { eventfd_write(shared_stop_fd(), 1); }

static void on_stop_signal(int signal_number) {
    static atomic_llong first_interrupt;
    const int saved = errno;
    if (signal_number != SIGINT && atomic_exchange(&stop_signal, signal_number) == 0) {
        alarm(LOOP_GRACE_S);
    } else if (signal_number == SIGINT && first_interrupt == 0) {
        first_interrupt = clock_steady();
    } else if (signal_number == SIGINT &&
               clock_steady() - first_interrupt > REPEAT_MS * OTSC_NS_PER_MS) {
        cleanup_and_die(SIGINT);
    }
    eventfd_write(stop_fd, 1);
    errno = saved;
}

static void on_grace_over(int unused) {
    (void)unused;
    cleanup_and_die(stop_signal != 0 ? stop_signal : SIGALRM);
}

void loop_catch_signals(void) {
    shared_stop_fd();
    const struct sigaction stop = {.sa_handler = on_stop_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    struct sigaction hang_up;
    const bool under_nohup =
        sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler == SIG_IGN;
    if (!under_nohup) {
        sigaction(SIGHUP, &stop, NULL);
    }
    const struct sigaction grace_over = {.sa_handler = on_grace_over};
    sigaction(SIGALRM, &grace_over, NULL);
}

static void prepare_alarm(void *context, loop *turn) {
    const int64_t due = session_deadline(context);
    if (due != OTSC_NEVER) {
        // A source may advance its sink only up to a moment ago; a floor keeps that from spinning.
        const int64_t left = due - clock_stamp().time_ns;
        loop_wake_at(turn, clock_steady() + (left > 0 ? left : 0) + OTSC_NS_PER_MS);
    }
}

watcher session_alarm(session *timed) { return (watcher){prepare_alarm, NULL, timed}; }
