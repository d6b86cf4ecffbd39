// Waiting for descriptors with ppoll, to the nanosecond.
#include "platform/wait.h"

#include <assert.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

// The entries go to the kernel as they are: this is on the relay's forwarding path.
static_assert(WAIT_READ == POLLIN && WAIT_WRITE == POLLOUT &&
                  WAIT_BROKEN == (POLLERR | POLLHUP | POLLNVAL),
              "the events are poll's");
static_assert(sizeof(wait_entry) == sizeof(struct pollfd) &&
                  offsetof(wait_entry, ready) == offsetof(struct pollfd, revents),
              "an entry is a pollfd");

bool wait_for_any(wait_entry *entries, size_t count, int64_t deadline) {
    if (deadline == OTSC_NEVER) {
        return ppoll((struct pollfd *)entries, count, NULL, NULL) > 0;
    }
    const int64_t now = clock_steady();
    const int64_t left = deadline > now ? deadline - now : 0;
    const struct timespec wait = {(time_t)(left / OTSC_NS_PER_S), (long)(left % OTSC_NS_PER_S)};
    return ppoll((struct pollfd *)entries, count, &wait, NULL) > 0;
}

int wakeup_new(void) { return eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK); }
void wakeup_set(int fd) { eventfd_write(fd, 1); }
void wakeup_clear(int fd) { eventfd_read(fd, &(eventfd_t){0}); }
void wakeup_free(int fd) { close(fd); }
