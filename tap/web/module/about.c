// What the page needs to know before any input: the choices of its menus, and the notations.
#include "base/byte_notation.h"
#include "base/json.h"
#include "cli/files.h"
#include "input/pasted.h"
#include "output/destination.h"
#include "web/module/rows.h"
#include "web/module/subcommands.h"

#include <stdlib.h>

static void write_choices(writer *out, const option *which) {
    json_key(out, which->name);
    write_char(out, '[');
    for (size_t i = 0, count = 0; option_choice(which, i) != NULL; i++) {
        json_next(out, &count);
        write_json_string(out, option_choice(which, i));
    }
    write_char(out, ']');
}

static int run_about(const arguments *given) {
    (void)given;
    writer out = writer_to(FD_STDOUT);
    json_begin_string(&out, "version", OTSCOPE_VERSION);
    json_number(&out, "rows_max", ROWS_MAX);
    json_number(&out, "baud", OTSC_BAUD_USUAL);
    json_number(&out, "timeout", OTSC_TIMEOUT_MS);
    write_choices(&out, &OPTION_INPUT);
    write_choices(&out, &OPTION_BASE);
    write_string(&out, "}\n");
    return destination_close(&out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand ABOUT_SUBCOMMAND = {.name = "about", .options = NO_OPTIONS, .run = run_about};

static int run_notations(const arguments *given) {
    pasted_bytes frame;
    if (!pasted_parse(given->operands, 1, NUMBER_BASE_HEX, &frame)) {
        complain("%s", frame.error);
        return EXIT_TROUBLE;
    }
    writer out = writer_to(FD_STDOUT);
    writer text = writer_to(WRITER_TO_MEMORY);
    for (size_t i = 0; byte_notation_at(i) != NULL; i++) {
        text.length = 0;
        write_in_notation(&text, byte_notation_at(i), frame.bytes, frame.size);
        json_begin_string(&out, "name", byte_notation_at(i)->name);
        json_string(&out, "text", writer_string(&text));
        write_string(&out, "}\n");
    }
    writer_free(&text);
    free(frame.bytes);
    return destination_close(&out, "-") ? EXIT_DONE : EXIT_TROUBLE;
}

const subcommand NOTATIONS_SUBCOMMAND = {
    .name = "notations",
    .usage = "HEX",
    .options = NO_OPTIONS,
    .min_operands = 1,
    .max_operands = 1,
    .run = run_notations,
};
