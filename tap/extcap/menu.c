// What Wireshark asks an extcap before it captures: its interfaces, link type and options.
#include "extcap/menu.h"

#include "platform/serial.h"
#include "stream/recording.h"

#include <stdio.h>
#include <string.h>

enum { ARG_PORT, ARG_SECOND_PORT, ARG_BAUD };

static void print_interface(void *context, const serial_entry *port) {
    (void)context;
    printf("interface {value=" INTERFACE_PREFIX "%s}{display=Display control on %s}\n",
           port->path + strlen(SERIAL_FOLDER), port->path);
}

void menu_print_interfaces(void) {
    puts("extcap {version=" OTSCOPE_EXTCAP_VERSION "}");
    serial_list(print_interface, NULL);
    puts("interface {value=" INTERFACE_ANY_PORT "}{display=Display control on any serial port}");
    puts("interface {value=" INTERFACE_DEMO "}{display=Display control demo (simulated)}");
}

void menu_print_link_type(void) {
    printf("dlt {number=%d}{name=WIRESHARK_UPPER_PDU}{display=Display control frames}\n",
           RECORDING_LINK_TYPE);
}

static void print_second_port(void *first_name, const serial_entry *port) {
    if (strcmp(port->path + strlen(SERIAL_FOLDER), *(const char **)first_name) != 0) {
        printf("value {arg=%d}{value=%s}{display=%s}\n", ARG_SECOND_PORT, port->path, port->path);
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
               "{placeholder=%s}{tooltip=The path of a serial port or pty}\n",
               ARG_PORT, SERIAL_EXAMPLE);
    }
    printf("arg {number=%d}{call=--second-port}{display=Second port}{type=%s}"
           "{tooltip=The port that hears the other wire; it does not matter which is which}\n",
           ARG_SECOND_PORT, any_port ? "string" : "selector");
    if (!any_port) {
        printf("value {arg=%d}{value=" NO_PORT "}{display=None}{default=true}\n", ARG_SECOND_PORT);
        const char *first_name = interface + strlen(INTERFACE_PREFIX);
        serial_list(print_second_port, &first_name);
    }
    print_baud_rates();
}
