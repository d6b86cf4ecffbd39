// Looks through /proc and /run/lock for the user of a device.
#include "platform/posix/port_owner.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void read_first_line(const char *path, char *line, size_t capacity) {
    FILE *file = fopen(path, "re");
    if (file == NULL || fgets(line, (int)capacity, file) == NULL) {
        line[0] = '\0';
    }
    line[strcspn(line, "\n")] = '\0';
    if (file != NULL) {
        fclose(file);
    }
}

static bool has_open(long pid, const char *device) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%ld/fd", pid);
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return false;
    }
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(folder)) != NULL;) {
        char target[PATH_MAX];
        const ssize_t length = readlinkat(dirfd(folder), entry->d_name, target, sizeof target - 1);
        target[length > 0 ? length : 0] = '\0';
        found = strcmp(target, device) == 0;
    }
    closedir(folder);
    return found;
}

static long find_opener(const char *device) {
    DIR *folder = opendir("/proc");
    if (folder == NULL) {
        return 0;
    }
    long found = 0;
    for (const struct dirent *entry; found == 0 && (entry = readdir(folder)) != NULL;) {
        const long pid = strtol(entry->d_name, NULL, 10);
        found = pid > 0 && pid != getpid() && has_open(pid, device) ? pid : 0;
    }
    closedir(folder);
    return found;
}

static long find_locker(const char *device) {
    char path[PATH_MAX];
    char line[32];
    snprintf(path, sizeof path, "/run/lock/LCK..%s", strrchr(device, '/') + 1);
    read_first_line(path, line, sizeof line);
    const long pid = strtol(line, NULL, 10);
    const bool alive = pid > 0 && pid <= INT_MAX && (kill((pid_t)pid, 0) == 0 || errno == EPERM);
    return alive ? pid : 0;
}

bool find_owner(const char *path, port_owner *owner) {
    char device[PATH_MAX];
    if (realpath(path, device) == NULL) {
        return false;
    }
    owner->pid = find_locker(device);
    if (owner->pid == 0) {
        owner->pid = find_opener(device);
    }
    char name_path[64];
    snprintf(name_path, sizeof name_path, "/proc/%ld/comm", owner->pid);
    read_first_line(name_path, owner->name, sizeof owner->name);
    return owner->pid != 0;
}
