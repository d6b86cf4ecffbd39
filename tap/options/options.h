// A program's command line as tables. Parsing, --help, man pages and completion all come from them.
//
//     static const option YES = {.name = "yes", .help = "Do not ask before a factory reset."};
//     const subcommand SEND = {
//         .name = "send",
//         .usage = "TARGET COMMAND...",
//         .brief = "send a command and decode the answer",
//         .options = OPTIONS(&OPTION_DIALECT, &YES),
//         .examples = EXAMPLES({"Switch a display on", "192.0.2.7 set power on"}),
//         .min_operands = 2,
//         .max_operands = ANY_NUMBER,
//         .run = run_send,
//     };
//
// Options may stand before, between or after operands, as `--name VALUE`, `--name=VALUE`, `-w FILE`
// or `-wFILE`. `-`, a negative number and everything after `--` are operands. Names cannot be
// shortened, so a new option never breaks a script. Values are checked before `run` is called.
#ifndef OTSCOPE_OPTIONS_OPTIONS_H
#define OTSCOPE_OPTIONS_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/message.h"

typedef enum {
    OPTION_IS_FLAG,
    OPTION_IS_TEXT,
    OPTION_IS_FILE,   // text that completes as a path
    OPTION_IS_NUMBER, // decimal or 0x..., from `min` to `max`
    OPTION_IS_CHOICE, // one of the choices, which --help lists
} option_kind;

typedef struct arguments arguments;

typedef struct option {
    const char *name;  // "format", for --format
    const char *value; // what --help calls its value: "N", "FILE"
    const char *help;  // whole sentences
    // One of these lists the choices. For OPTION_IS_TEXT they are only offered, not enforced.
    const char *const *choices;             // CHOICES("text", "json")
    const char *(*choice_at)(size_t index); // NULL past the last
    const struct option *companion;         // a subcommand that lists this option has that one too
    // Runs before any choice is checked, whether the option was given or not. It may complain.
    bool (*prepare)(const arguments *given);
    uint64_t min;
    uint64_t max;
    option_kind kind;
    char letter;  // 'w', for -w; or 0
    bool repeats; // else the last value counts
} option;

typedef struct {
    const char *purpose;   // "Switch a display on"
    const char *arguments; // what follows the subcommand's name, or with '$ ' first a whole line
} example;

typedef struct {
    const char *name;
    const char *usage;       // its operands; several forms are split by '\n'
    const char *brief;       // one line, in lower case, with no full stop
    const char *description; // paragraphs split by '\n'; one that starts with a space is kept as is
    const option *const *options;
    const example *examples;
    size_t min_operands;
    size_t max_operands;
    int (*run)(const arguments *given); // returns the exit status
} subcommand;

typedef struct {
    const char *name;
    const char *brief;
    const char *description;
    const subcommand *const *subcommands; // ends with NULL
} program;

#define ANY_NUMBER SIZE_MAX
#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define OPTIONS(...) ((const option *const[]){__VA_ARGS__, NULL})
#define EXAMPLES(...) ((const example[]){__VA_ARGS__, {NULL, NULL}})

typedef struct {
    const option *which;
    const char *text;
    uint64_t number; // or the index of the choice
} option_value;

struct arguments {
    const program *owner;
    const subcommand *command;
    const char **operands;
    size_t operand_count;
    option_value *values; // in the order given
    size_t value_count;
};

// All of main: answers --help, --version and wrong usage, or runs the subcommand. SIGPIPE is
// ignored, so check for EPIPE. At the end it flushes stdout, and a failed write makes the status 2.
int program_main(const program *self, int argc, char **argv);

// How many times it was given.
size_t option_count(const arguments *given, const option *which);
// Its value at the index-th time, or NULL.
const option_value *option_at(const arguments *given, const option *which, size_t index);
bool option_given(const arguments *given, const option *which);
// The last value, or `fallback`. The number of a choice is its index.
const char *option_text(const arguments *given, const option *which, const char *fallback);
uint64_t option_number(const arguments *given, const option *which, uint64_t fallback);

// The option's index-th choice, or NULL.
const char *option_choice(const option *which, size_t index);

// Complains, points to the subcommand's --help, and returns EXIT_TROUBLE.
int usage_error(const arguments *given, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
