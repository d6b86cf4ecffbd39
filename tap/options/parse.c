// Reads a subcommand's arguments by its table, and answers questions about them.
#include "options/parse.h"

#include "base/string_tools.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { NAME_MAX_COMPARED = 40 };

size_t option_count(const arguments *given, const option *which) {
    size_t count = 0;
    for (size_t i = 0; i < given->value_count; i++) {
        count += given->values[i].which == which;
    }
    return count;
}

const option_value *option_at(const arguments *given, const option *which, size_t index) {
    for (size_t i = 0; i < given->value_count; i++) {
        if (given->values[i].which == which && index-- == 0) {
            return &given->values[i];
        }
    }
    return NULL;
}

static const option_value *last_value(const arguments *given, const option *which) {
    return option_at(given, which, option_count(given, which) - 1);
}

bool option_given(const arguments *given, const option *which) {
    return option_count(given, which) > 0;
}

const char *option_text(const arguments *given, const option *which, const char *fallback) {
    const option_value *value = last_value(given, which);
    return value != NULL ? value->text : fallback;
}

uint64_t option_number(const arguments *given, const option *which, uint64_t fallback) {
    const option_value *value = last_value(given, which);
    return value != NULL ? value->number : fallback;
}

const char *option_choice(const option *which, size_t index) {
    if (which->choices != NULL) {
        return which->choices[index];
    }
    return which->choice_at != NULL ? which->choice_at(index) : NULL;
}

const option *subcommand_option(const subcommand *command, size_t index) {
    for (const option *const *each = command->options; each != NULL && *each != NULL; each++) {
        for (const option *which = *each; which != NULL; which = which->companion) {
            if (index-- == 0) {
                return which;
            }
        }
    }
    return NULL;
}

int usage_error(const arguments *given, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vcomplain(format, values);
    va_end(values);
    fprintf(stderr, "See '%s%s%s --help'.\n", given->owner->name, given->command != NULL ? " " : "",
            given->command != NULL ? given->command->name : "");
    return EXIT_TROUBLE;
}

void write_choices(writer *out, const option *which) {
    for (size_t i = 0; option_choice(which, i) != NULL; i++) {
        if (i > 0) {
            write_string(out, option_choice(which, i + 1) != NULL ? ", " : " or ");
        }
        write_string(out, option_choice(which, i));
    }
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

bool looks_like(const char *typed, const char *name) {
    const size_t size = strlen(typed);
    if (size < 2 || size > NAME_MAX_COMPARED) {
        return false;
    }
    size_t edits[NAME_MAX_COMPARED + 1];
    for (size_t i = 0; i <= size; i++) {
        edits[i] = i;
    }
    for (const char *letter = name; *letter != '\0'; letter++) {
        size_t diagonal = edits[0]++;
        for (size_t i = 1; i <= size; i++) {
            const size_t replaced = diagonal + (tolower((unsigned char)typed[i - 1]) != *letter);
            diagonal = edits[i];
            edits[i] = least(replaced, least(edits[i], edits[i - 1]) + 1);
        }
    }
    return edits[size] <= (size > 3 ? 2U : 1U) || strncmp(typed, name, size) == 0;
}

static bool take_number(const arguments *given, option_value *value) {
    const option *which = value->which;
    const bool hex = starts_any_case(value->text, "0x");
    char *end = NULL;
    errno = 0;
    value->number = strtoull(value->text, &end, hex ? 16 : 10);
    if (isdigit((unsigned char)value->text[0]) && *end == '\0' && errno == 0 &&
        value->number >= which->min && value->number <= which->max) {
        return true;
    }
    usage_error(given, "--%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%s'", which->name,
                which->min, which->max, value->text);
    return false;
}

static bool take_choice(const arguments *given, option_value *value) {
    const option *which = value->which;
    for (size_t i = 0; option_choice(which, i) != NULL; i++) {
        if (same_any_case(option_choice(which, i), value->text)) {
            value->text = option_choice(which, i);
            value->number = i;
            return true;
        }
    }
    writer choices = writer_to(WRITER_TO_MEMORY);
    write_choices(&choices, which);
    usage_error(given, "--%s takes %s, not '%s'", which->name, writer_string(&choices),
                value->text);
    writer_free(&choices);
    return false;
}

// Sets the value's option, and its text if the word holds one.
static bool find_option(const subcommand *command, const char *word, option_value *value) {
    const bool is_long = word[1] == '-';
    const size_t size = strcspn(word + 2, "=");
    for (size_t i = 0; (value->which = subcommand_option(command, i)) != NULL; i++) {
        const option *which = value->which;
        if (is_long && strlen(which->name) == size && strncmp(word + 2, which->name, size) == 0) {
            value->text = word[2 + size] == '=' ? word + 3 + size : NULL;
            return true;
        }
        if (!is_long && which->letter == word[1] &&
            (word[2] == '\0' || which->kind != OPTION_IS_FLAG)) {
            value->text = word[2] != '\0' ? word + 2 : NULL;
            return true;
        }
    }
    return false;
}

static void refuse_option(const arguments *given, const char *word) {
    char typed[NAME_MAX_COMPARED + 1];
    const char *start = word + strspn(word, "-");
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(start, "="), start);
    const option *which = NULL;
    for (size_t i = 0; (which = subcommand_option(given->command, i)) != NULL; i++) {
        if (looks_like(typed, which->name)) {
            usage_error(given, "%s has no option %s; did you mean --%s?", given->command->name,
                        word, which->name);
            return;
        }
    }
    usage_error(given, "%s has no option %s", given->command->name, word);
}

// `*at` is the option's word, and moves on to its value if that is the next.
static bool take_option(arguments *given, char *const *words, size_t count, size_t *at) {
    option_value *value = &given->values[given->value_count++];
    if (!find_option(given->command, words[*at], value)) {
        refuse_option(given, words[*at]);
        return false;
    }
    const option *which = value->which;
    if (which->kind == OPTION_IS_FLAG) {
        if (value->text != NULL) {
            usage_error(given, "--%s takes no value", which->name);
        }
        return value->text == NULL;
    }
    // In "-w --summary" the name was forgotten. Who means it can say --write=--summary.
    if (value->text == NULL && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0) {
        value->text = words[++*at];
    }
    if (value->text == NULL || (value->text[0] == '\0' && which->kind == OPTION_IS_FILE)) {
        usage_error(given, "--%s needs a value", which->name);
        return false;
    }
    return which->kind != OPTION_IS_NUMBER || take_number(given, value);
}

static bool take_choices(const arguments *given) {
    const option *which = NULL;
    for (size_t i = 0; (which = subcommand_option(given->command, i)) != NULL; i++) {
        if (which->prepare != NULL && !which->prepare(given)) {
            return false;
        }
    }
    for (option_value *value = given->values; value < given->values + given->value_count; value++) {
        if (value->which->kind == OPTION_IS_CHOICE && !take_choice(given, value)) {
            return false;
        }
    }
    return true;
}

bool parse_arguments(arguments *given, char *const *words, size_t count) {
    const subcommand *command = given->command;
    bool options_ended = false;
    for (size_t at = 0; at < count; at++) {
        const char *word = words[at];
        if (options_ended || word[0] != '-' || word[1] == '\0' || isdigit((unsigned char)word[1])) {
            given->operands[given->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!take_option(given, words, count, &at)) {
            return false;
        }
    }
    if (!take_choices(given)) {
        return false;
    }
    if (given->operand_count < command->min_operands) {
        usage_error(given, "%s needs %.*s", command->name, (int)strcspn(command->usage, "\n"),
                    command->usage);
        return false;
    }
    if (given->operand_count > command->max_operands) {
        usage_error(given, "'%s' is one argument too many for %s",
                    given->operands[command->max_operands], command->name);
        return false;
    }
    return true;
}
