// The process's one signal handler, and the cleanups that it runs before the process ends.
#include "platform/signals.h"

#include "platform/wait.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef enum { ROLE_END, ROLE_CRASH, ROLE_STOP, ROLE_GRACE_OVER, ROLE_JOB } signal_role;

typedef struct {
    bool on_hang_up;
    bool even_if_ignored; // as SIGINT is in a script's background job; never so for nohup
    int flags;
    int repeat_ms; // within it two requests are one: timeout(1) signals a process, then its group
    unsigned grace_s;
} stop_rules;

static const stop_rules STOP_RULES[] = {
    [STOP_LIVE] = {true, true, SA_RESTART, 300, 3},
    [STOP_READING] = {false, true, 0, 0, 0},
    [STOP_AT_SAFE_POINT] = {true, false, SA_RESTART, 0, 0},
};
static const int ENDINGS[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                              SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
static const int JOB_SIGNALS[] = {SIGWINCH, SIGTSTP, SIGCONT};

static _Atomic(signal_role) roles[NSIG];
static struct sigaction earlier[NSIG];

static struct {
    _Atomic(cleanup_fn *) undo;
    _Atomic(void *) context;
} cleanups[32];

static struct {
    _Atomic(stop_policy) policy;
    atomic_int fd;
    atomic_bool requested;
    atomic_llong first_at;
    atomic_int in_grace; // the signal whose grace is running
} stop;

static struct {
    atomic_int fd;
    atomic_bool suspend;
    atomic_bool continued;
} job;

static void run_cleanups(void) {
    for (size_t i = 0; i < COUNT(cleanups); i++) {
        cleanup_fn *undo = atomic_exchange(&cleanups[i].undo, NULL);
        if (undo != NULL) {
            undo(cleanups[i].context);
        }
    }
}

static void die_of(int number) {
    run_cleanups();
    signal(number, SIG_DFL);
    raise(number);
}

static void give_back(const int *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sigaction(numbers[i], &earlier[numbers[i]], NULL);
    }
}

static void take_stop_signal(int number) {
    const stop_rules *rules = &STOP_RULES[stop.policy];
    if (rules->grace_s > 0 && number != SIGINT) {
        if (atomic_exchange(&stop.in_grace, number) == 0) {
            alarm(rules->grace_s);
        }
    } else if (stop.first_at == 0) {
        stop.first_at = clock_steady();
    } else if (number != SIGHUP &&
               clock_steady() - stop.first_at >= rules->repeat_ms * OTSC_NS_PER_MS) {
        die_of(number);
    }
    stop.requested = true;
    wakeup_set(stop.fd);
}

static void on_signal(int number, siginfo_t *info, void *unused) {
    (void)unused;
    const int saved = errno;
    const signal_role role = roles[number];
    if (role == ROLE_STOP) {
        take_stop_signal(number);
    } else if (role == ROLE_JOB) {
        // A pipeline's other programs stop at once, so the shell may have continued us already.
        if (number != SIGWINCH) {
            job.suspend = number == SIGTSTP;
            job.continued = job.continued || number == SIGCONT;
        }
        wakeup_set(job.fd);
    } else if (role == ROLE_CRASH) {
        run_cleanups();
        give_back(CRASHES, COUNT(CRASHES)); // a sanitizer's handler still gets its turn
        if (info->si_code <= 0) {           // else the fault comes again by itself
            raise(number);
        }
    } else {
        die_of(role == ROLE_GRACE_OVER && stop.in_grace != 0 ? stop.in_grace : number);
    }
    errno = saved;
}

static void take(int number, signal_role role, int flags) {
    const struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | flags};
    roles[number] = role;
    sigaction(number, &action, &earlier[number]);
}

static bool is_set_to(int number, void (*handler)(int)) {
    struct sigaction present;
    return sigaction(number, NULL, &present) == 0 && present.sa_handler == handler;
}

static void make_stop_fd(void) { stop.fd = wakeup_new(); }

int stop_fd(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_stop_fd);
    return stop.fd;
}

void stop_request(void) {
    stop.requested = true;
    wakeup_set(stop_fd());
}

bool stop_requested(void) { return stop.requested; }

void stop_catch(stop_policy policy) {
    static const int STOPS[] = {SIGINT, SIGTERM, SIGHUP};
    const stop_rules *rules = &STOP_RULES[policy];
    stop.policy = policy;
    stop_fd();
    for (size_t i = 0; i < COUNT(STOPS); i++) {
        const bool heeded = !is_set_to(STOPS[i], SIG_IGN);
        if (STOPS[i] == SIGHUP ? heeded && rules->on_hang_up : heeded || rules->even_if_ignored) {
            take(STOPS[i], ROLE_STOP, rules->flags);
        }
    }
    if (rules->grace_s > 0) {
        take(SIGALRM, ROLE_GRACE_OVER, 0);
    }
}

int job_control_open(void) {
    job.fd = wakeup_new();
    for (size_t i = 0; job.fd >= 0 && i < COUNT(JOB_SIGNALS); i++) {
        sigaction(JOB_SIGNALS[i], NULL, &earlier[JOB_SIGNALS[i]]);
        // A shell without job control has its children ignore Ctrl-Z.
        if (JOB_SIGNALS[i] != SIGTSTP || !is_set_to(SIGTSTP, SIG_IGN)) {
            take(JOB_SIGNALS[i], ROLE_JOB, SA_RESTART);
        }
    }
    return job.fd;
}

void job_control_close(void) {
    give_back(JOB_SIGNALS, COUNT(JOB_SIGNALS));
    wakeup_free(job.fd);
}

job_news job_control_take_news(void) {
    wakeup_clear(job.fd);
    return (job_news){atomic_exchange(&job.suspend, false), atomic_exchange(&job.continued, false)};
}

void job_control_suspend(void) {
    struct sigaction ours;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
}

// Signals that the program already handles or ignores are left to it, but for those of a crash.
static void take_fatal_signals(void) {
    atexit(run_cleanups);
    for (size_t i = 0; i < COUNT(ENDINGS); i++) {
        if (is_set_to(ENDINGS[i], SIG_DFL)) {
            take(ENDINGS[i], ROLE_END, 0);
        }
    }
    for (size_t i = 0; i < COUNT(CRASHES); i++) {
        take(CRASHES[i], ROLE_CRASH, 0);
    }
}

void cleanup_add(cleanup_fn *undo, void *context) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, take_fatal_signals);
    for (size_t i = 0; i < COUNT(cleanups); i++) {
        void *vacant = NULL;
        if (atomic_compare_exchange_strong(&cleanups[i].context, &vacant, context)) {
            cleanups[i].undo = undo;
            return;
        }
    }
}

void cleanup_remove(const void *context) {
    for (size_t i = 0; i < COUNT(cleanups); i++) {
        if (cleanups[i].context == context) {
            cleanups[i].undo = (cleanup_fn *)NULL;
            cleanups[i].context = NULL;
        }
    }
}
