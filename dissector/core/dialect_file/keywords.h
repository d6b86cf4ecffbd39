// The words that begin the lines of a dialect file outside its commands.
#ifndef OTSC_CORE_DIALECT_FILE_KEYWORDS_H
#define OTSC_CORE_DIALECT_FILE_KEYWORDS_H

#include "core/dialect_file/scan.h"

typedef enum {
    OTSC_KEYWORD_COMMAND,
    OTSC_KEYWORD_VALUES,
    OTSC_KEYWORD_REMOVE,
    OTSC_KEYWORD_FORMAT,
    OTSC_KEYWORD_DIALECT,
    OTSC_KEYWORD_EXTENDS,
    OTSC_KEYWORD_FRAMING,
    OTSC_KEYWORD_STATUS,
    OTSC_KEYWORD_DISPLAYS,
    OTSC_KEYWORD_MODELS,
    OTSC_KEYWORD_SOURCE,
    OTSC_KEYWORD_CONFIRMED,
    OTSC_KEYWORD_BAUD,
    OTSC_KEYWORD_CABLE,
    OTSC_KEYWORD_STANDBY,
    OTSC_KEYWORD_DRAFT,
    OTSC_NO_KEYWORD, // the line belongs to the command or the values before it
} otsc_keyword;

const char *otsc_keyword_name(otsc_keyword keyword);
// `block` is the keyword of the last line that had one: 'source' in a command is the command's.
otsc_keyword otsc_keyword_of(const char *line, otsc_keyword block);

#endif
