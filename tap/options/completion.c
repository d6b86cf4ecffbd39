// Bash completion. Where it offers nothing, bash completes a path.
#include "options/manuals.h"
#include "options/shared.h"

static void write_words(writer *out, const option *which) {
    write_string(out, ") words='");
    for (size_t i = 0; option_choice(which, i) != NULL; i++) {
        write_format(out, "%s%s", i > 0 ? " " : "", option_choice(which, i));
    }
    write_string(out, "' ;;\n");
}

static void write_values(writer *out, const option *which) {
    write_format(out, "        --%s", which->name);
    if (which->letter != 0) {
        write_format(out, " | -%c", which->letter);
    }
    if (which->kind == OPTION_IS_FILE) {
        write_string(out, ") return ;;\n");
    } else {
        write_words(out, which);
    }
}

static void write_subcommand(writer *out, const subcommand *command) {
    const option *which = NULL;
    write_format(out, "    %s)\n        case $before in\n", command->name);
    for (size_t i = 0; (which = subcommand_option(command, i)) != NULL; i++) {
        if (which->kind != OPTION_IS_FLAG) {
            write_values(out, which);
        }
    }
    if (strstr(command->usage, "get NAME") != NULL) {
        write_string(out, "        get | set");
        write_words(out, &OPTION_COMMAND);
    }
    write_string(out, "        *)\n"
                      "            [[ $word == -* ]] || return 0\n"
                      "            words='--help");
    for (size_t i = 0; (which = subcommand_option(command, i)) != NULL; i++) {
        write_format(out, " --%s", which->name);
    }
    write_string(out, "'\n            ;;\n        esac\n        ;;\n");
}

void write_completion(writer *out, const program *owner) {
    write_format(out,
                 "# Bash completion for %s, made from its option tables.\n"
                 "_%s() {\n"
                 "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
                 "    local subcommand='' words=''\n"
                 "    COMPREPLY=()\n"
                 "    ((COMP_CWORD > 1)) && subcommand=${COMP_WORDS[1]}\n"
                 "    [[ $word == = ]] && word=''\n"
                 "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
                 "    case $subcommand in\n"
                 "    '' | help) words='--help --version",
                 owner->name, owner->name);
    for (const subcommand *const *each = owner->subcommands; *each != NULL; each++) {
        write_format(out, " %s", (*each)->name);
    }
    write_string(out, "' ;;\n");
    for (const subcommand *const *each = owner->subcommands; *each != NULL; each++) {
        write_subcommand(out, *each);
    }
    write_format(out,
                 "    esac\n"
                 "    compopt +o default 2>/dev/null\n"
                 "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                 "}\n"
                 "complete -o default -F _%s %s\n",
                 owner->name, owner->name);
}
