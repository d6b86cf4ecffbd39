// Opens a COM port, sets it up, and says why if it cannot. The demo's line is a pair of sockets.
#include "platform/serial.h"

#include "platform/failure.h"
#include "platform/file.h"
#include "platform/socket.h"
#include "platform/windows/com_pump.h"
#include "platform/windows/loopback.h"

#include <stdlib.h>
#include <string.h>

enum { DRIVER_BUFFER_SIZE = 64 * 1024, BITS_PER_BYTE = 10, ADAPTER_FIFO_MS = 20, DEMO_LINES = 2 };

struct serial_port {
    int fd;
    int other_end;
    HANDLE port; // NULL for an end of the demo's line
    DCB saved;
    DCB settings;
    bool has_written;
    bool is_pumped;
    com_pump pump;
    bool is_taken; // the other end of the demo's line
    char path[MAX_PATH];
};

static serial_port *demo_lines[DEMO_LINES];

static serial_port *serial_new(const char *path) {
    serial_port *self = allocated(NULL, sizeof *self);
    *self = (serial_port){.fd = -1, .other_end = -1};
    snprintf(self->path, sizeof self->path, "%s", path);
    return self;
}

static bool make_ends(serial_port *self, otsc_text *why) {
    int ends[2];
    if (!socket_pair(ends)) {
        return fail(why, errno, "%s: otscope cannot connect to itself on 127.0.0.1: %s", self->path,
                    strerror(errno));
    }
    self->fd = ends[0];
    self->other_end = ends[1];
    return true;
}

static void list_port(void *context, const serial_entry *port) {
    otsc_text *present = context;
    otsc_text_format(present, "%s%s", present->length > 0 ? ", " : "this machine has ", port->path);
}

static bool fail_to_open(const char *path, int code, otsc_text *why) {
    if (code == EACCES || code == EBUSY) { // Windows gives a port to one program at a time
        return fail(why, EBUSY, "%s is in use by another program; close that first", path);
    }
    if (code != ENOENT) {
        return fail(why, code, "%s: %s", path, strerror(code));
    }
    char buffer[384];
    otsc_text present = otsc_text_over(buffer, sizeof buffer);
    serial_list(list_port, &present);
    return fail(why, ENOENT, "%s: no such port; %s%s", path,
                path[0] == '/' ? "on Windows a port has a name such as COM3; " : "",
                present.length > 0 ? buffer : "is the adapter plugged in?");
}

// Above COM9 a port opens only as \\.\COM12.
static bool open_device(serial_port *self, otsc_text *why) {
    const bool is_bare = strpbrk(self->path, "\\/") == NULL;
    const file_kind kind = path_about(self->path).kind;
    if (kind == FILE_REGULAR || kind == FILE_FOLDER) {
        return fail(why, ENOTTY, "%s is not a serial port%s", self->path,
                    kind == FILE_FOLDER ? "" : "; to decode a file, use 'otscope read'");
    }
    char device[MAX_PATH + 4];
    snprintf(device, sizeof device, "%s%.*s", is_bare ? "\\\\.\\" : "",
             (int)strcspn(self->path, is_bare ? ":" : ""), self->path);
    wchar_t *wide = widened(device);
    // Some drivers take no settings through a handle that cannot write, so a tap has one that can.
    HANDLE port = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                              FILE_FLAG_OVERLAPPED, NULL);
    const int cause = errno_of(GetLastError());
    free(wide);
    if (port == INVALID_HANDLE_VALUE) {
        return fail_to_open(self->path, cause, why);
    }
    self->saved.DCBlength = sizeof self->saved;
    if (!GetCommState(port, &self->saved)) {
        CloseHandle(port);
        return fail(why, ENOTTY, "%s is not a working serial port", self->path);
    }
    self->port = port;
    return true;
}

// DTR and RTS are on, as Linux has them: some adapters and level shifters draw their power there.
static bool set_rate(serial_port *self, uint32_t baud, otsc_text *why) {
    self->settings = (DCB){.DCBlength = sizeof self->settings,
                           .BaudRate = baud,
                           .fBinary = TRUE,
                           .fDtrControl = DTR_CONTROL_ENABLE,
                           .fRtsControl = RTS_CONTROL_ENABLE,
                           .XonLim = self->saved.XonLim,
                           .XoffLim = self->saved.XoffLim,
                           .ByteSize = 8,
                           .Parity = NOPARITY,
                           .StopBits = ONESTOPBIT,
                           .XonChar = 0x11, // unused, but refused if the two are equal
                           .XoffChar = 0x13};
    DCB taken = {.DCBlength = sizeof taken};
    if (!checked(SetCommState(self->port, &self->settings) && GetCommState(self->port, &taken))) {
        return fail(why, errno, "%s cannot be set to %u baud: %s", self->path, baud,
                    strerror(errno));
    }
    if (taken.BaudRate + baud / 32 < baud || taken.BaudRate > baud + baud / 32) {
        return fail(why, EINVAL, "%s cannot run at %u baud; its driver chose %lu", self->path, baud,
                    taken.BaudRate);
    }
    return true;
}

static bool start(serial_port *self, uint32_t baud, otsc_text *why) {
    SetupComm(self->port, DRIVER_BUFFER_SIZE, DRIVER_BUFFER_SIZE); // only a wish
    if (!set_rate(self, baud, why) || !make_ends(self, why)) {
        return false;
    }
    // What came before was taken with other settings.
    PurgeComm(self->port, PURGE_RXCLEAR);
    ClearCommError(self->port, &(DWORD){0}, &(COMSTAT){0});
    self->is_pumped = checked(SetCommTimeouts(self->port, &(COMMTIMEOUTS){0}));
    return (self->is_pumped && com_pump_start(&self->pump, self->port, self->other_end)) ||
           fail(why, errno, "%s: %s", self->path, strerror(errno));
}

// A write has ended when the adapter has the bytes, and new settings would hit those in its FIFO.
static void let_bytes_leave(const serial_port *self) {
    enum { FIFO_BYTES = 64 };
    if (self->has_written && self->settings.BaudRate > 0) {
        Sleep(ADAPTER_FIFO_MS + FIFO_BYTES * BITS_PER_BYTE * 1000 / self->settings.BaudRate);
    }
}

static void stop(serial_port *self) {
    if (self->is_pumped) {
        socket_shutdown(self->fd);
        com_pump_stop(&self->pump);
        let_bytes_leave(self);
    }
    if (self->fd >= 0) {
        socket_close(self->fd);
    }
    if (self->other_end >= 0 && !self->is_taken) {
        socket_close(self->other_end);
    }
    self->fd = self->other_end = -1;
    self->is_pumped = false;
}

static serial_port *demo_line_named(const char *path) {
    for (size_t i = 0; i < DEMO_LINES; i++) {
        if (demo_lines[i] != NULL && strcmp(demo_lines[i]->path, path) == 0) {
            return demo_lines[i];
        }
    }
    return NULL;
}

serial_port *serial_open(const char *path, uint32_t baud, bool listen_only, otsc_text *why) {
    (void)listen_only;
    serial_port *self = serial_new(path);
    serial_port *demo = demo_line_named(path);
    if (demo != NULL && !demo->is_taken) {
        demo->is_taken = true;
        self->fd = demo->other_end;
    } else if (!open_device(self, why) || !start(self, baud, why)) {
        serial_close(self);
        return NULL;
    }
    return self;
}

// The reader may be waiting for bytes that the driver has counted, so those are not purged.
bool serial_set_baud(serial_port *self, uint32_t baud, otsc_text *why) {
    const bool done = set_rate(self, baud, why);
    uint8_t dropped[256];
    while (done && socket_read(self->fd, dropped, sizeof dropped) > 0) {
    }
    return done;
}

serial_port *pty_open(const char *link, otsc_text *why) {
    if (link != NULL) {
        fail(why, ENOSYS,
             "pty:%s: Windows has no ptys. Use listen:5000 and connect over TCP, or one end of a "
             "pair of virtual COM ports, such as com0com makes",
             link);
        return NULL;
    }
    const size_t place = demo_lines[0] != NULL;
    serial_port *self = serial_new(place == 0 ? "demo-1" : "demo-2");
    if (!make_ends(self, why)) {
        free(self);
        return NULL;
    }
    return demo_lines[place] = self;
}

void serial_close(serial_port *self) {
    const int cause = errno;
    stop(self);
    if (self->port != NULL) {
        SetCommState(self->port, &self->saved);
        CloseHandle(self->port);
    }
    for (size_t i = 0; i < DEMO_LINES; i++) {
        demo_lines[i] = demo_lines[i] == self ? NULL : demo_lines[i];
    }
    free(self);
    errno = cause;
}

const char *pty_device(const serial_port *self) { return self->path; }

pty_unread pty_drop_unread(serial_port *self) {
    (void)self;
    return PTY_ALL_READ;
}

bool serial_is_pty(const char *path) { return demo_line_named(path) != NULL; }
bool serial_can_return(const char *path) { return !serial_is_pty(path); }
int serial_fd(const serial_port *self) { return self->fd; }

ptrdiff_t serial_read(serial_port *self, uint8_t *bytes, size_t capacity) {
    return socket_read(self->fd, bytes, capacity);
}

ptrdiff_t serial_write(serial_port *self, const uint8_t *bytes, size_t size) {
    enum { DEMO_WRITE_MAX = 256 };
    self->has_written = true;
    if (self->port != NULL) {
        return socket_write(self->fd, bytes, size);
    }
    uint8_t marked[2 * DEMO_WRITE_MAX + MARKS_EXTRA];
    size = size < DEMO_WRITE_MAX ? size : DEMO_WRITE_MAX;
    const size_t total = mark_line_errors(bytes, size, 0, marked);
    return socket_write(self->fd, marked, total) < 0 ? -1 : (ptrdiff_t)size;
}
