// Runs the registered cleanups at exit and on signals that end the process.
#include "platform/cleanup.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

static struct {
    _Atomic(cleanup_fn *) undo;
    _Atomic(void *) context;
} cleanups[CLEANUPS_MAX];

static const int endings[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                              SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
static struct sigaction before_crash[sizeof crashes / sizeof crashes[0]];

static void run_cleanups(void) {
    for (size_t i = 0; i < CLEANUPS_MAX; i++) {
        cleanup_fn *undo = atomic_exchange(&cleanups[i].undo, NULL);
        if (undo != NULL) {
            undo(cleanups[i].context);
        }
    }
}

void cleanup_and_die(int signal_number) {
    run_cleanups();
    const struct sigaction usual = {.sa_handler = SIG_DFL};
    sigaction(signal_number, &usual, NULL);
    raise(signal_number);
}

// A handler that was there before, such as a sanitizer's, still gets its turn.
static void on_crash(int signal_number, siginfo_t *info, void *unused) {
    (void)unused;
    run_cleanups();
    for (size_t i = 0; i < sizeof crashes / sizeof crashes[0]; i++) {
        sigaction(crashes[i], &before_crash[i], NULL);
    }
    const bool will_fault_again = info->si_code > 0;
    if (!will_fault_again) {
        raise(signal_number);
    }
}

static void install_handlers(void) {
    atexit(run_cleanups);
    const struct sigaction ending = {.sa_handler = cleanup_and_die};
    for (size_t i = 0; i < sizeof endings / sizeof endings[0]; i++) {
        struct sigaction present;
        if (sigaction(endings[i], NULL, &present) == 0 && present.sa_handler == SIG_DFL) {
            sigaction(endings[i], &ending, NULL);
        }
    }
    const struct sigaction crash = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO};
    for (size_t i = 0; i < sizeof crashes / sizeof crashes[0]; i++) {
        sigaction(crashes[i], &crash, &before_crash[i]);
    }
}

void cleanup_add(cleanup_fn *undo, void *context) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handlers);
    for (size_t i = 0; i < CLEANUPS_MAX; i++) {
        void *vacant = NULL;
        if (atomic_compare_exchange_strong(&cleanups[i].context, &vacant, context)) {
            cleanups[i].undo = undo;
            return;
        }
    }
}

void cleanup_remove(const void *context) {
    for (size_t i = 0; i < CLEANUPS_MAX; i++) {
        if (cleanups[i].context == context) {
            cleanups[i].undo = (cleanup_fn *)NULL;
            cleanups[i].context = NULL;
        }
    }
}
