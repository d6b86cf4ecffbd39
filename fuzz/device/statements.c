// Reads the tester's text files, however an editor or a mail program has saved them.
#include "device/statements.h"

#include "core/dialect.h"
#include "input/text/lines.h"
#include "output/writer.h"
#include "session/memory.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char SEPARATORS[] = " ,";

bool statements_fail(statements *self, const char *format, ...) {
    char cause[PORT_MESSAGE_MAX];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    if (self->line == 0) {
        return port_fail(&self->error, EINVAL, "%s: %s", self->name, cause);
    }
    return port_fail(&self->error, EINVAL, "%s:%zu: %s", self->name, self->line, cause);
}

static void keep_error(void *context, input_severity severity, const char *message) {
    statements *self = context;
    if (severity == INPUT_ERROR) {
        port_fail(&self->error, EINVAL, "%s", message);
    }
}

bool statements_of_bytes(statements *self, const char *name, const uint8_t *bytes, size_t size) {
    *self = (statements){.name = name};
    if (size > STATEMENTS_BYTES_MAX) {
        return statements_fail(self, "the file is larger than the limit of %d MB",
                               STATEMENTS_BYTES_MAX >> 20);
    }
    intake in = {.options = {.report = keep_error, .context = self}, .name = name};
    source *file = source_of_memory(&in, bytes, size);
    source_need(file, size);
    line_reader lines = {.from = source_from_utf16(file)};
    writer text = writer_to(WRITER_TO_MEMORY);
    while (!in.failed && lines_next(&lines)) {
        for (const char *next = lines.text; *next != '\0'; next++) {
            write_char(&text, (char)(*next == '\t' ? ' ' : *next));
        }
        write_string(&text, lines.unfinished ? "" : "\n");
    }
    self->rest = self->text = must_copy(writer_string(&text));
    writer_free(&text);
    source_free(lines.from);
    lines_free(&lines);
    return !in.failed;
}

bool statements_open(statements *self, const char *path) {
    *self = (statements){.name = path};
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (file == NULL) {
        return statements_fail(self, "%s", strerror(errno));
    }
    uint8_t *bytes = must_allocate(STATEMENTS_BYTES_MAX + 1, 1);
    const size_t size = fread(bytes, 1, STATEMENTS_BYTES_MAX + 1, file);
    const bool good = ferror(file) ? statements_fail(self, "%s", strerror(errno))
                                   : statements_of_bytes(self, path, bytes, size);
    free(bytes);
    if (file != stdin) {
        fclose(file);
    }
    return good;
}

void statements_close(statements *self) {
    free(self->text);
    self->text = self->rest = self->words = NULL;
}

static char *next_word(statements *self) {
    self->words += strspn(self->words, SEPARATORS);
    if (*self->words == '\0' || *self->words == '#') {
        return NULL;
    }
    char *word = self->words;
    self->words += strcspn(word, " ,#");
    if (*self->words == '#') {
        *self->words = '\0';
    } else if (*self->words != '\0') {
        *self->words++ = '\0';
    }
    return word;
}

const char *statements_word(statements *self) { return next_word(self); }

const char *statements_next(statements *self) {
    while (self->rest != NULL && *self->rest != '\0') {
        self->words = strsep(&self->rest, "\n");
        self->line++;
        char *keyword = next_word(self);
        if (keyword != NULL) {
            for (char *letter = keyword; *letter != '\0'; letter++) {
                *letter = (char)tolower((unsigned char)*letter);
            }
            return keyword;
        }
    }
    return NULL;
}

const char *statements_rest(statements *self) {
    char *rest = self->words + strspn(self->words, " ");
    self->words = rest + strlen(rest);
    while (self->words > rest && self->words[-1] == ' ') {
        *--self->words = '\0';
    }
    return rest;
}

bool statements_number(statements *self, const char *what, uint64_t least, uint64_t most,
                       uint64_t *number) {
    const char *word = statements_word(self);
    if (word == NULL) {
        return statements_fail(self, "the %s is missing", what);
    }
    char *end = NULL;
    errno = 0;
    *number =
        strtoull(word, &end, word[0] == '0' && tolower((unsigned char)word[1]) == 'x' ? 16 : 10);
    if (!isdigit((unsigned char)word[0]) || *end != '\0' || errno != 0 || *number < least ||
        *number > most) {
        return statements_fail(
            self, "the %s must be a number from %" PRIu64 " to %" PRIu64 ", not '%.40s'", what,
            least, most, word);
    }
    return true;
}

bool statements_name(statements *self, const char *what, const char *(*name_at)(size_t index),
                     size_t *index) {
    const char *word = statements_word(self);
    if (word == NULL) {
        return statements_fail(self, "the %s is missing", what);
    }
    for (size_t i = 0; name_at(i) != NULL; i++) {
        if (otsc_same_name(word, name_at(i))) {
            *index = i;
            return true;
        }
    }
    return statements_fail(self, "no %s is called '%.40s'", what, word);
}

bool statements_end_of_line(statements *self) {
    const char *word = statements_word(self);
    return word == NULL ||
           statements_fail(self, "'%.40s' is one word too many; a comment begins with #", word);
}

bool statements_heading(statements *self, const char *format, unsigned newest,
                        bool (*is_keyword)(const char *word)) {
    const char *word = NULL;
    while ((word = statements_next(self)) != NULL && !is_keyword(word)) {
        const char *second = statements_word(self);
        if (strcmp(word, "otscope-fuzz") != 0 || second == NULL ||
            !otsc_same_name(second, format)) {
            continue;
        }
        uint64_t version = 0;
        return statements_number(self, "format's version", 1, UINT32_MAX, &version) &&
               (version <= newest ||
                statements_fail(self,
                                "version %" PRIu64 " of the format needs a newer otscope-fuzz",
                                version)) &&
               statements_end_of_line(self);
    }
    self->line = word == NULL ? 0 : self->line;
    return statements_fail(self, "this is no %s file: it does not begin with 'otscope-fuzz %s %u'",
                           format, format, newest);
}
