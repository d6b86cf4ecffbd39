// otscope build: prints a command's frame in the notation of a control system.
#include "base/byte_notation.h"
#include "cli/subcommands.h"
#include "cli/typed.h"

#include <stdio.h>

static const char *notation_name(size_t index) {
    return byte_notation_at(index) != NULL ? byte_notation_at(index)->name : NULL;
}

static const option NOTATION = {
    .name = "notation",
    .value = "NAME",
    .kind = OPTION_IS_CHOICE,
    .choice_at = notation_name,
    .help = "How to write the bytes; hex by default.",
};

static void print_frame(const byte_notation *notation, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    writer line = writer_to(WRITER_TO_MEMORY);
    write_in_notation(&line, notation, bytes, otsc_frame_write(frame, bytes));
    puts(writer_string(&line));
    writer_free(&line);
}

static int run_build(const arguments *given) {
    otsc_composition command;
    if (!compose_typed(given, 0, &command)) {
        return EXIT_TROUBLE;
    }
    for (size_t i = 0; i < addressee_count(given); i++) {
        command.frame.monitor = addressee(given, i);
        print_frame(byte_notation_at((size_t)option_number(given, &NOTATION, 0)), &command.frame);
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
