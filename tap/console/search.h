// A search through the rows, done a little at a time so that capture and keys go on.
#ifndef OTSCOPE_CONSOLE_SEARCH_H
#define OTSCOPE_CONSOLE_SEARCH_H

#include "console/listing.h"

enum { SEARCH_TEXT_MAX = 128 };

// All zero is no search.
typedef struct {
    char text[SEARCH_TEXT_MAX];
    uint8_t bytes[SEARCH_TEXT_MAX / 2]; // the text as hex, if that is all it is
    size_t byte_count;

    bool running;
    bool forward;
    bool wrapped;  // it went past one end of the rows
    uint64_t last; // the id that was looked at last
    size_t done;
    size_t total;
} row_search;

typedef enum { SEARCH_GOES_ON, SEARCH_FOUND, SEARCH_FAILED } search_result;

void search_set_text(row_search *self, const char *text);
// Whether the text is in the entry's summary, findings, link or bytes. Letter case does not matter.
bool search_matches(const row_search *self, const history_entry *entry);

// Starts beside the selection, and goes once round all the rows.
void search_start(row_search *self, const listing *rows, bool forward);
// Looks at up to `count` rows. After SEARCH_FOUND, `last` is the match.
search_result search_go_on(row_search *self, const listing *rows, history *entries, size_t count);

#endif
