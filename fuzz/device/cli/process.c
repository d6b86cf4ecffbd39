// Signals, and the user's restart command.
#include "device/cli/process.h"

#include "base/memory.h"
#include "base/message.h"
#include "platform/cleanup.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t stop_requested;

static void request_stop(int signal_number) {
    if (stop_requested && signal_number != SIGHUP) {
        cleanup_and_die(signal_number);
    }
    stop_requested = 1;
}

const volatile sig_atomic_t *catch_stop_signals(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof SIGNALS / sizeof *SIGNALS; i++) {
        struct sigaction before;
        if (sigaction(SIGNALS[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            const struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
            sigaction(SIGNALS[i], &action, NULL);
        }
    }
    return &stop_requested;
}

static int spawn_shell(const char *command, pid_t *child) {
    char shell[] = "sh";
    char flag[] = "-c";
    char *copy = must_copy(command);
    char *const words[] = {shell, flag, copy, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGPIPE);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    const int error = posix_spawn(child, "/bin/sh", &actions, &attributes, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    free(copy);
    return error;
}

void run_shell_command(const char *command) {
    pid_t child = 0;
    int status = 0;
    show_status(NULL);
    const int error = spawn_shell(command, &child);
    if (error != 0 || waitpid(child, &status, 0) < 0) {
        complain("cannot run the restart command: %s", strerror(error != 0 ? error : errno));
    } else if (WIFSIGNALED(status)) {
        complain("the restart command was ended by signal %d", WTERMSIG(status));
    } else if (WEXITSTATUS(status) != 0) {
        complain("the restart command failed with status %d", WEXITSTATUS(status));
    }
}
