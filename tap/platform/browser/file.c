// Files in a browser: the page holds them. They cannot be renamed or removed, and none is a
// terminal.
#include "platform/file.h"

#include "platform/browser/host.h"

#include <errno.h>
#include <string.h>

static bool fail_with(int code) {
    errno = code;
    return false;
}

int file_open(const char *path, open_mode mode) {
    const int fd = host_open(path, mode != OPEN_TO_READ);
    if (fd < 0) {
        errno = path_about(path).kind == FILE_FOLDER ? EISDIR : ENOENT;
    }
    return fd;
}

ptrdiff_t file_read(int fd, void *bytes, size_t capacity) {
    const int size = host_read(fd, bytes, capacity);
    if (size < 0) {
        errno = EIO;
    }
    return size;
}

bool file_write(int fd, const void *bytes, size_t size) {
    host_write(fd, bytes, size);
    return true;
}

bool file_truncate(int fd, uint64_t size) {
    (void)fd;
    (void)size;
    return fail_with(ENOTSUP);
}

bool file_close(int fd) {
    host_close(fd);
    return true;
}

file_info file_about(int fd) { return (file_info){.kind = FILE_OTHER, .number = (uint64_t)fd}; }

// A file has one name, so that tells it from others.
static uint64_t number_of(const char *path) {
    uint64_t hash = 0;
    for (; *path != '\0'; path++) {
        hash = (hash ^ (uint8_t)*path) * UINT64_C(0x100000001B3);
    }
    return hash;
}

file_info path_about(const char *path) {
    const int64_t size = (int64_t)host_size(path);
    if (size == HOST_MISSING) {
        errno = ENOENT;
        return (file_info){.kind = FILE_MISSING};
    }
    return (file_info){.kind = size == HOST_FOLDER ? FILE_FOLDER : FILE_REGULAR,
                       .size = size == HOST_FOLDER ? 0 : (uint64_t)size,
                       .number = number_of(path)};
}

bool path_is_link(const char *path) {
    (void)path;
    return false;
}

bool path_is_readable(const char *path) { return path_about(path).kind != FILE_MISSING; }

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

bool path_remove(const char *path) {
    (void)path;
    return fail_with(ENOTSUP);
}

bool folder_list(const char *path, void (*visit)(void *context, const char *name), void *context) {
    char name[1024];
    for (size_t i = 0; host_entry(path, i, name, sizeof name); i++) {
        visit(context, name);
    }
    return true;
}

bool is_terminal(int fd) {
    (void)fd;
    return false;
}

size_t terminal_width(int fd, size_t otherwise) {
    (void)fd;
    return otherwise;
}
