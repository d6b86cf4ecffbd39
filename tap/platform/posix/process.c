// This process and its children on POSIX.
#include "platform/process.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// NOLINTNEXTLINE(readability-non-const-parameter): on Windows it changes
char **process_start(int *argc, char **argv) {
    (void)argc;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return argv;
}

const char *process_name(void) { return program_invocation_short_name; }
long process_id(void) { return getpid(); }

const char *environment_value(const char *name) { return getenv(name); }

bool user_config_folder(otsc_text *path, const char *name) {
    const char *base = getenv("XDG_CONFIG_HOME");
    const bool is_set = base != NULL && base[0] == '/'; // the specification ignores any other
    base = is_set ? base : getenv("HOME");
    if (base == NULL || base[0] == '\0') {
        return false;
    }
    otsc_text_format(path, "%s%s/otscope/%s", base, is_set ? "" : "/.config", name);
    return true;
}

static int spawn_shell(const char *command, pid_t *child) {
    char shell[] = "sh";
    char flag[] = "-c";
    char *copy = strdup(command);
    if (copy == NULL) {
        return errno;
    }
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

command_outcome shell_run(const char *command) {
    pid_t child = 0;
    int status = 0;
    const int error = spawn_shell(command, &child);
    if (error != 0 || waitpid(child, &status, 0) < 0) {
        return (command_outcome){.error = error != 0 ? error : errno};
    }
    return WIFSIGNALED(status) ? (command_outcome){.signal = WTERMSIG(status)}
                               : (command_outcome){.status = WEXITSTATUS(status)};
}
