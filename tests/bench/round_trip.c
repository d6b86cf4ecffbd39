// Times Get power through relays on loopback: round_trip COUNT PORT...
//
// The ports take turns in short bursts, so that all meet the same machine. For each it prints the
// median and the 99th percentile in microseconds.
#include "base/memory.h"
#include "platform/clock.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PORTS_MAX = 4, BURST = 100 };

_Noreturn static void give_up(const char *what) {
    perror(what);
    exit(2);
}

static int connect_to(const char *port) {
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)strtoul(port, NULL, 10)),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int on = 1;
    const int fd = socket(AF_INET, SOCK_STREAM, 0);
    if (fd < 0 || connect(fd, (const struct sockaddr *)&address, sizeof address) != 0 ||
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0) {
        give_up("connect");
    }
    return fd;
}

static int64_t time_exchange(int fd) {
    static const uint8_t get_power[] = {0xA6, 0x01, 0x00, 0x00, 0x00, 0x03, 0x01, 0x19, 0xBC};
    uint8_t report[9];
    const int64_t start = clock_steady();
    if (write(fd, get_power, sizeof get_power) != sizeof get_power ||
        recv(fd, report, sizeof report, MSG_WAITALL) != sizeof report) {
        give_up("exchange");
    }
    return clock_steady() - start;
}

static int compare_times(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

int main(int argc, char **argv) {
    if (argc < 3 || argc > 2 + PORTS_MAX) {
        fputs("usage: round_trip COUNT PORT...\n", stderr);
        return 2;
    }
    const size_t count = (strtoul(argv[1], NULL, 10) / BURST + 1) * BURST;
    const size_t ports = (size_t)argc - 2;
    int64_t *times = must_allocate(ports * count, sizeof *times);
    int fds[PORTS_MAX];
    for (size_t p = 0; p < ports; p++) {
        fds[p] = connect_to(argv[2 + p]);
    }
    for (size_t start = 0; start < count; start += BURST) {
        for (size_t p = 0; p < ports; p++) {
            for (size_t i = start; i < start + BURST; i++) {
                times[p * count + i] = time_exchange(fds[p]);
            }
        }
    }
    for (size_t p = 0; p < ports; p++) {
        int64_t *own = times + p * count;
        qsort(own, count, sizeof *own, compare_times);
        const int64_t median = own[count / 2];
        const int64_t tail = own[count * 99 / 100];
        printf("%f %f\n", (double)median / 1e3, (double)tail / 1e3);
    }
    free(times);
    return 0;
}
