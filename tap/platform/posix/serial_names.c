// The names of serial ports, links to ptys, and the list of ports in sysfs.
#include "platform/file.h"
#include "platform/posix/port_owner.h"
#include "platform/posix/serial_port.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TTYS "/sys/class/tty"

const char SERIAL_FOLDER[] = "/dev/";
const char SERIAL_EXAMPLE[] = "/dev/ttyUSB0";

bool is_serial_name(const char *text) {
    return strchr(text, '/') != NULL || path_about(text).kind == FILE_DEVICE;
}

bool is_same_serial_port(const char *a, const char *b) {
    return is_same_file(path_about(a), path_about(b));
}

bool pty_read_link(const char *path, char target[PTY_DEVICE_MAX]) {
    const ssize_t length = readlink(path, target, PTY_DEVICE_MAX - 1);
    target[length > 0 ? length : 0] = '\0';
    return length > 0;
}

bool serial_can_return(const char *path) {
    return strncmp(path, "/dev/pts/", strlen("/dev/pts/")) != 0;
}

bool pty_link_is_stale(const char *path) {
    char target[PTY_DEVICE_MAX];
    struct stat link;
    struct stat device;
    if (!pty_read_link(path, target) || serial_can_return(target) || lstat(path, &link) != 0) {
        return false;
    }
    // A link is made after its pty, so a younger pty is another one under the same number. The
    // margin is for file systems that keep whole seconds.
    return stat(target, &device) != 0 || device.st_ctime > link.st_ctime + 1;
}

static const char *attribute(const char *tty, const char *name, char value[NAME_MAX]) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, TTYS "/%s/%s", tty, name);
    read_first_line(path, value, NAME_MAX);
    return value;
}

// Linux makes ttyS nodes whether or not there is a UART behind them; one without has type 0.
static int has_hardware(const struct dirent *tty) {
    char text[PATH_MAX];
    snprintf(text, sizeof text, TTYS "/%s/device", tty->d_name);
    return path_about(text).kind == FILE_FOLDER && attribute(tty->d_name, "type", text)[0] != '0';
}

void serial_list(void (*visit)(void *context, const serial_entry *port), void *context) {
    struct dirent **ttys = NULL;
    const int count = scandir(TTYS, &ttys, has_hardware, versionsort);
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        char product[NAME_MAX];
        snprintf(path, sizeof path, "%s%s", SERIAL_FOLDER, ttys[i]->d_name);
        // The USB device is one level above a ttyACM's interface, and two above a ttyUSB's port.
        if (attribute(ttys[i]->d_name, "device/../product", product)[0] == '\0') {
            attribute(ttys[i]->d_name, "device/../../product", product);
        }
        visit(context, &(serial_entry){path, product});
        free(ttys[i]);
    }
    free(ttys);
}
