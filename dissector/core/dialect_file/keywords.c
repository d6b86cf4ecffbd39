// Tells which kind of line a line of a dialect file is.
#include "core/dialect_file/keywords.h"

const char *otsc_keyword_name(otsc_keyword keyword) {
    static const char *const names[] = {
        [OTSC_KEYWORD_COMMAND] = "command",   [OTSC_KEYWORD_VALUES] = "values",
        [OTSC_KEYWORD_REMOVE] = "remove",     [OTSC_KEYWORD_FORMAT] = "format",
        [OTSC_KEYWORD_DIALECT] = "dialect",   [OTSC_KEYWORD_EXTENDS] = "extends",
        [OTSC_KEYWORD_FRAMING] = "framing",   [OTSC_KEYWORD_STATUS] = "status",
        [OTSC_KEYWORD_DISPLAYS] = "displays", [OTSC_KEYWORD_MODELS] = "models",
        [OTSC_KEYWORD_SOURCE] = "source",     [OTSC_KEYWORD_CONFIRMED] = "confirmed",
        [OTSC_KEYWORD_BAUD] = "baud",         [OTSC_KEYWORD_CABLE] = "cable",
        [OTSC_KEYWORD_STANDBY] = "standby",   [OTSC_KEYWORD_DRAFT] = "draft",
    };
    return names[keyword];
}

otsc_keyword otsc_keyword_of(const char *line, otsc_keyword block) {
    otsc_keyword keyword = 0;
    while (keyword < OTSC_NO_KEYWORD && (otsc_keyword_name(keyword)[0] != otsc_lower(line[0]) ||
                                         otsc_word_length(line, otsc_keyword_name(keyword)) == 0)) {
        keyword++;
    }
    const bool is_commands = keyword == OTSC_KEYWORD_SOURCE && block == OTSC_KEYWORD_COMMAND;
    return is_commands ? OTSC_NO_KEYWORD : keyword;
}
