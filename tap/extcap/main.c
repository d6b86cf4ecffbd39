// otscope-extcap: the program through which Wireshark captures from serial ports (see extcap(4)).
#include "base/message.h"
#include "extcap/capture.h"
#include "extcap/menu.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    ASK_INTERFACES,
    ASK_LINK_TYPE,
    ASK_OPTIONS,
    ASK_CAPTURE,
    ASK_VERSION,
    GIVEN_INTERFACE,
    GIVEN_FIFO,
    GIVEN_FILTER,
    GIVEN_PORT,
    GIVEN_SECOND_PORT,
    GIVEN_BAUD,
    WORD_COUNT,
} word;

// For each word its value, "" if it takes none, or NULL if it was not given.
typedef const char *request[WORD_COUNT];

// Wireshark passes more options than these, and each release adds some, so others are ignored.
static void parse(int argc, char **argv, request given) {
    static const struct option options[] = {
        {"extcap-interfaces", no_argument, NULL, ASK_INTERFACES},
        {"extcap-dlts", no_argument, NULL, ASK_LINK_TYPE},
        {"extcap-config", no_argument, NULL, ASK_OPTIONS},
        {"capture", no_argument, NULL, ASK_CAPTURE},
        {"version", no_argument, NULL, ASK_VERSION},
        {"extcap-interface", required_argument, NULL, GIVEN_INTERFACE},
        {"fifo", required_argument, NULL, GIVEN_FIFO},
        {"extcap-capture-filter", required_argument, NULL, GIVEN_FILTER},
        {"port", required_argument, NULL, GIVEN_PORT},
        {"second-port", required_argument, NULL, GIVEN_SECOND_PORT},
        {"baud", required_argument, NULL, GIVEN_BAUD},
        {0},
    };
    opterr = 0;
    for (int found; (found = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (found < WORD_COUNT) {
            given[found] = optarg != NULL ? optarg : "";
        }
    }
}

static bool has_text(const char *value) { return value != NULL && value[0] != '\0'; }

static bool read_baud(const char *text, uint32_t *baud) {
    char *end = NULL;
    unsigned long long rate = strtoull(text, &end, 10);
    if (*end != '\0' || rate == 0 || rate > UINT32_MAX) {
        complain("'%s' is no baud rate; these displays use %d or %d", text, OTSC_BAUD_USUAL,
                 OTSC_BAUD_FAST);
        return false;
    }
    *baud = (uint32_t)rate;
    return true;
}

static const char NO_FILTERS[] =
    "a serial line takes no capture filter; use a display filter such as otsc.monitor == 1";

static int capture(const request given) {
    const char *interface = given[GIVEN_INTERFACE];
    serial_tap_options ports = {0};
    if (has_text(given[GIVEN_FILTER])) {
        complain("%s", NO_FILTERS);
        return EXIT_TROUBLE;
    }
    if (strcmp(interface, INTERFACE_DEMO) == 0) {
        return capture_run(given[GIVEN_FIFO], ports);
    }
    char device[256];
    snprintf(device, sizeof device, "/dev/%s", interface + strlen(INTERFACE_PREFIX));
    ports.paths[ports.count++] =
        strcmp(interface, INTERFACE_ANY_PORT) == 0 ? given[GIVEN_PORT] : device;
    if (!has_text(ports.paths[0])) {
        complain("no port is chosen: set it in the interface's options, or give tshark "
                 "-o extcap.otscope_serial.port:/dev/ttyUSB0");
        return EXIT_TROUBLE;
    }
    if (has_text(given[GIVEN_SECOND_PORT]) && strcmp(given[GIVEN_SECOND_PORT], NO_PORT) != 0) {
        ports.paths[ports.count++] = given[GIVEN_SECOND_PORT];
    }
    if (has_text(given[GIVEN_BAUD]) && !read_baud(given[GIVEN_BAUD], &ports.baud)) {
        return EXIT_TROUBLE;
    }
    return capture_run(given[GIVEN_FIFO], ports);
}

int main(int argc, char **argv) {
    request given = {0};
    parse(argc, argv, given);
    const char *interface = given[GIVEN_INTERFACE];
    bool is_ours =
        interface != NULL && strncmp(interface, INTERFACE_PREFIX, strlen(INTERFACE_PREFIX)) == 0;
    if (given[ASK_VERSION] != NULL) {
        puts("otscope-extcap " OTSCOPE_EXTCAP_VERSION);
    } else if (given[ASK_INTERFACES] != NULL) {
        menu_print_interfaces();
    } else if (is_ours && given[ASK_LINK_TYPE] != NULL) {
        menu_print_link_type();
    } else if (is_ours && given[ASK_OPTIONS] != NULL) {
        menu_print_options(interface);
    } else if (is_ours && given[ASK_CAPTURE] != NULL && has_text(given[GIVEN_FIFO])) {
        return capture(given);
    } else if (is_ours && given[GIVEN_FILTER] != NULL) {
        fputs(has_text(given[GIVEN_FILTER]) ? NO_FILTERS : "", stdout); // Wireshark is checking it
    } else {
        complain("Wireshark runs this program: choose a \"Display control\" interface there, or "
                 "try tshark -i " INTERFACE_DEMO);
        return EXIT_TROUBLE;
    }
    return EXIT_DONE;
}
