// otscope build: prints a command's frame in the notation of a control system.
#include "cli/subcommands.h"
#include "cli/typed.h"

#include <stdio.h>

typedef enum { UPPER_HEX, LOWER_HEX, DECIMAL } digits;

static const struct notation {
    const char *name;
    const char *opening;
    const char *prefix;
    const char *separator;
    const char *closing;
    digits written_in;
} notations[] = {
    {"hex", "", "", " ", "", UPPER_HEX},       {"compact", "", "", "", "", UPPER_HEX},
    {"c", "{", "0x", ", ", "}", UPPER_HEX},    {"crestron", "", "\\x", "", "", UPPER_HEX},
    {"amx", "\"", "$", ",", "\"", UPPER_HEX},  {"python", "b\"", "\\x", "", "\"", LOWER_HEX},
    {"lua", "\"", "\\x", "", "\"", UPPER_HEX}, {"percent", "", "%", "", "", UPPER_HEX},
    {"decimal", "", "", ", ", "", DECIMAL},
};

static const char *notation_name(size_t index) {
    return index < sizeof notations / sizeof notations[0] ? notations[index].name : NULL;
}

static const option NOTATION = {
    .name = "notation",
    .value = "NAME",
    .kind = OPTION_IS_CHOICE,
    .choice_at = notation_name,
    .help = "How to write the bytes; hex by default.",
};

static void print_frame(const struct notation *style, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(frame, bytes);
    for (size_t i = 0; i < size; i++) {
        printf("%s%s", i == 0 ? style->opening : style->separator, style->prefix);
        if (style->written_in == DECIMAL) {
            printf("%u", bytes[i]);
        } else {
            printf(style->written_in == UPPER_HEX ? "%02X" : "%02x", bytes[i]);
        }
    }
    puts(style->closing);
}

static int run_build(const arguments *given) {
    otsc_composition command;
    if (!compose_typed(given, 0, &command)) {
        return EXIT_TROUBLE;
    }
    for (size_t i = 0; i < addressee_count(given); i++) {
        command.frame.monitor = addressee(given, i);
        print_frame(&notations[option_number(given, &NOTATION, 0)], &command.frame);
    }
    return EXIT_DONE;
}

const subcommand BUILD_SUBCOMMAND = {
    .name = "build",
    .usage = "get NAME [VALUE...]\nset NAME [VALUE...]",
    .brief = "print a command's bytes, to paste into a control system",
    .description = "Takes a command as 'otscope send' does, and prints its frame with the right "
                   "Length and checksum: one line for each --monitor. It sends nothing.",
    .options = OPTIONS(&OPTION_DIALECT, &OPTION_ADDRESSEE, &NOTATION, &OPTION_YES),
    .examples =
        EXAMPLES({"The bytes that switch display 1 on", "set power on"},
                 {"HDMI 2 on display 3, for Crestron SIMPL",
                  "set input-source hdmi-2 --dialect iiyama --monitor 3 --notation crestron"}),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = run_build,
};
