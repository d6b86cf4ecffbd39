// Files, folders and the standard streams on POSIX.
#include "platform/file.h"

#include "platform/wait.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio_ext.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

int file_open(const char *path, open_mode mode) {
    static const int FLAGS[] = {[OPEN_TO_READ] = O_RDONLY,
                                [OPEN_TO_REPLACE] = O_WRONLY | O_CREAT | O_TRUNC,
                                [OPEN_TO_CREATE] = O_WRONLY | O_CREAT | O_EXCL};
    return open(path, FLAGS[mode] | O_CLOEXEC | O_NOCTTY, 0666);
}

static bool may_try_again(int fd, int events) {
    if (errno == EAGAIN) { // whoever shares the descriptor made it non-blocking
        wait_for_fd(fd, events, OTSC_NEVER);
        return true;
    }
    return errno == EINTR;
}

ptrdiff_t file_read(int fd, void *bytes, size_t capacity) {
    ssize_t size = 0;
    do {
        size = read(fd, bytes, capacity);
    } while (size < 0 && may_try_again(fd, WAIT_READ));
    return size;
}

bool file_write(int fd, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(fd, (const char *)bytes + done, size - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (!may_try_again(fd, WAIT_WRITE)) {
            return false;
        }
    }
    return true;
}

bool file_truncate(int fd, uint64_t size) { return ftruncate(fd, (off_t)size) == 0; }
bool file_close(int fd) { return close(fd) == 0; }

FILE *stream_of(pull_fn *pull, void *context) {
    FILE *stream = fopencookie(context, "r", (cookie_io_functions_t){.read = pull});
    if (stream != NULL) {
        __fsetlocking(stream, FSETLOCKING_BYCALLER);
    }
    return stream;
}

static file_info info_of(const struct stat *about) {
    const file_kind kind = S_ISREG(about->st_mode)   ? FILE_REGULAR
                           : S_ISDIR(about->st_mode) ? FILE_FOLDER
                           : S_ISCHR(about->st_mode) ? FILE_DEVICE
                                                     : FILE_OTHER;
    return (file_info){kind, (uint64_t)about->st_size, about->st_dev, about->st_ino};
}

file_info file_about(int fd) {
    struct stat about;
    return fstat(fd, &about) == 0 ? info_of(&about) : (file_info){.kind = FILE_MISSING};
}

file_info path_about(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 ? info_of(&about) : (file_info){.kind = FILE_MISSING};
}

bool path_is_link(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0 && S_ISLNK(about.st_mode);
}

const char *path_name(const char *path) { return basename(path); }
bool path_is_readable(const char *path) { return access(path, R_OK) == 0; }
bool path_remove(const char *path) { return unlink(path) == 0; }
bool path_rename(const char *from, const char *to) { return rename(from, to) == 0; }
bool folder_make(const char *path) { return mkdir(path, 0777) == 0; }

bool folder_list(const char *path, void (*visit)(void *context, const char *name), void *context) {
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return false;
    }
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            visit(context, entry->d_name);
        }
    }
    return closedir(folder) == 0;
}

bool is_terminal(int fd) { return isatty(fd) != 0; }

size_t terminal_width(int fd, size_t otherwise) {
    struct winsize size;
    return ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : otherwise;
}
