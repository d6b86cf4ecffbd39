// Bytes in free text: any notation, with labels, times and comments around it.
#ifndef OTSCOPE_INPUT_TEXT_NOTATION_H
#define OTSCOPE_INPUT_TEXT_NOTATION_H

#include "input/text/tokens.h"
#include "input/text/transcript.h"

// Start with all zero.
typedef struct {
    token_list list;
    uint8_t *readings; // room for a line's bytes in both bases
    size_t readings_size;
    bool keeps_stamp; // a line with no time or direction has those of the line before
    bool is_pasted;   // the user says that it is bytes, so any doubt is an error
    bool takes_any;   // the user says that it is bytes, though they may hold no frame
    bool in_log;      // the line is one of a debug log, so its numbers are likely prose
    bool announced;   // the line before gave only a time or a direction
} notation;

void notation_line(notation *self, transcript *to, const char *text);
// For a field that holds bytes and nothing else. False after an error.
bool notation_field(notation *self, transcript *to, otsc_chunk_kind kind, const char *field);
void notation_free(notation *self);

#endif
