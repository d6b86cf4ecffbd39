// Waiting with select. A pipe cannot be waited for, so it is looked at again and again.
#include "platform/wait.h"

#include "platform/windows/loopback.h"

#include <errno.h>
#include <stdatomic.h>

// A busy writer fills a pipe again within microseconds, so the first looks come without a pause.
enum { PIPE_EAGER_MS = 2, PIPE_LOOK_MS = 5, CLOSE_LOOK_MS = 200 };
enum { LONGEST_S = 3600, SHORT_WAIT_MS = 50 };

typedef struct {
    fd_set read;
    fd_set write;
    fd_set failed; // to connect
} socket_sets;

static atomic_int interrupts = -1;
static atomic_ulong interrupted_thread;

void wait_allow_interrupts(void) {
    interrupts = wakeup_new();
    interrupted_thread = interrupts >= 0 ? GetCurrentThreadId() : 0;
}

void wait_interrupt(void) { wakeup_set(interrupts); }

// Or a wait of 1 ms may take 16.
static void ask_for_fine_timers(void) {
    static atomic_bool asked;
    if (!atomic_exchange(&asked, true)) {
        UINT(WINAPI * begin_period)
        (UINT) = (UINT(WINAPI *)(UINT))system_function(L"winmm.dll", "timeBeginPeriod");
        if (begin_period != NULL) {
            begin_period(1);
        }
    }
}

static short look_at_file(const wait_entry *entry) {
    HANDLE file = handle_of(entry->fd);
    DWORD waiting = 0;
    if (GetFileType(file) != FILE_TYPE_PIPE || (entry->wanted & WAIT_WRITE) != 0) {
        return entry->wanted;
    }
    if (PeekNamedPipe(file, NULL, 0, NULL, &waiting, NULL)) {
        return (short)(waiting > 0 ? entry->wanted : 0);
    }
    return (short)(errno_of(GetLastError()) == EPIPE ? WAIT_BROKEN : entry->wanted);
}

// FD_SET would search the whole set each time.
static void add(fd_set *set, int fd, bool wanted) {
    if (wanted && set->fd_count < FD_SETSIZE) {
        set->fd_array[set->fd_count++] = (SOCKET)fd;
    }
}

static fd_set *if_used(fd_set *set) { return set->fd_count > 0 ? set : NULL; }
static bool holds(fd_set *set, int fd) { return FD_ISSET((SOCKET)fd, set) != 0; }

static short events_of(socket_sets *sets, int fd) {
    return (short)((holds(&sets->read, fd) ? WAIT_READ : 0) |
                   (holds(&sets->write, fd) ? WAIT_WRITE : 0) |
                   (holds(&sets->failed, fd) ? WAIT_BROKEN : 0));
}

// Leaves only the sockets that are ready in the sets.
static void select_for(socket_sets *sets, int64_t wait_ns) {
    const int64_t us = (wait_ns + 999) / 1000;
    if (wait_ns > 0 && wait_ns < SHORT_WAIT_MS * OTSC_NS_PER_MS) {
        ask_for_fine_timers();
    }
    struct timeval wait = {(long)(us / 1000000), (long)(us % 1000000)};
    // It needs a socket in each set that it is given, and one set at least.
    if (sets->read.fd_count + sets->write.fd_count == 0 ||
        select(0, if_used(&sets->read), if_used(&sets->write), if_used(&sets->failed), &wait) ==
            SOCKET_ERROR) {
        sets->read.fd_count = sets->write.fd_count = sets->failed.fd_count = 0;
        Sleep((DWORD)((us + 999) / 1000));
    }
}

typedef enum { FOUND_NOTHING, FOUND_READY, FOUND_INTERRUPT } look_result;

static look_result look(wait_entry *entries, size_t count, int64_t wait_ns, int64_t pipe_wait_ns) {
    socket_sets sets;
    sets.read.fd_count = sets.write.fd_count = sets.failed.fd_count = 0;
    const bool is_interruptible = wait_ns > 0 && GetCurrentThreadId() == interrupted_thread;
    add(&sets.read, interrupts, is_interruptible);
    for (wait_entry *entry = entries; entry < entries + count; entry++) {
        entry->ready = 0;
        if (is_socket(entry->fd)) {
            add(&sets.read, entry->fd, (entry->wanted & WAIT_READ) != 0);
            add(&sets.write, entry->fd, (entry->wanted & WAIT_WRITE) != 0);
            add(&sets.failed, entry->fd, (entry->wanted & WAIT_WRITE) != 0);
        } else if (entry->fd >= 0) {
            entry->ready = look_at_file(entry);
            const int64_t pause =
                entry->wanted != 0 ? pipe_wait_ns : CLOSE_LOOK_MS * OTSC_NS_PER_MS;
            const int64_t most = entry->ready != 0 ? 0 : pause;
            wait_ns = most < wait_ns ? most : wait_ns;
        }
    }
    select_for(&sets, wait_ns);
    bool any = false;
    for (wait_entry *entry = entries; entry < entries + count; entry++) {
        if (is_socket(entry->fd)) {
            entry->ready = events_of(&sets, entry->fd);
        }
        any = any || entry->ready != 0;
    }
    if (!any && is_interruptible && holds(&sets.read, interrupts)) {
        wakeup_clear(interrupts);
        return FOUND_INTERRUPT;
    }
    return any ? FOUND_READY : FOUND_NOTHING;
}

bool wait_for_any(wait_entry *entries, size_t count, int64_t deadline) {
    const int64_t start = clock_steady();
    for (int64_t now = start;; SwitchToThread()) {
        const int64_t left = deadline > now ? deadline - now : 0;
        const int64_t longest = LONGEST_S * OTSC_NS_PER_S;
        const bool is_eager = now - start < PIPE_EAGER_MS * OTSC_NS_PER_MS;
        const look_result found = look(entries, count, left < longest ? left : longest,
                                       is_eager ? 0 : PIPE_LOOK_MS * OTSC_NS_PER_MS);
        now = clock_steady();
        if (found != FOUND_NOTHING || now >= deadline) {
            return found == FOUND_READY;
        }
    }
}
