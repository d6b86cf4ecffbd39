// A search through the rows, done a little at a time so that capture and keys go on.
#include "console/search.h"

#include "base/string_tools.h"
#include "console/wording.h"

#include <stdio.h>
#include <string.h>

// 0 unless the text is nothing but pairs of hex digits, with or without spaces between the pairs.
static size_t read_hex(const char *text, uint8_t *bytes) {
    size_t count = 0;
    for (text += strspn(text, " "); *text != '\0'; text += 2 + strspn(text + 2, " ")) {
        const int high = otsc_hex_digit((unsigned char)text[0]);
        const int low = otsc_hex_digit((unsigned char)text[1]);
        if (high < 0 || low < 0) {
            return 0;
        }
        bytes[count++] = (uint8_t)(high << 4 | low);
    }
    return count;
}

void search_set_text(row_search *self, const char *text) {
    *self = (row_search){0};
    snprintf(self->text, sizeof self->text, "%s", text);
    self->byte_count = read_hex(self->text, self->bytes);
}

static bool findings_match(const row_search *self, const otsc_record *record) {
    const finding_list findings = list_findings(record->findings);
    phrase room;
    for (size_t i = 0; i < findings.count; i++) {
        if (contains_any_case(otsc_finding_about(findings.items[i])->id, self->text) ||
            contains_any_case(say_finding(&room, record, findings.items[i]), self->text)) {
            return true;
        }
    }
    return false;
}

bool search_matches(const row_search *self, const history_entry *entry) {
    if (self->byte_count > 0 &&
        contains_bytes(entry->bytes, entry->record.piece.size, self->bytes, self->byte_count)) {
        return true;
    }
    // Nearly every link's name holds "00" or "19", and a search for one byte does not mean that.
    if (self->byte_count != 1 && (contains_any_case(entry->link, self->text) ||
                                  contains_any_case(entry->address, self->text))) {
        return true;
    }
    phrase room;
    return contains_any_case(say_entry(&room, entry), self->text) ||
           findings_match(self, &entry->record);
}

void search_start(row_search *self, const listing *rows, bool forward) {
    self->running = true;
    self->forward = forward;
    self->wrapped = false;
    self->done = 0;
    self->total = listing_count(rows);
    self->last = self->total > 0 ? listing_selected_id(rows) : 0;
}

static uint64_t next_id(row_search *self, const listing *rows) {
    const size_t count = listing_count(rows);
    if (self->forward) {
        const size_t row = listing_rows_before(rows, self->last + 1);
        self->wrapped |= row == count;
        return listing_id(rows, row % count);
    }
    const size_t row = listing_rows_before(rows, self->last);
    self->wrapped |= row == 0;
    return listing_id(rows, (row + count - 1) % count);
}

search_result search_go_on(row_search *self, const listing *rows, history *entries, size_t count) {
    for (size_t i = 0; i < count; i++) {
        // Rows that have come since the start lie on the way round, and must not shorten it.
        self->total = listing_count(rows) > self->total ? listing_count(rows) : self->total;
        if (self->done == self->total || listing_count(rows) == 0) {
            self->running = false;
            return SEARCH_FAILED;
        }
        self->done++;
        self->last = next_id(self, rows);
        history_entry entry;
        history_get(entries, self->last, &entry);
        if (search_matches(self, &entry)) {
            self->running = false;
            return SEARCH_FOUND;
        }
    }
    return SEARCH_GOES_ON;
}
