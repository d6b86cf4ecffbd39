// The way from ncurses to the terminal, by which drawing never waits.
#include "console/outlet.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>

static struct {
    FILE *stream;
    int prompt; // the terminal, for writes that do not wait
    int kept;
    off_t size;
    off_t passed;
} outlet;

// Opened anew, because the shell shares the flags of standard output.
static int open_without_waiting(void) {
    const char *path = tcgetsid(STDOUT_FILENO) == getsid(0) ? "/dev/tty" : ttyname(STDOUT_FILENO);
    const int fd = path != NULL ? open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC) : -1;
    return fd >= 0 ? fd : fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
}

FILE *outlet_open(void) {
    outlet.size = 0;
    outlet.passed = 0;
    outlet.prompt = open_without_waiting();
    outlet.kept = memfd_create("screen", MFD_CLOEXEC);
    outlet.stream = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "w");
    if (outlet.prompt < 0 || outlet.kept < 0 || outlet.stream == NULL) {
        outlet_close();
    }
    return outlet.stream;
}

void outlet_close(void) {
    if (outlet.stream != NULL) {
        fclose(outlet.stream);
        outlet.stream = NULL;
    }
    close(outlet.prompt);
    close(outlet.kept);
}

// The memory is a file to the kernel, so `ulimit -f` holds for it too.
static bool reaches_file_limit(off_t size) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)size >= limit.rlim_cur;
}

bool outlet_catch(int (*draw)(void)) {
    if (outlet.passed == outlet.size) {
        outlet.size = outlet.passed = lseek(outlet.kept, 0, SEEK_SET);
    }
    dup2(outlet.kept, fileno(outlet.stream));
    draw();
    fflush(outlet.stream);
    dup2(STDOUT_FILENO, fileno(outlet.stream));
    const off_t end = lseek(outlet.kept, 0, SEEK_CUR);
    if (reaches_file_limit(end)) {
        outlet_pass_on(true);
        return false;
    }
    outlet.size = end;
    return true;
}

bool outlet_pass_on(bool wait) {
    while (outlet.passed < outlet.size) {
        char bytes[4096];
        const size_t left = (size_t)(outlet.size - outlet.passed);
        const ssize_t size =
            pread(outlet.kept, bytes, left < sizeof bytes ? left : sizeof bytes, outlet.passed);
        const ssize_t written =
            size > 0 ? write(wait ? STDOUT_FILENO : outlet.prompt, bytes, (size_t)size) : 0;
        if (written < 0 && (errno == EAGAIN || errno == EINTR)) {
            return false;
        }
        // Any other failure means that the terminal has gone, and the keyboard will tell.
        outlet.passed = written > 0 ? outlet.passed + written : outlet.size;
    }
    return true;
}

int outlet_awaited(void) { return outlet.passed < outlet.size ? outlet.prompt : -1; }
