// The process in a browser. It has no environment, home, shell or signals, and it never waits.
#include "platform/process.h"

#include "platform/signals.h"
#include "platform/wait.h"

// NOLINTNEXTLINE(readability-non-const-parameter): on Windows it changes
char **process_start(int *argc, char **argv) {
    (void)argc;
    return argv;
}

const char *process_name(void) { return "otscope"; }

const char *environment_value(const char *name) {
    (void)name;
    return NULL;
}

bool user_config_folder(otsc_text *path, const char *name) {
    (void)name;
    (void)path;
    return false;
}

void stop_catch(stop_policy policy) { (void)policy; }
bool stop_requested(void) { return false; }
int stop_fd(void) { return -1; }

// There are only files, and those are always ready.
bool wait_for_any(wait_entry *entries, size_t count, int64_t deadline) {
    (void)deadline;
    for (size_t i = 0; i < count; i++) {
        entries[i].ready = entries[i].wanted;
    }
    return true;
}
