// The way from ncurses to the terminal, by which drawing never waits.
#include "platform/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>

static struct {
    FILE *stream;
    int nonblocking; // the terminal, for writes that do not wait
    int kept;
    off_t size;
    off_t passed;
} tty_output;

// Opened anew, because the shell shares the flags of standard output.
static int open_without_waiting(void) {
    const char *path = tcgetsid(STDOUT_FILENO) == getsid(0) ? "/dev/tty" : ttyname(STDOUT_FILENO);
    const int fd = path != NULL ? open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1;
    return fd >= 0 ? fd : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
}

FILE *tty_output_open(void) {
    tty_output.size = 0;
    tty_output.passed = 0;
    tty_output.nonblocking = open_without_waiting();
    tty_output.kept = memfd_create("screen", MFD_CLOEXEC);
    tty_output.stream = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
    if (tty_output.nonblocking < 0 || tty_output.kept < 0 || tty_output.stream == NULL) {
        tty_output_close();
    }
    return tty_output.stream;
}

void tty_output_close(void) {
    if (tty_output.stream != NULL) {
        fclose(tty_output.stream);
        tty_output.stream = NULL;
    }
    close(tty_output.nonblocking);
    close(tty_output.kept);
}

// The memory is a file to the kernel, so `ulimit -f` holds for it too.
static bool reaches_file_limit(off_t size) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)size >= limit.rlim_cur;
}

bool tty_output_catch(int (*draw)(void)) {
    if (tty_output.passed == tty_output.size) {
        tty_output.size = tty_output.passed = lseek(tty_output.kept, 0, SEEK_SET);
    }
    dup2(tty_output.kept, fileno(tty_output.stream));
    draw();
    fflush(tty_output.stream);
    dup2(STDOUT_FILENO, fileno(tty_output.stream));
    const off_t end = lseek(tty_output.kept, 0, SEEK_CUR);
    if (reaches_file_limit(end)) {
        tty_output_pass_on(true);
        return false;
    }
    tty_output.size = end;
    return true;
}

bool tty_output_pass_on(bool wait) {
    while (tty_output.passed < tty_output.size) {
        char bytes[4096];
        const size_t left = (size_t)(tty_output.size - tty_output.passed);
        const ssize_t size = pread(tty_output.kept, bytes,
                                   left < sizeof bytes ? left : sizeof bytes, tty_output.passed);
        const ssize_t written =
            size > 0 ? write(wait ? STDOUT_FILENO : tty_output.nonblocking, bytes, (size_t)size)
                     : 0;
        if (written < 0 && (errno == EAGAIN || errno == EINTR)) {
            return false;
        }
        // Any other failure means that the terminal has gone, and the keyboard will tell.
        tty_output.passed = written > 0 ? tty_output.passed + written : tty_output.size;
    }
    return true;
}

int tty_output_awaited(void) {
    return tty_output.passed < tty_output.size ? tty_output.nonblocking : -1;
}
