// Which records the user wants to see.
#include "output/filter.h"

#include "base/string_tools.h"

#include <string.h>

void filter_add_monitor(record_filter *filter, uint8_t monitor) {
    filter->by_monitor = true;
    filter->monitors[monitor] = true;
}

const otsc_command *first_row_named(const otsc_catalog *catalog, const char *word) {
    for (size_t i = 0; i < catalog->count; i++) {
        const otsc_command *get = otsc_dialect_find(catalog->dialects[i], OTSC_GET, word);
        const otsc_command *row =
            get != NULL ? get : otsc_dialect_find(catalog->dialects[i], OTSC_SET, word);
        if (row != NULL) {
            return row;
        }
    }
    return NULL;
}

bool filter_add_command(record_filter *filter, const otsc_catalog *catalog, const char *word) {
    filter->by_command = true;
    const otsc_command *row = first_row_named(catalog, word);
    if (row != NULL && filter->name_count < FILTER_NAMES_MAX) {
        filter->names[filter->name_count++] = row->name;
        return true;
    }
    const char *digits = starts_any_case(word, "0x") ? word + 2 : word;
    if (strlen(digits) != 2) {
        return false;
    }
    const int high = otsc_hex_digit((unsigned char)digits[0]);
    const int low = otsc_hex_digit((unsigned char)digits[1]);
    if (high < 0 || low < 0) {
        return false;
    }
    filter->codes[high * 16 + low] = true;
    return true;
}

static bool names_any(const record_filter *filter, const otsc_readings *readings) {
    for (size_t i = 0; i < readings->count; i++) {
        const otsc_command *command = readings->items[i].command;
        for (size_t k = 0; command != NULL && k < filter->name_count; k++) {
            if (strcmp(command->name, filter->names[k]) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool follows_request(const otsc_record *record) {
    return (record->is_answer || record->type == OTSC_RECORD_EVENT) && record->request.n != 0 &&
           record->request.frame.kind != OTSC_NO_DIRECTION;
}

static bool is_of_monitor(const record_filter *filter, const otsc_record *record) {
    return (record->piece.has_monitor && filter->monitors[record->piece.frame.monitor]) ||
           (follows_request(record) && filter->monitors[record->request.frame.monitor]);
}

static bool is_of_command(const record_filter *filter, const otsc_record *record) {
    otsc_readings readings;
    if (follows_request(record)) {
        otsc_request_readings(record, &readings);
        return filter->codes[record->request.frame.code] || names_any(filter, &readings);
    }
    otsc_record_readings(record, &readings);
    return (record->piece.has_code && filter->codes[record->piece.frame.code]) ||
           names_any(filter, &readings);
}

bool filter_selects(const record_filter *filter, const otsc_record *record) {
    return (!filter->by_monitor || is_of_monitor(filter, record)) &&
           (!filter->by_command || is_of_command(filter, record));
}
