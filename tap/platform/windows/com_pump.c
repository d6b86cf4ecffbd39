// Reads and writes a COM port, and marks its line errors.
#include "platform/windows/com_pump.h"

#include "platform/socket.h"
#include "platform/wait.h"

#include <errno.h>

enum {
    BATCH = 1024,
    LOOK_MS = 200, // for a break that brings no byte, and an adapter that was pulled out
    DRAIN_MS = 1000,
    MARK = 0xFF,
};

// Windows tells that a batch had an error, but not which byte. So one is marked: the last, or for a
// break the last 00, which is how a UART receives one.
size_t mark_line_errors(const uint8_t *bytes, size_t size, DWORD errors, uint8_t *marked) {
    const bool has_break = (errors & CE_BREAK) != 0;
    size_t after_bad = has_break || (errors & (CE_FRAME | CE_RXPARITY)) != 0 ? size : 0;
    while (has_break && after_bad > 0 && bytes[after_bad - 1] != 0) {
        after_bad--;
    }
    uint8_t *out = marked;
    for (size_t i = 0; i < size; i++) {
        if (i + 1 == after_bad || bytes[i] == MARK) {
            *out++ = MARK;
        }
        if (i + 1 == after_bad) {
            *out++ = 0;
        }
        *out++ = bytes[i];
    }
    if (has_break && after_bad == 0) { // the driver gave no byte for it
        *out++ = MARK;
        *out++ = 0;
        *out++ = 0;
    }
    return (size_t)(out - marked);
}

// Waits until the socket is ready. False if the port is closed first.
static bool await_socket(const com_pump *self, short event) {
    wait_entry awaited[] = {{self->fd, event, 0}, {self->closing, WAIT_READ, 0}};
    wait_for_any(awaited, 2, OTSC_NEVER);
    return awaited[1].ready == 0;
}

static bool pass_on(const com_pump *self, const uint8_t *bytes, size_t size, DWORD errors) {
    uint8_t marked[2 * BATCH + MARKS_EXTRA];
    const size_t total = mark_line_errors(bytes, size, errors, marked);
    for (size_t done = 0; done < total;) {
        const ptrdiff_t count = socket_write(self->fd, marked + done, total - done);
        if (count < 0 && (errno != EAGAIN || !await_socket(self, WAIT_WRITE))) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

// False if the port is lost. Errors that came with bytes are left in `errors` for them.
static bool look_while_waiting(const com_pump *self, OVERLAPPED *call, DWORD *errors) {
    COMSTAT status;
    DWORD fresh = 0;
    if (!ClearCommError(self->port, &fresh, &status)) {
        return false;
    }
    if (status.cbInQue > 0 || HasOverlappedIoCompleted(call)) {
        *errors |= fresh;
        return true;
    }
    return pass_on(self, NULL, 0, fresh);
}

// Waits for the end of a ReadFile, which has `errors`, or of a WriteFile. Returns its count, or -1.
static ptrdiff_t finish(const com_pump *self, BOOL ended, OVERLAPPED *call, DWORD *errors) {
    if (!ended && GetLastError() != ERROR_IO_PENDING) {
        return -1;
    }
    HANDLE events[] = {call->hEvent, self->given_up};
    DWORD cause = WAIT_OBJECT_0;
    while (!ended && (cause = WaitForMultipleObjects(2, events, FALSE, LOOK_MS)) == WAIT_TIMEOUT &&
           (errors == NULL || look_while_waiting(self, call, errors))) {
    }
    if (cause != WAIT_OBJECT_0) {
        CancelIoEx(self->port, call);
    }
    DWORD count = 0;
    const bool done = GetOverlappedResult(self->port, call, &count, TRUE) != FALSE;
    return done && cause == WAIT_OBJECT_0 ? (ptrdiff_t)count : -1;
}

// Waits for one byte, and then takes those that the driver says it has. That needs none of the
// special time-outs, which drivers and Wine treat in different ways.
static bool read_batch(const com_pump *self, HANDLE event) {
    uint8_t bytes[BATCH];
    DWORD errors = 0;
    DWORD later_errors = 0;
    COMSTAT status;
    OVERLAPPED call = {.hEvent = event};
    const ptrdiff_t first =
        finish(self, ReadFile(self->port, bytes, 1, NULL, &call), &call, &errors);
    if (first < 0 || !ClearCommError(self->port, &later_errors, &status)) {
        return false;
    }
    errors |= later_errors;
    if (first == 0) {
        Sleep(1); // a driver that does not wait must not take a whole processor
    }
    const DWORD waiting = status.cbInQue < BATCH - 1 ? status.cbInQue : BATCH - 1;
    ptrdiff_t rest = 0;
    if (waiting > 0) {
        call = (OVERLAPPED){.hEvent = event};
        rest =
            finish(self, ReadFile(self->port, bytes + first, waiting, NULL, &call), &call, &errors);
    }
    return pass_on(self, bytes, (size_t)(first + (rest > 0 ? rest : 0)), errors) && rest >= 0;
}

static bool write_batch(const com_pump *self, HANDLE event) {
    uint8_t bytes[BATCH];
    const ptrdiff_t size = socket_read(self->fd, bytes, sizeof bytes);
    if (size < 0 && errno == EAGAIN) {
        return await_socket(self, WAIT_READ);
    }
    for (ptrdiff_t done = 0, count = 0; done < size; done += count) {
        OVERLAPPED call = {.hEvent = event};
        const BOOL ended = WriteFile(self->port, bytes + done, (DWORD)(size - done), NULL, &call);
        if ((count = finish(self, ended, &call, NULL)) < 0) {
            return false;
        }
    }
    return size > 0;
}

static void pump(const com_pump *self, bool (*move_batch)(const com_pump *self, HANDLE event)) {
    HANDLE event = CreateEventW(NULL, TRUE, FALSE, NULL);
    while (WaitForSingleObject(self->given_up, 0) == WAIT_TIMEOUT && move_batch(self, event)) {
    }
    CloseHandle(event);
    socket_shutdown(self->fd);
    SetEvent(self->given_up);
}

static void run_reader(void *self) { pump(self, read_batch); }
static void run_writer(void *self) { pump(self, write_batch); }

bool com_pump_start(com_pump *self, HANDLE port, int fd) {
    *self = (com_pump){port, fd, wakeup_new(), CreateEventW(NULL, TRUE, FALSE, NULL), NULL, NULL};
    return self->closing >= 0 && checked(self->given_up != NULL) &&
           (self->reader = thread_start(run_reader, self)) != NULL &&
           (self->writer = thread_start(run_writer, self)) != NULL;
}

void com_pump_stop(com_pump *self) {
    WaitForSingleObject(self->given_up, self->writer != NULL ? DRAIN_MS : 0);
    SetEvent(self->given_up);
    wakeup_set(self->closing);
    if (self->reader != NULL) {
        thread_join(self->reader);
    }
    if (self->writer != NULL) {
        thread_join(self->writer);
    }
    wakeup_free(self->closing);
    CloseHandle(self->given_up);
}
