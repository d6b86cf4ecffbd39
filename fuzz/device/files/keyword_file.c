// Reads the tester's text files, however an editor or a mail program has saved them.
#include "device/files/keyword_file.h"

#include "base/memory.h"
#include "base/string_tools.h"
#include "base/writer.h"
#include "core/table/dialect.h"
#include "input/text/lines.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char SEPARATORS[] = " ,";

bool keyword_file_fail(keyword_file *self, const char *format, ...) {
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
    keyword_file *self = context;
    if (severity == INPUT_ERROR) {
        port_fail(&self->error, EINVAL, "%s", message);
    }
}

bool keyword_file_of_bytes(keyword_file *self, const char *name, const uint8_t *bytes,
                           size_t size) {
    *self = (keyword_file){.name = name};
    if (size > KEYWORD_FILE_BYTES_MAX) {
        return keyword_file_fail(self, "the file is larger than the limit of %d MB",
                                 KEYWORD_FILE_BYTES_MAX >> 20);
    }
    input_context in = {.options = {.report = keep_error, .context = self}, .name = name};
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

bool keyword_file_open(keyword_file *self, const char *path) {
    *self = (keyword_file){.name = path};
    const int fd = strcmp(path, "-") == 0 ? FD_STDIN : file_open(path, OPEN_TO_READ);
    writer text = writer_to(WRITER_TO_MEMORY);
    const bool good =
        fd >= 0 && write_file_content(&text, fd, KEYWORD_FILE_BYTES_MAX)
            ? keyword_file_of_bytes(self, path, (const uint8_t *)text.chars, text.length)
            : keyword_file_fail(self, "%s", strerror(errno));
    writer_free(&text);
    if (fd > FD_STDIN) {
        file_close(fd);
    }
    return good;
}

void keyword_file_close(keyword_file *self) {
    free(self->text);
    self->text = self->rest = self->words = NULL;
}

char *keyword_file_word(keyword_file *self) {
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

const char *keyword_file_next(keyword_file *self) {
    while (self->rest != NULL && *self->rest != '\0') {
        self->words = cut_line(&self->rest);
        self->line++;
        char *keyword = keyword_file_word(self);
        if (keyword != NULL) {
            for (char *letter = keyword; *letter != '\0'; letter++) {
                *letter = (char)tolower((unsigned char)*letter);
            }
            return keyword;
        }
    }
    return NULL;
}

const char *keyword_file_rest(keyword_file *self) {
    char *rest = self->words + strspn(self->words, " ");
    self->words = rest + strlen(rest);
    while (self->words > rest && self->words[-1] == ' ') {
        *--self->words = '\0';
    }
    return rest;
}

bool keyword_file_number(keyword_file *self, const char *what, uint64_t least, uint64_t most,
                         uint64_t *number) {
    const char *word = keyword_file_word(self);
    if (word == NULL) {
        return keyword_file_fail(self, "the %s is missing", what);
    }
    char *end = NULL;
    errno = 0;
    *number =
        strtoull(word, &end, word[0] == '0' && tolower((unsigned char)word[1]) == 'x' ? 16 : 10);
    if (!isdigit((unsigned char)word[0]) || *end != '\0' || errno != 0 || *number < least ||
        *number > most) {
        return keyword_file_fail(
            self, "the %s must be a number from %" PRIu64 " to %" PRIu64 ", not '%.40s'", what,
            least, most, word);
    }
    return true;
}

bool keyword_file_name(keyword_file *self, const char *what, const char *(*name_at)(size_t index),
                       size_t *index) {
    const char *word = keyword_file_word(self);
    if (word == NULL) {
        return keyword_file_fail(self, "the %s is missing", what);
    }
    for (size_t i = 0; name_at(i) != NULL; i++) {
        if (otsc_same_name(word, name_at(i))) {
            *index = i;
            return true;
        }
    }
    return keyword_file_fail(self, "no %s is called '%.40s'", what, word);
}

bool keyword_file_end_of_line(keyword_file *self) {
    const char *word = keyword_file_word(self);
    return word == NULL ||
           keyword_file_fail(self, "'%.40s' is one word too many; a comment begins with #", word);
}

bool keyword_file_heading(keyword_file *self, const char *format, unsigned newest,
                          bool (*is_keyword)(const char *word)) {
    const char *word = NULL;
    while ((word = keyword_file_next(self)) != NULL && !is_keyword(word)) {
        const char *second = keyword_file_word(self);
        if (strcmp(word, "otscope-fuzz") != 0 || second == NULL ||
            !otsc_same_name(second, format)) {
            continue;
        }
        uint64_t version = 0;
        return keyword_file_number(self, "format's version", 1, UINT32_MAX, &version) &&
               (version <= newest ||
                keyword_file_fail(self,
                                  "version %" PRIu64 " of the format needs a newer otscope-fuzz",
                                  version)) &&
               keyword_file_end_of_line(self);
    }
    self->line = word == NULL ? 0 : self->line;
    return keyword_file_fail(self,
                             "this is no %s file: it does not begin with 'otscope-fuzz %s %u'",
                             format, format, newest);
}
