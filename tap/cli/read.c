// otscope read: decodes captures, logs and raw bytes.

#include "cli/files.h"
#include "cli/subcommands.h"

static int run_read(const arguments *given) {
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    if (given->operand_count == 0 && is_terminal(FD_STDIN)) {
        return usage_error(given, "read needs a FILE, or - to read what you type or paste");
    }
    presenter *show = protect_files(given, &settings.recording) ? presenter_open(&settings) : NULL;
    if (show == NULL) {
        return EXIT_TROUBLE;
    }
    const bool whole = read_files(given, show, settings.show == SHOW_ALL);
    if (!whole) {
        presenter_skip_empty_summary(show);
    }
    const int status = presenter_close(show);
    return whole ? status : EXIT_TROUBLE;
}

const subcommand READ_SUBCOMMAND = {
    .name = "read",
    .usage = "[FILE|-]...",
    .brief = "decode captures, logs and raw bytes",
    .description =
        "Decodes pcap and pcapng captures, recordings, the logs of serial terminals, hex and raw "
        "bytes. The format is detected, and several files read as one. With - or no FILE it reads "
        "standard input, and shows frames as they come.\n"
        "Each frame gets a line: > is a command from the controller, < a reply from the display, "
        "and * an event such as a time-out. Findings stand beneath it, and a summary follows at "
        "the end: what needs attention, and then each display.",
    .options = OPTIONS(PRINTING_OPTIONS, FILTER_OPTIONS, DECODING_OPTIONS, INPUT_OPTIONS,
                       RECORDING_OPTIONS),
    .examples = EXAMPLES(
        {"Decode a capture", "site.pcapng"},
        {"See only what went wrong with monitor 2", "--problems --monitor 2 site.pcapng"},
        {"Find the displays of a fleet that need attention", "--summary site-*.pcapng"},
        {"Look at one of them from a certain time on",
         "--address 192.0.2.7 --since 2026-03-01T14:00 site.pcapng"},
        {"Watch another machine's network", "$ ssh pi tcpdump -U -w - port 5000 | otscope read -"},
        {"Fail a driver's tests on any warning", "--summary --fail-on warning test-run.pcap"},
        {"Hand the frames to a script", "--format json serial.log"}),
    .max_operands = ANY_NUMBER,
    .run = run_read,
};
