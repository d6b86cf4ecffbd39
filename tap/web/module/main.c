// The WebAssembly module of otscope.html: the program's own subcommands, and those of the page.
//
// The page runs command lines, and reads JSON from their standard output. One that begins with
// "show-" opens a conversation, which stays in memory for the command lines after it.
#include "base/memory.h"
#include "cli/subcommands.h"
#include "web/module/subcommands.h"

#include <stdlib.h>

// `text` is from malloc, and holds `count` words, each with its NUL. Returns the exit status.
int run_words(char *text, size_t count);

static subcommand like(const subcommand *original, const char *name,
                       int (*run)(const arguments *given)) {
    subcommand copy = *original;
    copy.name = name;
    copy.run = run;
    return copy;
}

int run_words(char *text, size_t count) {
    const subcommand shown[] = {like(&READ_SUBCOMMAND, "show-read", show_read),
                                like(&EXPLAIN_SUBCOMMAND, "show-explain", show_explain),
                                like(&CHECK_SUBCOMMAND, "show-check", show_check)};
    const subcommand *const subcommands[] = {&READ_SUBCOMMAND,
                                             &EXPLAIN_SUBCOMMAND,
                                             &CHECK_SUBCOMMAND,
                                             &REPORT_SUBCOMMAND,
                                             &BUILD_SUBCOMMAND,
                                             &COMMANDS_SUBCOMMAND,
                                             &DIALECTS_SUBCOMMAND,
                                             &shown[0],
                                             &shown[1],
                                             &shown[2],
                                             &SHOW_LINE_SUBCOMMAND,
                                             &ABOUT_SUBCOMMAND,
                                             &NOTATIONS_SUBCOMMAND,
                                             &KIND_SUBCOMMAND,
                                             &STEP_SUBCOMMAND,
                                             &FINISH_SUBCOMMAND,
                                             &SUMMARY_SUBCOMMAND,
                                             &VERDICT_SUBCOMMAND,
                                             &SELECT_SUBCOMMAND,
                                             &BYTES_SUBCOMMAND,
                                             &ROWS_SUBCOMMAND,
                                             &HEAR_SUBCOMMAND,
                                             &SAY_SUBCOMMAND,
                                             NULL};
    const program page = {
        .name = "otscope", .brief = "", .description = "", .subcommands = subcommands};

    char **words = must_allocate(count + 1, sizeof *words);
    words[0] = text;
    for (size_t i = 1; i < count; i++) {
        words[i] = words[i - 1] + strlen(words[i - 1]) + 1;
    }
    const int status = program_main(&page, (int)count, words);
    const bool stays_in_use = count > 1 && strncmp(words[1], "show-", 5) == 0;
    if (!stays_in_use) {
        free(text);
    }
    free(words);
    return status;
}
