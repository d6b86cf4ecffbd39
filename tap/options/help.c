// The text of --help.
#include "options/manuals.h"
#include "platform/process.h"

enum { OPTION_INDENT = 24, SUBCOMMAND_INDENT = 12 };

const char EXIT_STATUS_TEXT[] =
    "0 when done; 1 when --fail-on was met, a display refused or did not answer, or a defect was "
    "found; 2 on wrong usage, input that could not be read to its end, or a failed write.";

bool take_line(const char **text, writer *line) {
    if (*text == NULL) {
        return false;
    }
    const size_t size = strcspn(*text, "\n");
    line->length = 0;
    write_chars(line, *text, size);
    *text = (*text)[size] != '\0' && (*text)[size + 1] != '\0' ? *text + size + 1 : NULL;
    return true;
}

void write_option_label(writer *out, const option *which) {
    if (which->letter != 0) {
        write_format(out, "-%c, ", which->letter);
    }
    write_format(out, "--%s", which->name);
    if (which->kind != OPTION_IS_FLAG) {
        write_format(out, " %s", which->value != NULL ? which->value : "VALUE");
    }
}

void write_option_help(writer *out, const option *which) {
    write_string(out, which->help);
    if (which->kind == OPTION_IS_CHOICE) {
        write_string(out, " One of ");
        write_choices(out, which);
        write_char(out, '.');
    }
    write_string(out, which->repeats ? " May repeat." : "");
}

void write_example_line(writer *out, const program *owner, const subcommand *command,
                        const example *sample) {
    const bool is_whole = strncmp(sample->arguments, "$ ", 2) == 0;
    if (!is_whole) {
        write_format(out, "%s %s%s", owner->name, command->name,
                     sample->arguments[0] != '\0' ? " " : "");
    }
    char buffer[OTSC_TEXT_MAX];
    otsc_text line = otsc_text_over(buffer, sizeof buffer);
    shell_example(&line, sample->arguments + (is_whole ? 2 : 0));
    write_string(out, buffer);
}

static void write_paragraphs(writer *out, const char *text, size_t width) {
    writer line = writer_to(WRITER_TO_MEMORY);
    bool was_verbatim = false;
    while (take_line(&text, &line)) {
        const char *paragraph = writer_string(&line);
        const bool verbatim = paragraph[0] == ' ';
        if (line.length > 0) {
            write_string(out, verbatim && was_verbatim ? "" : "\n");
            write_wrapped(out, paragraph, 0, 0, verbatim ? SIZE_MAX / 2 : width);
            write_char(out, '\n');
        }
        was_verbatim = verbatim;
    }
    writer_free(&line);
}

static void write_entry(writer *out, const char *label, const char *text, size_t indent,
                        size_t width) {
    write_format(out, "  %s", label);
    if (strlen(label) + 4 > indent) {
        write_char(out, '\n');
        write_spaces(out, indent);
    } else {
        write_spaces(out, indent - 2 - strlen(label));
    }
    write_wrapped(out, text, indent, indent, width);
    write_char(out, '\n');
}

static void write_options(writer *out, const subcommand *command, size_t width) {
    writer label = writer_to(WRITER_TO_MEMORY);
    writer help = writer_to(WRITER_TO_MEMORY);
    const option *which = NULL;
    write_string(out, "\nOptions:\n");
    for (size_t i = 0; (which = subcommand_option(command, i)) != NULL; i++) {
        label.length = help.length = 0;
        write_option_label(&label, which);
        write_option_help(&help, which);
        write_entry(out, writer_string(&label), writer_string(&help), OPTION_INDENT, width);
    }
    write_entry(out, "-h, --help", "Show this help.", OPTION_INDENT, width);
    writer_free(&label);
    writer_free(&help);
}

static void write_example(writer *out, const program *owner, const subcommand *command,
                          const example *sample, size_t width) {
    write_spaces(out, 2);
    write_wrapped(out, sample->purpose, 2, 2, width - 1);
    write_string(out, ":\n    ");
    write_example_line(out, owner, command, sample);
    write_char(out, '\n');
}

static void write_subcommand_help(writer *out, const program *owner, const subcommand *command,
                                  size_t width) {
    writer form = writer_to(WRITER_TO_MEMORY);
    const char *forms = command->usage != NULL ? command->usage : "";
    for (const char *lead = "Usage:"; take_line(&forms, &form); lead = "      ") {
        write_format(out, "%s %s %s [OPTION]...%s%s\n", lead, owner->name, command->name,
                     form.length > 0 ? " " : "", writer_string(&form));
    }
    writer_free(&form);
    write_paragraphs(out, command->description != NULL ? command->description : command->brief,
                     width);
    write_options(out, command, width);
    write_string(out, "\nExamples:\n");
    for (const example *sample = command->examples; sample->purpose != NULL; sample++) {
        write_example(out, owner, command, sample, width);
    }
}

static void write_program_help(writer *out, const program *owner, size_t width) {
    write_format(out, "Usage: %s SUBCOMMAND [ARGUMENT]...\n", owner->name);
    write_paragraphs(out, owner->description != NULL ? owner->description : owner->brief, width);
    write_string(out, "\nSubcommands:\n");
    for (const subcommand *const *each = owner->subcommands; *each != NULL; each++) {
        write_entry(out, (*each)->name, (*each)->brief, SUBCOMMAND_INDENT, width);
    }
    write_string(out, "\nExamples:\n");
    for (const subcommand *const *each = owner->subcommands; *each != NULL; each++) {
        write_spaces(out, 2);
        write_example_line(out, owner, *each, (*each)->examples);
        write_char(out, '\n');
    }
    write_format(out, "\n'%s SUBCOMMAND --help' tells more. --version prints the version.\n",
                 owner->name);
    static const char LEAD[] = "Exit status: ";
    write_format(out, "\n%s", LEAD);
    write_wrapped(out, EXIT_STATUS_TEXT, sizeof LEAD - 1, 0, width);
    write_char(out, '\n');
}

void write_help(writer *out, const program *owner, const subcommand *command, size_t width) {
    if (command != NULL) {
        write_subcommand_help(out, owner, command, width);
    } else {
        write_program_help(out, owner, width);
    }
}
