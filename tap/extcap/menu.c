// What Wireshark asks an extcap before it captures: its interfaces, link type and options.
#include "extcap/menu.h"

#include "stream/recording.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

enum { ARG_PORT, ARG_SECOND_PORT, ARG_BAUD };

#define TTYS "/sys/class/tty/"

// Linux makes ttyS nodes whether or not there is a UART behind them; one without has type 0.
static bool has_hardware(const char *name) {
    char path[256];
    snprintf(path, sizeof path, TTYS "%s/type", name);
    FILE *type = fopen(path, "re");
    if (type == NULL) {
        return true;
    }
    bool present = fgetc(type) != '0';
    fclose(type);
    return present;
}

// Looks only at sysfs: opening a port would move its modem lines.
static void for_each_port(void (*visit)(const char *name, const char *except), const char *except) {
    glob_t found;
    if (glob(TTYS "*/device", 0, NULL, &found) != 0) {
        return;
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *name = found.gl_pathv[i] + strlen(TTYS);
        name[strcspn(name, "/")] = '\0';
        if (has_hardware(name)) {
            visit(name, except);
        }
    }
    globfree(&found);
}

static void print_interface(const char *name, const char *except) {
    (void)except;
    printf("interface {value=" INTERFACE_PREFIX "%s}{display=Display control on /dev/%s}\n", name,
           name);
}

void menu_print_interfaces(void) {
    puts("extcap {version=" OTSCOPE_EXTCAP_VERSION "}");
    for_each_port(print_interface, NULL);
    puts("interface {value=" INTERFACE_ANY_PORT "}{display=Display control on any serial port}");
    puts("interface {value=" INTERFACE_DEMO "}{display=Display control demo (simulated)}");
}

void menu_print_link_type(void) {
    printf("dlt {number=%d}{name=WIRESHARK_UPPER_PDU}{display=Display control frames}\n",
           RECORDING_LINK_TYPE);
}

static void print_second_port(const char *name, const char *except) {
    if (strcmp(name, except) != 0) {
        printf("value {arg=%d}{value=/dev/%s}{display=/dev/%s}\n", ARG_SECOND_PORT, name, name);
    }
}

static void print_baud_rates(void) {
    static const unsigned rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
    printf("arg {number=%d}{call=--baud}{display=Baud rate}{type=selector}"
           "{tooltip=These displays use %d or %d, with 8 data bits, no parity and 1 stop bit}\n",
           ARG_BAUD, OTSC_BAUD_USUAL, OTSC_BAUD_FAST);
    for (size_t i = 0; i < sizeof rates / sizeof rates[0]; i++) {
        printf("value {arg=%d}{value=%u}{display=%u}{default=%s}\n", ARG_BAUD, rates[i], rates[i],
               rates[i] == OTSC_BAUD_USUAL ? "true" : "false");
    }
}

void menu_print_options(const char *interface) {
    if (strcmp(interface, INTERFACE_DEMO) == 0) {
        return;
    }
    bool any_port = strcmp(interface, INTERFACE_ANY_PORT) == 0;
    if (any_port) {
        printf("arg {number=%d}{call=--port}{display=Port}{type=string}{required=true}"
               "{placeholder=/dev/ttyUSB0}{tooltip=The path of a serial port or pty}\n",
               ARG_PORT);
    }
    printf("arg {number=%d}{call=--second-port}{display=Second port}{type=%s}"
           "{tooltip=The port that hears the other wire; it does not matter which is which}\n",
           ARG_SECOND_PORT, any_port ? "string" : "selector");
    if (!any_port) {
        printf("value {arg=%d}{value=" NO_PORT "}{display=None}{default=true}\n", ARG_SECOND_PORT);
        for_each_port(print_second_port, interface + strlen(INTERFACE_PREFIX));
    }
    print_baud_rates();
}
