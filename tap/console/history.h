// The scrollback: records and notices as values, packed, with the oldest dropped past a limit.
//
// Each entry has an id: 0 for the first, and one more for each after it. Ids are never reused.
#ifndef OTSCOPE_CONSOLE_HISTORY_H
#define OTSCOPE_CONSOLE_HISTORY_H

#include "core/track/record.h"
#include "stream/sink.h"

// What a filter needs of an entry. It can be had without unpacking.
typedef struct {
    uint16_t place; // the display_list's number for a display at its address, or 0
    uint8_t monitor;
    uint8_t asked; // the monitor of the command that it answers; else the same
    bool has_monitor : 1;
    bool is_notice : 1;
    uint8_t severity : 2; // an otsc_severity; a notice of a failure is an OTSC_ERROR
} entry_tag;

// The texts that go with a record. None is NULL.
typedef struct {
    const char *link;
    const char *address;
    const char *notice;
} entry_texts;

// An entry, unpacked. It points into itself, so it is not to be copied.
typedef struct {
    entry_tag tag;
    otsc_record
        record; // with no link. A notice has only a stamp, and the `n` of the record before.
    uint8_t bytes[OTSC_PIECE_MAX];
    char link[LINK_NAME_MAX];
    char address[LINK_NAME_MAX];
    char notice[OTSC_TEXT_MAX];
} history_entry;

typedef struct history history;

// `max_bytes` counts packed entries; a few hundred that are not yet packed come on top.
history *history_new(uint64_t max_entries, size_t max_bytes);
void history_free(history *self);

void history_add(history *self, entry_tag tag, const otsc_record *record, const entry_texts *texts);

// The ids that are kept run from `first` up to, but not including, `end`.
uint64_t history_first(const history *self);
uint64_t history_end(const history *self);

entry_tag history_tag(const history *self, uint64_t id);
void history_get(history *self, uint64_t id, history_entry *entry);

// The id of record `n`. If it is not kept, false and the id of what came next.
bool history_find(history *self, uint64_t n, uint64_t *id);
// The id of the reply to the command `id`, or of its time-out if no reply has come.
bool history_find_outcome(history *self, uint64_t id, uint64_t *outcome);

#endif
