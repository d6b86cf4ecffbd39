// otscope-extcap: the program through which Wireshark captures from serial ports (see extcap(4)).
#include "base/message.h"
#include "extcap/capture.h"
#include "extcap/menu.h"
#include "platform/process.h"
#include "platform/serial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    ASK_INTERFACES,
    ASK_LINK_TYPE,
    ASK_OPTIONS,
    ASK_CAPTURE,
    ASK_VERSION,
    ASK_HELP,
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
    static const char *const NAMES[WORD_COUNT] = {
        [ASK_INTERFACES] = "--extcap-interfaces",
        [ASK_LINK_TYPE] = "--extcap-dlts",
        [ASK_OPTIONS] = "--extcap-config",
        [ASK_CAPTURE] = "--capture",
        [ASK_VERSION] = "--version",
        [ASK_HELP] = "--help",
        [GIVEN_INTERFACE] = "--extcap-interface",
        [GIVEN_FIFO] = "--fifo",
        [GIVEN_FILTER] = "--extcap-capture-filter",
        [GIVEN_PORT] = "--port",
        [GIVEN_SECOND_PORT] = "--second-port",
        [GIVEN_BAUD] = "--baud",
    };
    for (int i = 1; i < argc; i++) {
        const char *typed = strcmp(argv[i], "-h") == 0 ? NAMES[ASK_HELP] : argv[i];
        const size_t length = strcspn(typed, "=");
        for (word each = 0; each < WORD_COUNT; each++) {
            if (strlen(NAMES[each]) != length || strncmp(typed, NAMES[each], length) != 0) {
                continue;
            }
            if (typed[length] == '=') {
                given[each] = typed + length + 1;
            } else if (each < GIVEN_INTERFACE) {
                given[each] = "";
            } else if (i + 1 < argc) {
                given[each] = argv[++i];
            }
        }
    }
}

static void print_help(void) {
    printf("Usage: otscope-extcap --extcap-interfaces\n"
           "       otscope-extcap --extcap-interface NAME --extcap-dlts | --extcap-config\n"
           "       otscope-extcap --extcap-interface NAME --capture --fifo PATH [OPTION]...\n"
           "\n"
           "Lets Wireshark capture display control traffic from serial ports. Wireshark\n"
           "runs this program from its extcap folder: choose a \"Display control\" interface\n"
           "there, or try tshark -i " INTERFACE_DEMO "\n"
           "\n"
           "Options:\n"
           "  --port PORT         The port of " INTERFACE_ANY_PORT ", such as %s.\n"
           "  --second-port PORT  The port that hears the other wire.\n"
           "  --baud RATE         The baud rate; the default is %d.\n"
           "  --version           Print the version.\n"
           "  -h, --help          Print this help.\n",
           SERIAL_EXAMPLE, OTSC_BAUD_USUAL);
}

static bool has_text(const char *value) { return value != NULL && value[0] != '\0'; }

static bool read_baud(const char *text, uint32_t *baud) {
    char *end = NULL;
    unsigned long long rate = strtoull(text, &end, 10);
    if (*end != '\0' || rate == 0 || rate > UINT32_MAX) {
        complain("'%s' is not a baud rate; these displays use %d or %d", text, OTSC_BAUD_USUAL,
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
    snprintf(device, sizeof device, "%s%s", SERIAL_FOLDER, interface + strlen(INTERFACE_PREFIX));
    ports.paths[ports.count++] =
        strcmp(interface, INTERFACE_ANY_PORT) == 0 ? given[GIVEN_PORT] : device;
    if (!has_text(ports.paths[0])) {
        complain("no port is chosen: set it in the interface's options, or give tshark "
                 "-o extcap.otscope_serial.port:%s",
                 SERIAL_EXAMPLE);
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
    argv = process_start(&argc, argv);
    parse(argc, argv, given);
    const char *interface = given[GIVEN_INTERFACE];
    bool is_ours =
        interface != NULL && strncmp(interface, INTERFACE_PREFIX, strlen(INTERFACE_PREFIX)) == 0;
    if (given[ASK_HELP] != NULL) {
        print_help();
    } else if (given[ASK_VERSION] != NULL) {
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
