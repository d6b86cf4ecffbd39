// Gives the analyzer memory for links, addresses and displays.
#include "session/session.h"

#include "base/memory.h"
#include "session/idle_link.h"
#include "stream/list.h"
#include "stream/names.h"

#include <stdlib.h>
#include <string.h>

enum { ADDRESS_BUCKETS = 4096, PACKING_TRIES = 4 };

typedef struct address_entry {
    struct address_entry *next; // in its bucket
    otsc_address address;
    char name[];
} address_entry;

typedef struct {
    list_node in_session;
    list_node in_unpacked;
    otsc_link *link; // NULL while it is packed
    uint8_t *packed;
    uint64_t number;
    link_info info;
    otsc_address unlisted; // its address, once the table is full
    char names[];          // both of `info`
} link_entry;

struct session {
    otsc_record_fn *on_record;
    void *context;
    list links;
    list unpacked;
    otsc_link *spare_link; // for clients that connect anew for each command
    uint64_t links_opened;
    otsc_display **displays;
    size_t display_count;
    size_t address_count;
    bool overflowed;
    address_entry *buckets[ADDRESS_BUCKETS];
    otsc_analyzer analyzer;
};

// Each excerpt has an address of its own with this name, at which nothing is learnt.
static const char EXCERPT_ADDRESS[] = "excerpt";

static void pass_record(void *context, const otsc_record *record) {
    const session *self = context;
    if (record->link->address->name != EXCERPT_ADDRESS) {
        self->on_record(self->context, record);
        return;
    }
    // A reply in a list answers nothing, and a refusal there is only something to compare with.
    otsc_record alone = *record;
    alone.findings &=
        ~(otsc_finding_bit(OTSC_FINDING_UNSOLICITED) | otsc_finding_bit(OTSC_FINDING_REFUSED));
    self->on_record(self->context, &alone);
}

static otsc_display *new_display(void *context, otsc_address *address, uint8_t monitor) {
    session *self = context;
    (void)monitor;
    if (address->name == EXCERPT_ADDRESS) {
        return NULL;
    }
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

static void release_link(session *self, link_entry *entry) {
    list_remove(&self->unpacked, &entry->in_unpacked);
    free(self->spare_link);
    self->spare_link = entry->link;
    entry->link = NULL;
}

// Finds room for the entry's link. Past the limit, it packs idle ones for that.
static void make_room(session *self, link_entry *entry) {
    for (size_t i = 0; i < PACKING_TRIES && self->unpacked.count >= SESSION_UNPACKED_LINKS; i++) {
        link_entry *oldest = LIST_ITEM(self->unpacked.first, link_entry, in_unpacked);
        if (link_is_idle(oldest->link)) {
            oldest->packed = link_pack(oldest->link);
            release_link(self, oldest);
        } else {
            list_remove(&self->unpacked, &oldest->in_unpacked);
            list_append(&self->unpacked, &oldest->in_unpacked);
        }
    }
    entry->link =
        self->spare_link != NULL ? self->spare_link : must_resize(NULL, 1, sizeof(otsc_link));
    self->spare_link = NULL;
    list_append(&self->unpacked, &entry->in_unpacked);
}

// Not inlined, so that the usual case saves no registers.
__attribute__((noinline)) static otsc_link *unpack(session *self, link_entry *entry) {
    make_room(self, entry);
    link_unpack(entry->link, entry->packed);
    free(entry->packed);
    entry->packed = NULL;
    return entry->link;
}

static inline otsc_link *link_of(session *self, link_entry *entry) {
    return entry->link != NULL ? entry->link : unpack(self, entry);
}

static void *open_link(void *context, const link_info *info) {
    session *self = context;
    char name[LINK_NAME_MAX];
    char address_name[LINK_NAME_MAX];
    name_link(info, name, address_name);
    const size_t name_size = strlen(name) + 1;
    const size_t address_size = strlen(address_name) + 1;
    link_entry *entry = must_resize(NULL, 1, sizeof *entry + name_size + address_size);
    *entry = (link_entry){.number = ++self->links_opened, .info = *info};
    entry->info.name = memcpy(entry->names, name, name_size);
    entry->info.address = memcpy(entry->names + name_size, address_name, address_size);
    list_append(&self->links, &entry->in_session);
    make_room(self, entry);

    entry->unlisted.name = info->is_excerpt ? EXCERPT_ADDRESS : NULL;
    otsc_address *address = info->is_excerpt ? NULL : address_named(self, address_name);
    otsc_link_init(entry->link, address != NULL ? address : &entry->unlisted, &info->traits);
    entry->link->name = entry->info.name;
    entry->link->owner = entry;
    return entry;
}

static void feed_link(void *context, void *link, const otsc_chunk *chunk) {
    session *self = context;
    otsc_analyzer_feed(&self->analyzer, link_of(self, link), chunk);
}

static void end_link(void *context, void *link) {
    session *self = context;
    link_entry *entry = link;
    otsc_analyzer_end_link(&self->analyzer, link_of(self, entry));
    release_link(self, entry);
    list_remove(&self->links, &entry->in_session);
    free(entry);
}

static void advance(void *context, otsc_stamp now) {
    otsc_analyzer_advance(&((session *)context)->analyzer, now);
}

chunk_sink session_sink(session *self) {
    return (chunk_sink){open_link, feed_link, end_link, advance, self};
}

void session_finish(session *self) {
    for (list_node *node = self->links.first, *next = NULL; node != NULL; node = next) {
        next = node->next;
        link_entry *entry = LIST_ITEM(node, link_entry, in_session);
        end_link(self, entry);
    }
}

void session_free(session *self) {
    if (self == NULL) {
        return;
    }
    for (list_node *node = self->links.first, *next = NULL; node != NULL; node = next) {
        next = node->next;
        link_entry *entry = LIST_ITEM(node, link_entry, in_session);
        free(entry->link);
        free(entry->packed);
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

const otsc_link *session_link_of(const void *handle) { return ((const link_entry *)handle)->link; }

uint64_t session_link_number(const otsc_link *link) {
    return ((const link_entry *)link->owner)->number;
}
