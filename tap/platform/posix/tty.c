// The terminal's modes, size and keyboard with termios.
#include "platform/tty.h"

#include "platform/wait.h"

#include <fcntl.h>
#include <langinfo.h>
#include <locale.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#include <wchar.h>

// A terminal that has stopped reading must not keep the process alive.
enum { RESTORE_WAIT_MS = 200 };

static struct termios saved_modes;

FILE *tty_open_keyboard(int *fd) {
    *fd = open("/dev/tty", O_RDONLY | O_CLOEXEC);
    if (*fd < 0 && isatty(STDIN_FILENO)) {
        *fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    return *fd >= 0 ? fdopen(*fd, "r") : NULL;
}

bool tty_use_locale(void) {
    setlocale(LC_CTYPE, "");
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

int tty_character_width(uint32_t character) { return wcwidth((wchar_t)character); }

bool tty_is_in_foreground(void) {
    const pid_t owner = tcgetpgrp(STDOUT_FILENO);
    return owner < 0 || owner == getpgrp(); // it fails where there is no job control
}

bool tty_size(int *columns, int *lines) {
    struct winsize size = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    *columns = size.ws_col;
    *lines = size.ws_row;
    return *columns > 0 && *lines > 0;
}

bool tty_save_modes(void) { return tcgetattr(STDOUT_FILENO, &saved_modes) == 0; }

bool tty_disable_flow_control(void) {
    struct termios modes;
    if (tcgetattr(STDOUT_FILENO, &modes) != 0) {
        return false;
    }
    modes.c_iflag &= ~(tcflag_t)IXON;
    return tcsetattr(STDOUT_FILENO, TCSANOW, &modes) == 0;
}

bool tty_restore(const char *bytes, size_t size) {
    tcsetattr(STDOUT_FILENO, TCSANOW, &saved_modes);
    const int64_t deadline = clock_steady() + RESTORE_WAIT_MS * OTSC_NS_PER_MS;
    if (!wait_for_fd(STDOUT_FILENO, WAIT_WRITE, deadline)) {
        return false;
    }
    (void)!write(STDOUT_FILENO, bytes, size);
    return true;
}
