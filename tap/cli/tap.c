// otscope tap: listens to serial ports or to a network interface.
#include "base/escape.h"
#include "base/memory.h"
#include "cli/files.h"
#include "cli/live.h"
#include "cli/screen.h"
#include "cli/subcommands.h"
#include "input/sniffer.h"
#include "sim/demo/demo.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static const option INTERFACE = {
    .name = "interface",
    .letter = 'i',
    .value = "NAME",
    .kind = OPTION_IS_TEXT,
    .help = "Listen to this network interface, or to all with 'any', and not to serial ports.",
};

static const option CAPTURE_FILTER = {
    .name = "capture-filter",
    .value = "EXPRESSION",
    .kind = OPTION_IS_TEXT,
    .help = "With -i, look only at the packets that this libpcap filter lets through.",
};

static const option OPTION_DEMO = {
    .name = "demo",
    .help = "Listen to a simulated controller and two simulated displays. It needs no hardware.",
};

static bool close_serial(void *context, presenter *shown, port_error *error) {
    (void)shown;
    (void)error;
    serial_tap_close(context);
    return true;
}

static bool open_serial(const arguments *given, chunk_sink sink, notifier notices,
                        live_source *source, port_error *error) {
    (void)notices;
    const bool demo = given->operand_count == 0;
    const bool two = given->operand_count == OTSC_LANES;
    const serial_tap_options options = {
        .paths = {demo ? "--demo" : given->operands[0], two ? given->operands[1] : NULL},
        .count = given->operand_count,
        .baud = chosen_port_options(given).baud,
    };
    serial_tap *tap =
        demo ? demo_open(shared_catalog(), sink, error) : serial_tap_open(&options, sink, error);
    if (tap == NULL) {
        return false;
    }
    source->running = serial_tap_watcher(tap);
    source->close = close_serial;
    snprintf(source->title, sizeof source->title, "%s%s%s", options.paths[0], two ? " and " : "",
             two ? options.paths[1] : "");
    snprintf(source->ready, sizeof source->ready, "listening to %.700s at %u baud", source->title,
             options.baud);
    if (demo) {
        strcpy(source->ready, "listening to a simulated controller and two displays");
    }
    return true;
}

typedef struct {
    sniffer *capture;
    notifier notices;
    input_options options;
    port_error failure; // its code is 0 while there is none
} network_tap;

static void take_report(void *context, input_severity severity, const char *message) {
    network_tap *self = context;
    if (severity == INPUT_ERROR) {
        port_fail(&self->failure, EIO, "%s", message);
    } else {
        notify(&self->notices, "%s", message);
    }
}

static void prepare_network(void *context, loop *turn) {
    const network_tap *self = context;
    loop_watch(turn, sniffer_fd(self->capture), WAIT_READ);
    loop_wake_at(turn, loop_now(turn) + SNIFFER_POLL_MS * OTSC_NS_PER_MS);
}

static bool step_network(void *context, const loop *turn) {
    (void)turn;
    return sniffer_read(((network_tap *)context)->capture);
}

static bool close_network(void *context, presenter *shown, port_error *error) {
    network_tap *self = context;
    input_stats stats = {0};
    if (self->capture != NULL) {
        sniffer_close(self->capture, &stats);
    }
    if (shown != NULL) {
        present_input_stats(shown, &stats);
    }
    *error = self->failure;
    free(self);
    return error->code == 0;
}

static bool open_network(const arguments *given, chunk_sink sink, notifier notices,
                         live_source *source, port_error *error) {
    const char *interface = option_text(given, &INTERFACE, NULL);
    network_tap *self = must_allocate(1, sizeof *self);
    self->notices = notices;
    self->options = chosen_input(given);
    self->options.report = take_report;
    self->options.context = self;
    self->capture =
        sniffer_open(interface, option_text(given, &CAPTURE_FILTER, NULL), &self->options, sink);
    if (self->capture == NULL) {
        close_network(self, NULL, error);
        return false;
    }
    source->running = (watcher){prepare_network, step_network, self};
    source->close = close_network;
    snprintf(source->title, sizeof source->title, "%s", interface);
    snprintf(source->ready, sizeof source->ready, "listening to the interface %s", interface);
    return true;
}

static void list_port(void *context, const serial_entry *entry) {
    writer *out = context;
    write_string(out, out->length == 0 ? "Serial ports:\n  " : "  ");
    write_printable(out, entry->path);
    write_string(out, entry->description[0] != '\0' ? "  " : "");
    write_printable(out, entry->description);
    write_char(out, '\n');
}

static void list_ports(void) {
    writer list = writer_to(WRITER_TO_MEMORY);
    serial_list(list_port, &list);
    fputs(list.length > 0 ? writer_string(&list)
                          : "No serial ports were found. Is the adapter plugged in?\n",
          stdout);
    fflush(stdout);
    writer_free(&list);
}

static int run_tap(const arguments *given) {
    const bool network = option_given(given, &INTERFACE);
    const bool demo = option_given(given, &OPTION_DEMO);
    if (demo && (network || given->operand_count > 0 || option_given(given, &OPTION_BAUD))) {
        return usage_error(given, "--demo has a line of its own, and takes no port, --baud or -i");
    }
    if (!demo && !network && given->operand_count == 0) {
        list_ports();
    }
    if (!demo && network == (given->operand_count > 0)) {
        return usage_error(
            given,
            "name one or two serial ports, or else an interface with -i; --demo needs neither");
    }
    if (network && option_given(given, &OPTION_BAUD)) {
        return usage_error(given, "--baud is for serial ports, not for -i");
    }
    if (!network && (option_given(given, &OPTION_PORT) || option_given(given, &CAPTURE_FILTER))) {
        return usage_error(given, "--port and --capture-filter are for -i, not for serial ports");
    }
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    const live_kind kind = {network ? open_network : open_serial, SOURCE_WAITS, true};
    return live_run(given, &settings, &kind);
}

const subcommand TAP_SUBCOMMAND = {
    .name = "tap",
    .usage = "DEVICE [DEVICE]\n-i INTERFACE\n--demo",
    .brief = "listen to serial ports or a network, and never transmit",
    .description =
        "Decodes a conversation as it happens. With one serial port it hears one wire, or both if "
        "they are joined; with two, the frames tell which port is the controller. Ports are opened "
        "read-only at 8N1, and an adapter that is unplugged is reopened when it returns. "
        "With no argument it lists the serial ports.\n"
        "On a terminal it opens the console. Piped, or with --format or --summary, it prints as "
        "'otscope read' does. Ctrl-C ends it.",
    .options = OPTIONS(&OPTION_BAUD, &INTERFACE, &OPTION_PORT, &CAPTURE_FILTER, &OPTION_DEMO,
                       DECODING_OPTIONS, FILTER_OPTIONS, PRINTING_OPTIONS, RECORDING_OPTIONS,
                       &OPTION_SCROLLBACK),
    .examples = EXAMPLES(
        {"See the console with no hardware", "--demo"},
        {"Watch both wires of an RS-232 line", "/dev/ttyUSB0 /dev/ttyUSB1"},
        {"Record a fast line for weeks, in at most 500 MB",
         "/dev/ttyUSB0 /dev/ttyUSB1 --baud 115200 -w lobby.pcapng --rotate 50M --keep 10"},
        {"Print only the problems that a mirror port shows", "-i eth0 --problems --format text"}),
    .max_operands = OTSC_LANES,
    .run = run_tap,
};
