// Waits for descriptors until a deadline on clock_steady.
//
// It takes those of ports, sockets, wakeups, pipes and the terminal. A regular file is always
// ready.
#ifndef OTSCOPE_PLATFORM_WAIT_H
#define OTSCOPE_PLATFORM_WAIT_H

#include "platform/clock.h"

enum {
    WAIT_READ = 0x01,
    WAIT_WRITE = 0x04,
    WAIT_BROKEN = 0x38, // any of these bits: it failed or was hung up. They come without asking
};

typedef struct {
    int fd;
    short wanted;
    short ready;
} wait_entry;

// False at the deadline or on a signal.
bool wait_for_any(wait_entry *entries, size_t count, int64_t deadline);

static inline bool wait_for_fd(int fd, int events, int64_t deadline) {
    return wait_for_any(&(wait_entry){.fd = fd, .wanted = (short)events}, 1, deadline);
}

// A wakeup is a descriptor that is readable from wakeup_set, on any thread, until wakeup_clear.
int wakeup_new(void);
void wakeup_set(int fd);
void wakeup_clear(int fd);
void wakeup_free(int fd);

#endif
