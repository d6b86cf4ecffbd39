// otscope commands: lists what the dialects offer.
#include "base/string_tools.h"
#include "cli/reference.h"
#include "cli/subcommands.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static bool is_code(const char *word, uint8_t code) {
    char digits[3];
    snprintf(digits, sizeof digits, "%02X", code);
    return same_any_case(starts_any_case(word, "0x") ? word + 2 : word, digits);
}

static bool is_about(const otsc_command *row, const char *word) {
    const bool may_be_code = strlen(word) == 2 && otsc_hex_digit((unsigned char)word[0]) >= 0 &&
                             otsc_hex_digit((unsigned char)word[1]) >= 0;
    return is_code(word, row->code) || otsc_same_name(word, row->name) ||
           same_any_case(word, otsc_op_name(row->op)) ||
           (!may_be_code && contains_any_case(row->name, word));
}

static bool is_wanted(const arguments *given, const otsc_command *row) {
    for (size_t i = 0; i < given->operand_count; i++) {
        if (!is_about(row, given->operands[i])) {
            return false;
        }
    }
    return true;
}

// Returns how many rows have been written so far.
static size_t write_dialect(writer *out, const arguments *given, const reference_format *format,
                            const otsc_dialect *dialect, size_t written_before) {
    size_t written = written_before;
    for (size_t i = 0; i < dialect->command_count; i++) {
        if (!is_wanted(given, &dialect->commands[i])) {
            continue;
        }
        if (written == 0 && format->begin != NULL) {
            format->begin(out);
        }
        if (written == written_before && format->dialect != NULL) {
            format->dialect(out, dialect, written == 0);
        }
        format->row(out, dialect, &dialect->commands[i]);
        written++;
    }
    return written;
}

static int run_commands(const arguments *given) {
    static const reference_format *const formats[] = {[FORMAT_TEXT] = &REFERENCE_TEXT,
                                                      [FORMAT_JSON] = &REFERENCE_JSON,
                                                      [FORMAT_CSV] = &REFERENCE_CSV};
    const reference_format *format = formats[option_number(given, &OPTION_FORMAT, FORMAT_TEXT)];
    const otsc_catalog *catalog = shared_catalog();
    const otsc_dialect_set named = chosen_dialect(given);
    const otsc_dialect_set listed = named != 0 ? named : catalog->all & ~catalog->drafts;
    writer out = writer_to(FD_STDOUT);
    size_t written = 0;
    for (size_t i = 0; i < catalog->count; i++) {
        if (otsc_set_has(listed, i)) {
            written = write_dialect(&out, given, format, catalog->dialects[i], written);
        }
    }
    const bool failed = !writer_flush(&out) && out.error != EPIPE;
    if (failed) {
        complain("cannot write the output: %s", strerror(out.error));
    } else if (written == 0) {
        complain("no command has that name or code; give no WORD to list them all");
    }
    writer_free(&out);
    return failed || written == 0 ? EXIT_TROUBLE : EXIT_DONE;
}

const subcommand COMMANDS_SUBCOMMAND = {
    .name = "commands",
    .usage = "[WORD...]",
    .brief = "list the commands of a dialect, with their values",
    .description = "Lists each command's code, the words that 'otscope send' and 'otscope build' "
                   "take for it, and its values. Without --dialect it lists every dialect but the "
                   "drafts. Each "
                   "WORD narrows the list: it is a part of a name, a code in hex, get or set.",
    .options = OPTIONS(&OPTION_DIALECT, &OPTION_FORMAT),
    .examples = EXAMPLES({"All commands of one dialect", "--dialect iiyama"},
                         {"The inputs of every dialect", "set input-source"},
                         {"What code C0 means in each dialect", "C0"},
                         {"The whole tables, for a driver generator", "--format json"}),
    .max_operands = ANY_NUMBER,
    .run = run_commands,
};
