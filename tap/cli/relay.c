// otscope relay: sits between a controller and a display.
#include "live/relay.h"
#include "cli/live.h"
#include "cli/screen.h"
#include "cli/subcommands.h"

#include <stdio.h>

static bool close_relay(void *context, presenter *shown, port_error *error) {
    (void)shown;
    (void)error;
    relay_close(context);
    return true;
}

static bool open_relay(const arguments *given, chunk_sink sink, notifier notices,
                       live_source *source, port_error *error) {
    relay_settings settings = {
        .options = chosen_port_options(given),
        .timeout_ns = chosen_timeout_ns(given),
    };
    if (!endpoint_parse(given->operands[0], &settings.ends[0], error) ||
        !endpoint_parse(given->operands[1], &settings.ends[1], error)) {
        return false;
    }
    relay *opened = relay_open(&settings, sink, notices, error);
    if (opened == NULL) {
        return false;
    }
    if (relay_is_exposed(opened)) {
        notify(&notices, "the protocol has no authentication: whoever can reach this port can "
                         "control the display");
    }
    source->running = relay_watcher(opened);
    source->close = close_relay;
    snprintf(source->title, sizeof source->title, "%s to %s", relay_end_name(opened, 0),
             relay_end_name(opened, 1));
    snprintf(source->ready, sizeof source->ready, "relaying from %.700s", source->title);
    return true;
}

static int run_relay(const arguments *given) {
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    return live_run(given, &settings, &(live_kind){open_relay, SOURCE_DROPS, true});
}

const subcommand RELAY_SUBCOMMAND = {
    .name = "relay",
    .usage = "FROM TO",
    .brief = "sit between a controller and a display",
    .description =
        "Forwards every byte between the controller at FROM and the display at TO, unchanged and "
        "at "
        "once, and decodes a copy. A slow terminal or a full disk never holds up the wire.\n"
        "Each end is a serial device, HOST[:PORT] to connect to (port 5000 by default), "
        "listen:[ADDRESS:]PORT to wait on (loopback by default), or pty:LINK, a virtual serial "
        "port for software on this machine.\n"
        "From a listener to a host, many clients are served at once; on a serial line they take "
        "turns. Output is as for 'otscope tap'.",
    .options = OPTIONS(&OPTION_BAUD, DECODING_OPTIONS, FILTER_OPTIONS, PRINTING_OPTIONS,
                       RECORDING_OPTIONS, &OPTION_SCROLLBACK),
    .examples = EXAMPLES(
        {"Watch software on this machine drive a display on the LAN", "listen:5000 192.0.2.7"},
        {"The same for a controller elsewhere", "listen:0.0.0.0:5000 192.0.2.7"},
        {"Sit in a serial line", "/dev/ttyUSB0 /dev/ttyUSB1"},
        {"Give control software a port to open in place of the real one",
         "pty:/tmp/display /dev/ttyUSB0"}),
    .min_operands = 2,
    .max_operands = 2,
    .run = run_relay,
};
