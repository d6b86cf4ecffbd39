// Learning a log's layouts from its lines.
#ifndef OTSCOPE_INPUT_TEXT_DEBUG_STUDY_H
#define OTSCOPE_INPUT_TEXT_DEBUG_STUDY_H

#include "input/text/debug/layouts.h"

// Whether the line starts with its bytes, or with a comment: it has no label to learn.
bool study_is_bare(layouts *self, const char *line);

// Learns what the line teaches. True if some of it could be bytes.
bool study_line(layouts *self, const char *line);

#endif
