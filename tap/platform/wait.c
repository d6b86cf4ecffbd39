// Waiting for descriptors, to the nanosecond.
#include "platform/wait.h"

int poll_until(struct pollfd *polled, size_t count, int64_t deadline) {
    if (deadline == OTSC_NEVER) {
        return ppoll(polled, count, NULL, NULL);
    }
    const int64_t now = clock_steady();
    const int64_t left = deadline > now ? deadline - now : 0;
    const struct timespec wait = {(time_t)(left / OTSC_NS_PER_S), (long)(left % OTSC_NS_PER_S)};
    return ppoll(polled, count, &wait, NULL);
}

bool wait_for_fd(int fd, int events, int64_t deadline) {
    struct pollfd entry = {.fd = fd, .events = (short)events};
    return poll_until(&entry, 1, deadline) > 0;
}
