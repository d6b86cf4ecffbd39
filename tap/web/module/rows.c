// Keeps the records of the open conversation. Nothing is freed: a module serves one conversation.
#include "web/module/rows.h"

#include "base/memory.h"

#include <string.h>

enum { BLOCK_SIZE = 1024 * 1024, LINKS_REMEMBERED = 1024 };

static struct {
    row **rows;
    size_t count;
    size_t capacity;
    uint64_t left_out;
    uint64_t problems_left_out;
    finding_group groups[OTSC_FINDING_COUNT][OTSC_ERROR + 1];

    uint8_t *room; // what is left of the newest block
    size_t room_size;
    struct {
        uint64_t number;
        link_info *names;
    } links[LINKS_REMEMBERED];
} kept;

static void *keep_copy(const void *bytes, size_t size) {
    const size_t padded = (size + 7) & ~(size_t)7;
    if (kept.room == NULL || padded > kept.room_size) {
        kept.room_size = padded > BLOCK_SIZE ? padded : BLOCK_SIZE;
        kept.room = must_resize(NULL, kept.room_size, 1);
    }
    void *copy = kept.room;
    kept.room += padded;
    kept.room_size -= padded;
    return size > 0 ? memcpy(copy, bytes, size) : copy;
}

static const char *keep_string(const char *string) {
    return string != NULL ? keep_copy(string, strlen(string) + 1) : NULL;
}

static const link_info *keep_link(const otsc_link *link) {
    const uint64_t number = session_link_number(link);
    const size_t slot = (size_t)(number % LINKS_REMEMBERED);
    if (kept.links[slot].number != number) {
        const link_info *info = session_link_info(link);
        const link_info names = {.name = keep_string(info->name),
                                 .address = keep_string(info->address)};
        kept.links[slot].number = number;
        kept.links[slot].names = keep_copy(&names, sizeof names);
    }
    return kept.links[slot].names;
}

static const source_place *keep_place(source_place place) {
    place.file = keep_string(place.file);
    place.cause = keep_string(place.cause);
    place.replacement = keep_string(place.replacement);
    place.fix = keep_string(place.fix);
    return keep_copy(&place, sizeof place);
}

static const row *keep_row(const otsc_record *record, const source_place *place) {
    if (kept.count == kept.capacity) {
        kept.capacity = 2 * kept.capacity + 256;
        kept.rows = must_resize(kept.rows, kept.capacity, sizeof(row *));
    }
    row made = {*record, keep_link(record->link), place != NULL ? keep_place(*place) : NULL};
    made.record.link = NULL;
    made.record.display = NULL;
    made.record.piece.bytes = keep_copy(record->piece.bytes, record->piece.size);
    return kept.rows[kept.count++] = keep_copy(&made, sizeof made);
}

static bool shows_the_same(const otsc_record *a, const otsc_record *b) {
    return a->piece.size == b->piece.size &&
           (a->piece.size == 0 || memcmp(a->piece.bytes, b->piece.bytes, a->piece.size) == 0) &&
           otsc_frame_equal(&a->request.frame, &b->request.frame);
}

// False if the record is of a new kind, and there is room for it among the examples.
static bool count_in(finding_group *group, const otsc_record *record, bool has_place) {
    group->count++;
    for (size_t i = 0; i < group->example_count && !has_place; i++) {
        if (group->examples[i].display == record->display &&
            shows_the_same(&group->examples[i].first->record, record)) {
            group->examples[i].count++;
            return true;
        }
    }
    return group->example_count == ROW_EXAMPLES_MAX;
}

void rows_add(void *unused, const otsc_record *record, const source_place *place) {
    (void)unused;
    const bool has_room = kept.count < (record->findings != 0 ? 2 * ROWS_MAX : ROWS_MAX);
    const row *added = has_room ? keep_row(record, place) : NULL;
    for (otsc_finding_set rest = record->findings; rest != 0; rest &= rest - 1) {
        const otsc_finding finding = (otsc_finding)__builtin_ctzll(rest);
        finding_group *group = &kept.groups[finding][severity_at_place(place, finding)];
        if (!count_in(group, record, place != NULL)) {
            added = added != NULL ? added : keep_row(record, place);
            group->examples[group->example_count].first = added;
            group->examples[group->example_count].display = record->display;
            group->examples[group->example_count++].count = 1;
        }
    }
    kept.left_out += added == NULL;
    kept.problems_left_out += added == NULL && record->findings != 0;
}

size_t rows_count(void) { return kept.count; }
const row *rows_at(size_t index) { return kept.rows[index]; }
uint64_t rows_left_out(void) { return kept.left_out; }
uint64_t rows_problems_left_out(void) { return kept.problems_left_out; }

const finding_group *rows_group(otsc_finding finding, otsc_severity severity) {
    return &kept.groups[finding][severity];
}
