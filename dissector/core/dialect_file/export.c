// Writes a dialect out as the text of its file, with the lines that it inherits put in.
#include "core/dialect_file/header.h"

typedef enum {
    OWN_HEADER, // all but what otsc_text_inherited_header gives
    SOURCES,
    BLOCKS, // values, and the commands that the dialect still has
} selection;

typedef struct {
    const otsc_dialect *dialect;
    otsc_text_sink *put;
    void *context;
} exporter;

static bool still_has(const otsc_dialect *dialect, const otsc_dialect *file, unsigned line) {
    for (size_t i = 0; i < dialect->command_count; i++) {
        if (dialect->commands[i].defined_in == file && dialect->commands[i].line == line) {
            return true;
        }
    }
    return false;
}

static bool is_selected(const exporter *self, const otsc_dialect *file, selection wanted,
                        otsc_keyword keyword, unsigned line) {
    switch (keyword) {
    case OTSC_KEYWORD_COMMAND:
        return wanted == BLOCKS && still_has(self->dialect, file, line);
    case OTSC_KEYWORD_VALUES:
        return wanted == BLOCKS;
    case OTSC_KEYWORD_SOURCE:
        return wanted != BLOCKS;
    case OTSC_KEYWORD_EXTENDS:
    case OTSC_KEYWORD_REMOVE:
    case OTSC_KEYWORD_FRAMING:
    case OTSC_KEYWORD_STATUS:
        return false;
    default:
        return wanted == OWN_HEADER;
    }
}

// Comments and empty lines go with the line after them.
static void put_lines(const exporter *self, const otsc_dialect *file, selection wanted) {
    otsc_keyword block = OTSC_NO_KEYWORD;
    bool selected = false;
    unsigned line = 0;
    for (const char *start = file->text, *at = start; *at != '\0';) {
        const char *word = at + strspn(at, " ");
        at = strchr(at, '\n') + 1;
        line++;
        if (*word == '#' || *word == '\n') {
            continue;
        }
        const otsc_keyword keyword = otsc_keyword_of(word, block);
        if (keyword != OTSC_NO_KEYWORD) {
            block = keyword;
            selected = is_selected(self, file, wanted, keyword, line);
        }
        if (selected && wanted == SOURCES) { // as comments, so that no limit on their length is met
            char buffer[2 * OTSC_NAME_MAX];
            otsc_text lead = otsc_text_over(buffer, sizeof buffer);
            otsc_text_format(&lead, "# Inherited from %s: ", file->name);
            self->put(self->context, buffer, lead.length);
            start = word;
        }
        if (selected) {
            self->put(self->context, start, (size_t)(at - start));
        }
        start = at;
    }
}

void otsc_dialect_export(const otsc_dialect *dialect, otsc_text_sink *put, void *context) {
    if (dialect->parent == NULL) {
        put(context, dialect->text, strlen(dialect->text));
        return;
    }
    const exporter self = {dialect, put, context};
    const otsc_dialect *line_of_descent[OTSC_DIALECTS_MAX];
    size_t count = 0;
    put_lines(&self, dialect, OWN_HEADER);
    for (const otsc_dialect *file = dialect; file != NULL; file = file->parent) {
        line_of_descent[count++] = file;
        if (file != dialect) {
            put_lines(&self, file, SOURCES);
        }
    }
    char buffer[OTSC_SENTENCE_MAX];
    otsc_text header = otsc_text_over(buffer, sizeof buffer);
    otsc_text_inherited_header(&header, dialect);
    put(context, buffer, header.length);
    while (count > 0) {
        put_lines(&self, line_of_descent[--count], BLOCKS);
    }
}
