// Gives the analyzer memory for links, addresses and displays.
#include "session/session.h"

#include "base/memory.h"
#include "stream/names.h"

#include <stdlib.h>
#include <string.h>

enum { ADDRESS_BUCKETS = 4096 };

typedef struct address_entry {
    struct address_entry *next; // in its bucket
    otsc_address address;
    char name[];
} address_entry;

typedef struct link_entry {
    struct link_entry *later;
    struct link_entry *earlier;
    uint64_t number;
    link_info info;
    otsc_address unlisted; // its address, once the table is full
    char name[LINK_NAME_MAX];
    char address_name[LINK_NAME_MAX];
    otsc_link link;
} link_entry;

struct session {
    otsc_record_fn *on_record;
    void *context;
    link_entry *first_link;
    link_entry *last_link;
    link_entry *spare_link; // for clients that connect anew for each command
    uint64_t links_opened;
    otsc_display **displays;
    size_t display_count;
    size_t address_count;
    bool overflowed;
    address_entry *buckets[ADDRESS_BUCKETS];
    otsc_analyzer analyzer;
};

static void pass_record(void *context, const otsc_record *record) {
    const session *self = context;
    self->on_record(self->context, record);
}

static otsc_display *new_display(void *context, otsc_address *address, uint8_t monitor) {
    session *self = context;
    (void)monitor;
    if (self->display_count == SESSION_DISPLAYS_MAX || address->name == NULL) {
        self->overflowed = true;
        return NULL;
    }
    otsc_display *display = must_allocate(1, sizeof *display);
    self->displays[self->display_count++] = display;
    return display;
}

session *session_new(const otsc_catalog *catalog, otsc_dialect_set dialect, int64_t timeout_ns,
                     otsc_record_fn *on_record, void *context) {
    session *self = must_allocate(1, sizeof *self);
    self->on_record = on_record;
    self->context = context;
    self->displays = must_allocate(SESSION_DISPLAYS_MAX, sizeof(otsc_display *));
    const otsc_settings settings = {.catalog = catalog,
                                    .dialect = dialect,
                                    .timeout_ns = timeout_ns,
                                    .on_record = pass_record,
                                    .new_display = new_display,
                                    .context = self};
    otsc_analyzer_init(&self->analyzer, &settings);
    return self;
}

// NULL if the address is new and the table is full.
static otsc_address *address_named(session *self, const char *name) {
    uint32_t hash = 0;
    for (const char *at = name; *at != '\0'; at++) {
        hash = hash * 31 + (uint8_t)*at;
    }
    address_entry **slot = &self->buckets[hash % ADDRESS_BUCKETS];
    while (*slot != NULL && strcmp((*slot)->name, name) != 0) {
        slot = &(*slot)->next;
    }
    if (*slot == NULL && self->address_count < SESSION_ADDRESSES_MAX) {
        const size_t size = strlen(name) + 1;
        *slot = must_allocate(1, sizeof **slot + size);
        (*slot)->address.name = memcpy((*slot)->name, name, size);
        self->address_count++;
    }
    return *slot != NULL ? &(*slot)->address : NULL;
}

static void *open_link(void *context, const link_info *info) {
    session *self = context;
    link_entry *entry =
        self->spare_link != NULL ? self->spare_link : must_resize(NULL, 1, sizeof *entry);
    self->spare_link = NULL;
    entry->later = NULL;
    entry->earlier = self->last_link;
    *(self->last_link != NULL ? &self->last_link->later : &self->first_link) = entry;
    self->last_link = entry;

    entry->number = ++self->links_opened;
    entry->info = *info;
    name_link(info, entry->name, entry->address_name);
    entry->info.name = entry->name;
    entry->info.address = entry->address_name;
    entry->unlisted = (otsc_address){0};
    otsc_address *address = address_named(self, entry->address_name);
    otsc_link_init(&entry->link, address != NULL ? address : &entry->unlisted, &info->traits);
    entry->link.name = entry->name;
    entry->link.owner = entry;
    return entry;
}

static void feed_link(void *context, void *link, const otsc_chunk *chunk) {
    otsc_analyzer_feed(&((session *)context)->analyzer, &((link_entry *)link)->link, chunk);
}

static void end_link(void *context, void *link) {
    session *self = context;
    link_entry *entry = link;
    otsc_analyzer_end_link(&self->analyzer, &entry->link);
    *(entry->earlier != NULL ? &entry->earlier->later : &self->first_link) = entry->later;
    *(entry->later != NULL ? &entry->later->earlier : &self->last_link) = entry->earlier;
    free(self->spare_link);
    self->spare_link = entry;
}

static void advance(void *context, otsc_stamp now) {
    otsc_analyzer_advance(&((session *)context)->analyzer, now);
}

chunk_sink session_sink(session *self) {
    return (chunk_sink){open_link, feed_link, end_link, advance, self};
}

void session_finish(session *self) {
    for (link_entry *entry = self->first_link, *later = NULL; entry != NULL; entry = later) {
        later = entry->later;
        end_link(self, entry);
    }
}

void session_free(session *self) {
    if (self == NULL) {
        return;
    }
    for (link_entry *entry = self->first_link, *later = NULL; entry != NULL; entry = later) {
        later = entry->later;
        free(entry);
    }
    for (size_t i = 0; i < ADDRESS_BUCKETS; i++) {
        for (address_entry *entry = self->buckets[i], *next = NULL; entry != NULL; entry = next) {
            next = entry->next;
            free(entry);
        }
    }
    for (size_t i = 0; i < self->display_count; i++) {
        free(self->displays[i]);
    }
    free(self->displays);
    free(self->spare_link);
    free(self);
}

int64_t session_deadline(const session *self) { return otsc_analyzer_deadline(&self->analyzer); }

size_t session_display_count(const session *self) { return self->display_count; }

otsc_display *session_display(const session *self, size_t index) { return self->displays[index]; }

bool session_overflowed(const session *self) { return self->overflowed; }

const link_info *session_link_info(const otsc_link *link) {
    return &((const link_entry *)link->owner)->info;
}

const otsc_link *session_link_of(const void *handle) { return &((const link_entry *)handle)->link; }

uint64_t session_link_number(const otsc_link *link) {
    return ((const link_entry *)link->owner)->number;
}
