// Keeps what is written to stderr off the console's screen, and prints it afterwards.
#include "platform/tty.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int real_stderr = -1;
static int held = -1;
static off_t taken;

void stderr_hold(void) {
    if (!isatty(STDERR_FILENO)) {
        return;
    }
    taken = 0;
    held = memfd_create("stderr", MFD_CLOEXEC);
    real_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    if (held >= 0 && real_stderr >= 0) {
        dup2(held, STDERR_FILENO);
    }
}

bool stderr_next_line(char *line, size_t capacity) {
    const ssize_t size = held >= 0 ? pread(held, line, capacity - 1, taken) : 0;
    if (size <= 0) {
        return false;
    }
    line[size] = '\0';
    const size_t length = strcspn(line, "\n");
    const bool ended = length < (size_t)size;
    if (!ended && length < capacity - 1) {
        return false;
    }
    line[length] = '\0';
    taken += (off_t)length + (ended ? 1 : 0);
    return true;
}

void stderr_release(void) {
    if (real_stderr >= 0) {
        dup2(real_stderr, STDERR_FILENO);
        close(real_stderr);
        real_stderr = -1;
    }
    if (held >= 0) {
        lseek(held, 0, SEEK_SET);
        char text[1024];
        ssize_t size = 0;
        do {
            size = read(held, text, sizeof text);
        } while (size > 0 && write(STDERR_FILENO, text, (size_t)size) == size);
        close(held);
        held = -1;
    }
}
