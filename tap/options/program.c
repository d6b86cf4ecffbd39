// All of a program's main: it finds the subcommand, and answers what is not for one.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "options/manuals.h"
#include "output/destination.h"
#include "platform/process.h"

enum { HELP_WIDTH = 80, HELP_WIDTH_MIN = 60, HELP_WIDTH_MAX = 100 };

static int finish(writer *out, const char *path) {
    return destination_close(out, path) ? EXIT_DONE : EXIT_TROUBLE;
}

static void write_help_to_fit(writer *out, const program *self, const subcommand *command) {
    size_t width = terminal_width(FD_STDOUT, HELP_WIDTH);
    width = width > HELP_WIDTH_MAX ? HELP_WIDTH_MAX : width;
    write_help(out, self, command, (width < HELP_WIDTH_MIN ? HELP_WIDTH_MIN : width) - 1);
}

static int show_help(const program *self, const subcommand *command) {
    writer out = writer_to(FD_STDOUT);
    write_help_to_fit(&out, self, command);
    return finish(&out, "-");
}

static int show_version(const program *self) {
    writer out = writer_to(FD_STDOUT);
    write_format(&out, "%s " OTSCOPE_VERSION "\n", self->name);
    return finish(&out, "-");
}

// Index 0 is the completion, 1 the program's page, and the rest are the subcommands'.
static bool write_manual(const program *self, const char *folder, size_t index) {
    const subcommand *command = index > 1 ? self->subcommands[index - 2] : NULL;
    writer path = writer_to(WRITER_TO_MEMORY);
    if (index == 0) {
        write_format(&path, "%s/completion.bash", folder);
    } else {
        write_format(&path, "%s/%s%s%s.1", folder, self->name, command != NULL ? "-" : "",
                     command != NULL ? command->name : "");
    }
    const int fd = destination_open(writer_string(&path));
    bool written = fd >= 0;
    if (written) {
        writer out = writer_to(fd);
        if (index == 0) {
            write_completion(&out, self);
        } else {
            write_man_page(&out, self, command);
        }
        written = destination_close(&out, writer_string(&path));
    }
    writer_free(&path);
    return written;
}

// For the build.
static int write_manuals(const program *self, const char *folder) {
    for (size_t i = 0; i < 2 || self->subcommands[i - 2] != NULL; i++) {
        if (!write_manual(self, folder, i)) {
            return EXIT_TROUBLE;
        }
    }
    return EXIT_DONE;
}

static const subcommand *find_subcommand(const program *self, const char *name) {
    const char *first = self->subcommands[0]->name;
    const subcommand *similar = NULL;
    for (const subcommand *const *each = self->subcommands; *each != NULL; each++) {
        if (strcmp((*each)->name, name) == 0) {
            return *each;
        }
        similar = similar == NULL && looks_like(name, (*each)->name) ? *each : similar;
    }
    const arguments none = {.owner = self};
    if (similar != NULL) {
        usage_error(&none, "there is no subcommand '%s'; did you mean %s?", name, similar->name);
    } else {
        usage_error(&none, "a subcommand such as %s must come first, not '%s'", first, name);
    }
    return NULL;
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int run_subcommand(const program *self, const subcommand *command, char *const *words,
                          size_t count) {
    for (size_t i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (asks_for_help(words[i])) {
            return show_help(self, command);
        }
        if (strcmp(words[i], "--version") == 0) {
            return show_version(self);
        }
    }
    arguments given = {.owner = self,
                       .command = command,
                       .operands = must_allocate(count + 1, sizeof(const char *)),
                       .values = must_allocate(count, sizeof(option_value))};
    int status = parse_arguments(&given, words, count) ? command->run(&given) : EXIT_TROUBLE;
    free(given.operands);
    free(given.values);
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE) {
        complain("standard output: cannot write: %s", strerror(errno));
        status = EXIT_TROUBLE;
    }
    return status;
}

int program_main(const program *self, int argc, char **argv) {
    argv = process_start(&argc, argv);
    if (argc < 2) {
        writer out = writer_to(FD_STDERR);
        write_help_to_fit(&out, self, NULL);
        writer_flush(&out);
        writer_free(&out);
        return EXIT_TROUBLE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        return show_version(self);
    }
    if (strcmp(argv[1], "--write-manuals") == 0 && argc == 3) {
        return write_manuals(self, argv[2]);
    }
    const bool help = asks_for_help(argv[1]) || strcmp(argv[1], "help") == 0;
    if (help && argc == 2) {
        return show_help(self, NULL);
    }
    const subcommand *command = find_subcommand(self, argv[help ? 2 : 1]);
    if (command == NULL) {
        return EXIT_TROUBLE;
    }
    return help ? show_help(self, command)
                : run_subcommand(self, command, argv + 2, (size_t)argc - 2);
}
