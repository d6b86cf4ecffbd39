// Man pages: one for the program, and one for each subcommand.
#include <ctype.h>

#include "options/manuals.h"

typedef struct {
    writer *out;
    writer line; // plain text on its way to `out`
    const program *owner;
} man_page;

// Writes the line as roff text that a shell can take back by copy and paste, and empties it.
static void end_line(man_page *page) {
    static const char *const SPECIALS[128] = {['\\'] = "\\e",  ['-'] = "\\-",   ['\''] = "\\(aq",
                                              ['`'] = "\\(ga", ['^'] = "\\(ha", ['~'] = "\\(ti"};
    const char *text = writer_string(&page->line);
    write_string(page->out, text[0] == '.' ? "\\&" : "");
    for (; *text != '\0'; text++) {
        const char *special = (unsigned char)*text < 128 ? SPECIALS[(unsigned char)*text] : NULL;
        if (special != NULL) {
            write_string(page->out, special);
        } else {
            write_char(page->out, *text);
        }
    }
    write_char(page->out, '\n');
    page->line.length = 0;
}

static void write_text(man_page *page, const char *before, const char *text) {
    write_string(page->out, before);
    write_string(&page->line, text);
    end_line(page);
}

static void write_page_name(writer *out, const program *owner, const subcommand *command) {
    write_string(out, owner->name);
    if (command != NULL) {
        write_format(out, "-%s", command->name);
    }
}

static void write_title(man_page *page, const subcommand *command) {
    write_page_name(&page->line, page->owner, command);
    write_string(page->out, ".TH ");
    for (size_t i = 0; i < page->line.length; i++) {
        write_char(page->out, (char)toupper((unsigned char)page->line.chars[i]));
    }
    write_string(page->out, " 1 \"\" \"otscope " OTSCOPE_VERSION "\" \"User Commands\"\n"
                            ".nr HY 0\n.nh\n.ad l\n.SH NAME\n");
    write_format(&page->line, " - %s", command != NULL ? command->brief : page->owner->brief);
    end_line(page);
}

static void write_description(man_page *page, const char *text) {
    write_string(page->out, ".SH DESCRIPTION\n");
    bool was_verbatim = false;
    for (bool first = true; take_line(&text, &page->line); first = false) {
        const bool verbatim = writer_string(&page->line)[0] == ' ';
        if (page->line.length > 0) {
            write_string(page->out, first || (verbatim && was_verbatim) ? "" : ".PP\n");
            write_string(page->out, verbatim ? ".nf\n" : "");
            end_line(page);
            write_string(page->out, verbatim ? ".fi\n" : "");
        }
        was_verbatim = verbatim;
    }
}

static void write_example(man_page *page, const subcommand *command, const example *sample) {
    write_string(page->out, ".TP\n");
    write_format(&page->line, "%s:", sample->purpose);
    end_line(page);
    write_string(page->out, ".B\n");
    write_example_line(&page->line, page->owner, command, sample);
    end_line(page);
}

static void write_subcommand(man_page *page, const subcommand *command) {
    writer *out = page->out;
    write_string(out, ".SH SYNOPSIS\n");
    for (const char *forms = command->usage != NULL ? command->usage : "";
         take_line(&forms, &page->line);) {
        write_format(out, ".B %s %s\n[OPTION]... ", page->owner->name, command->name);
        end_line(page);
        write_string(out, forms != NULL ? ".br\n" : "");
    }
    write_description(page, command->description != NULL ? command->description : command->brief);
    const option *which = NULL;
    for (size_t i = 0; (which = subcommand_option(command, i)) != NULL; i++) {
        write_string(out, i == 0 ? ".SH OPTIONS\n.TP\n.B\n" : ".TP\n.B\n");
        write_option_label(&page->line, which);
        end_line(page);
        write_option_help(&page->line, which);
        end_line(page);
    }
    write_string(out, ".SH EXAMPLES\n");
    for (const example *sample = command->examples; sample->purpose != NULL; sample++) {
        write_example(page, command, sample);
    }
}

static void write_program(man_page *page) {
    const program *owner = page->owner;
    write_format(page->out, ".SH SYNOPSIS\n.B %s\nSUBCOMMAND [ARGUMENT]...\n", owner->name);
    write_description(page, owner->description != NULL ? owner->description : owner->brief);
    write_string(page->out, ".SH SUBCOMMANDS\n");
    for (const subcommand *const *each = owner->subcommands; *each != NULL; each++) {
        write_format(page->out, ".TP\n.BR %s\\-%s (1)\n", owner->name, (*each)->name);
        write_text(page, "", (*each)->brief);
    }
    write_text(page, ".SH OPTIONS\n.TP\n.B\n", "-h, --help");
    write_text(page, "", "Show help: on the program, or after a subcommand on that.");
    write_text(page, ".TP\n.B\n", "--version");
    write_text(page, "", "Print the version.");
    write_string(page->out, ".SH EXAMPLES\n");
    for (const subcommand *const *each = owner->subcommands; *each != NULL; each++) {
        write_example(page, *each, (*each)->examples);
    }
    write_text(page, ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\n", "If set, text has no colour.");
    write_text(page, ".TP\n.B TZ\n", "The time zone in which times are shown.");
}

void write_man_page(writer *out, const program *owner, const subcommand *command) {
    man_page page = {.out = out, .line = writer_to(WRITER_TO_MEMORY), .owner = owner};
    write_title(&page, command);
    if (command != NULL) {
        write_subcommand(&page, command);
    } else {
        write_program(&page);
    }
    write_text(&page, ".SH EXIT STATUS\n", EXIT_STATUS_TEXT);
    if (command != NULL) {
        write_format(out, ".SH SEE ALSO\n.BR %s (1)\n", owner->name);
    }
    writer_free(&page.line);
}
