// The files and streams that output goes to.
#include "output/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/message.h"

static bool identify(const char *path, int standard_fd, struct stat *found) {
    return (is_standard_stream(path) ? fstat(standard_fd, found) : stat(path, found)) == 0;
}

bool destination_is_input(const char *path, const char *const *inputs, size_t input_count) {
    struct stat output;
    if (!identify(path, STDOUT_FILENO, &output) ||
        (is_standard_stream(path) && !S_ISREG(output.st_mode))) {
        return false;
    }
    for (size_t i = 0; i < input_count; i++) {
        struct stat input;
        if (identify(inputs[i], STDIN_FILENO, &input) && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino) {
            complain("%s: this is also the input, so it is not written to; choose another name",
                     path);
            return true;
        }
    }
    return false;
}

int destination_open(const char *path) {
    if (is_standard_stream(path)) {
        return STDOUT_FILENO;
    }
    const int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0666);
    if (fd < 0) {
        complain("%s: cannot write: %s", path, strerror(errno));
    }
    return fd;
}

bool destination_close(writer *out, const char *path) {
    writer_flush(out);
    writer_free(out);
    if (out->fd != STDOUT_FILENO && close(out->fd) != 0 && out->error == 0) {
        out->error = errno;
    }
    if (out->error == 0 || out->error == EPIPE) {
        return true;
    }
    complain("%s: cannot write: %s", is_standard_stream(path) ? "standard output" : path,
             strerror(out->error));
    return false;
}

size_t terminal_width(int fd, size_t otherwise) {
    struct winsize size;
    return ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : otherwise;
}
