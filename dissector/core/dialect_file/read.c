// Reads a dialect file line by line, and hands each statement to the block that it belongs to.
#include "core/dialect_file/charset.h"
#include "core/dialect_file/command.h"
#include "core/dialect_file/header.h"

#include <stdalign.h>

// Too large for the stack of WebAssembly, so it lies at the far end of the caller's memory.
typedef struct {
    const otsc_catalog *catalog;
    otsc_keyword block; // of the last line that had one
    unsigned seen;      // a bit for each keyword so far
    unsigned values_line;
    const char *values_name;
    char line[OTSC_LINE_MAX + 1];
    otsc_command_draft command; // its field also serves a 'values' block
    otsc_row_list list;
} reader;

static bool begin_values(otsc_scanner *scan, reader *self) {
    const otsc_named_values *known = self->list.dialect->values;
    if (strchr(scan->at, ':') == NULL) {
        return otsc_refuse(scan, "a colon is missing, as in 'values off-on: 00 Off, 01 On'");
    }
    char *name = otsc_take_until(scan, ':');
    otsc_scanner as_value = {.at = name};
    uint16_t value = 0;
    self->values_name = otsc_keep_name(scan, name, '-', "the name of the values");
    self->values_line = scan->line;
    if (otsc_is_digit(*self->values_name) || otsc_take_hex(&as_value, &value)) {
        return otsc_refuse(scan, "the name '%s' could be taken for a value", name);
    }
    if (otsc_find_values(known, self->values_name) != NULL) {
        return otsc_refuse(scan,
                           "there are values '%s' already, here or in the dialect that this "
                           "one extends; choose another name",
                           name);
    }
    // Two bytes hold whatever a field can, and the field that uses the values checks them again.
    otsc_begin_field(&self->command.field, &(otsc_field){.width = 2}, known);
    return !scan->failed && otsc_read_values(scan, &self->command.field);
}

static bool finish_values(otsc_scanner *scan, reader *self) {
    otsc_field_draft *draft = &self->command.field;
    otsc_dialect *dialect = self->list.dialect;
    scan->line = self->values_line;
    if (draft->field.key != NULL || draft->field.radix != 0) {
        return otsc_refuse(scan, "'key', 'columns-of' and 'rows-of' belong to a 'byte' line");
    }
    if (!otsc_finish_field(scan, draft)) {
        return false;
    }
    const otsc_named_values named = {dialect->values, self->values_name, draft->field,
                                     draft->has_default};
    dialect->values = otsc_keep(scan, &named, sizeof named);
    return !scan->failed;
}

static bool finish_block(otsc_scanner *scan, reader *self) {
    const unsigned line = scan->line;
    otsc_command_draft *command = &self->command;
    if (self->block == OTSC_KEYWORD_VALUES) {
        finish_values(scan, self);
    } else if (self->block == OTSC_KEYWORD_COMMAND && otsc_finish_command(scan, command)) {
        otsc_add_command(scan, &self->list, &command->get, &command->set);
    }
    scan->line = line;
    return !scan->failed;
}

static bool read_statement(otsc_scanner *scan, reader *self) {
    if (self->block == OTSC_KEYWORD_COMMAND) {
        return otsc_read_command_statement(scan, &self->command);
    }
    if (self->block == OTSC_KEYWORD_VALUES && otsc_continue_field(scan, &self->command.field)) {
        return !scan->failed;
    }
    return otsc_expected(scan, (self->seen & 1U << OTSC_KEYWORD_DIALECT) != 0
                                   ? "a word such as 'command', 'values', 'models' or 'source'"
                                   : "a line 'dialect NAME'");
}

// Free text may hold a semicolon.
static bool runs_to_end(const char *statement) {
    const size_t skipped = otsc_word_length(statement, "set") + otsc_word_length(statement, "get") +
                           otsc_word_length(statement, "report");
    const char *word = statement + skipped + strspn(statement + skipped, " ");
    return otsc_word_length(word, "show") > 0 || otsc_word_length(word, "source") > 0 ||
           otsc_word_length(word, "note") > 0;
}

static bool read_statements(otsc_scanner *scan, reader *self, otsc_keyword keyword) {
    do {
        const bool whole = keyword == OTSC_NO_KEYWORD && runs_to_end(scan->at);
        char *statement = otsc_take_until(scan, whole ? '\0' : ';');
        char *rest = scan->at;
        scan->at = statement;
        if (keyword == OTSC_KEYWORD_COMMAND) {
            otsc_begin_command(scan, &self->command, self->list.dialect->values);
        } else if (keyword == OTSC_KEYWORD_VALUES) {
            begin_values(scan, self);
        } else if (*statement != '\0') {
            read_statement(scan, self);
        }
        scan->at = rest;
        keyword = OTSC_NO_KEYWORD;
    } while (!scan->failed && *scan->at != '\0');
    return !scan->failed;
}

static bool read_line(otsc_scanner *scan, reader *self) {
    const otsc_keyword keyword = otsc_keyword_of(scan->at, self->block);
    if (keyword == OTSC_NO_KEYWORD) {
        return read_statements(scan, self, keyword);
    }
    const unsigned seen = self->seen;
    if ((seen & 1U << OTSC_KEYWORD_DIALECT) == 0 && keyword != OTSC_KEYWORD_DIALECT &&
        keyword != OTSC_KEYWORD_FORMAT) {
        return otsc_expected(scan, "a line 'dialect NAME' first");
    }
    if (!finish_block(scan, self)) {
        return false;
    }
    self->block = keyword;
    self->seen |= 1U << keyword;
    otsc_take_word(scan, otsc_keyword_name(keyword));
    if (keyword == OTSC_KEYWORD_COMMAND || keyword == OTSC_KEYWORD_VALUES) {
        return read_statements(scan, self, keyword);
    }
    otsc_take_char(scan, ':');
    return otsc_read_header_line(scan, &self->list, self->catalog, keyword, seen);
}

// "Input #1" is a name, and not the start of a comment.
static size_t length_before_comment(const char *line, size_t length) {
    for (const char *mark = memchr(line, '#', length); mark != NULL;
         mark = memchr(mark + 1, '#', length - (size_t)(mark + 1 - line))) {
        if (mark == line || (mark[-1] == ' ' && !otsc_is_digit(mark[1]))) {
            return (size_t)(mark - line);
        }
    }
    return length;
}

static bool read_lines(otsc_scanner *scan, reader *self, const char *text) {
    scan->line = 0;
    for (const char *end = NULL; *text != '\0' && !scan->failed; text = end + 1) {
        text += strspn(text, " ");
        end = strchr(text, '\n');
        scan->line++;
        const size_t length = length_before_comment(text, (size_t)(end - text));
        if (length > OTSC_LINE_MAX) {
            return otsc_refuse(scan, "a line may have %u characters at most", OTSC_LINE_MAX);
        }
        if (length > 0) {
            scan->at = memcpy(self->line, text, length);
            self->line[length] = '\0';
            read_line(scan, self);
        }
    }
    if ((self->seen & 1U << OTSC_KEYWORD_DIALECT) == 0) {
        return otsc_refuse(scan, "the file has no line 'dialect NAME'");
    }
    return !scan->failed && finish_block(scan, self) &&
           otsc_finish_rows(scan, &self->list, self->catalog);
}

static bool is_loaded(const otsc_catalog *catalog, const char *text) {
    for (size_t d = 0; d < catalog->count; d++) {
        if (catalog->dialects[d]->path != NULL && strcmp(catalog->dialects[d]->text, text) == 0) {
            return true;
        }
    }
    return false;
}

static otsc_dialect *new_dialect(otsc_scanner *scan, const char *path, const char *text) {
    static const char *const no_models[] = {NULL};
    const otsc_dialect blank = {
        .displays = "",
        .path = path != NULL ? otsc_keep(scan, path, strlen(path) + 1) : NULL,
        .text = text,
        .model_prefixes = no_models,
        .bad_value_status = OTSC_STATUS_CANCELLED,
        .unknown_code_status = OTSC_STATUS_CANCELLED,
    };
    return otsc_keep(scan, &blank, sizeof blank);
}

bool otsc_dialect_read(otsc_catalog *catalog, otsc_memory *memory, const otsc_dialect_file *file,
                       otsc_dialect_error *error) {
    *error = (otsc_dialect_error){.line = 0};
    otsc_scanner scan = {.line = 1, .memory = *memory, .error = error};
    if (file->size > OTSC_DIALECT_FILE_MAX) {
        return otsc_refuse(&scan, "a dialect file may have %u KB at most",
                           OTSC_DIALECT_FILE_MAX / 1024);
    }
    if (!otsc_has_room(&scan, sizeof(reader))) {
        return false;
    }
    scan.memory.left = (memory->left - sizeof(reader)) / alignof(uint64_t) * alignof(uint64_t);
    reader *self = (void *)(scan.memory.next + scan.memory.left);
    const char *text = otsc_plain_lines(&scan, file->bytes, file->size);
    if (text == NULL || is_loaded(catalog, text)) {
        return text != NULL;
    }
    self->catalog = catalog;
    self->block = OTSC_NO_KEYWORD;
    self->seen = 0;
    self->list.count = 0;
    self->list.dialect = new_dialect(&scan, file->path, text);
    if (scan.failed || !read_lines(&scan, self, text)) {
        return false;
    }
    otsc_catalog_add(catalog, self->list.dialect);
    memory->left -= (size_t)(scan.memory.next - memory->next);
    memory->next = scan.memory.next;
    return true;
}
