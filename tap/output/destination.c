// The files and streams that output goes to.
#include "output/destination.h"

#include <errno.h>

#include "base/message.h"

static file_info identify(const char *path, int standard_fd) {
    return is_standard_stream(path) ? file_about(standard_fd) : path_about(path);
}

bool destination_is_input(const char *path, const char *const *inputs, size_t input_count) {
    const file_info output = identify(path, FD_STDOUT);
    if (is_standard_stream(path) && output.kind != FILE_REGULAR) {
        return false;
    }
    for (size_t i = 0; i < input_count; i++) {
        if (is_same_file(identify(inputs[i], FD_STDIN), output)) {
            complain("%s: this is also the input, so it is not written to; choose another name",
                     path);
            return true;
        }
    }
    return false;
}

int destination_open(const char *path) {
    if (is_standard_stream(path)) {
        return FD_STDOUT;
    }
    const int fd = file_open(path, OPEN_TO_REPLACE);
    if (fd < 0) {
        complain("%s: cannot write: %s", path, strerror(errno));
    }
    return fd;
}

bool destination_has_failed(const writer *out, const char *path) {
    if (out->error == 0 || out->error == EPIPE) {
        return false;
    }
    complain("%s: cannot write: %s", is_standard_stream(path) ? "standard output" : path,
             strerror(out->error));
    return true;
}

bool destination_close(writer *out, const char *path) {
    writer_flush(out);
    writer_free(out);
    if (out->fd != FD_STDOUT && !file_close(out->fd) && out->error == 0) {
        out->error = errno;
    }
    return !destination_has_failed(out, path);
}
