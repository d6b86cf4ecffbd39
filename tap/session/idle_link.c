// Copies what otsc_link_init sets, and the commands that still wait.
#include "session/idle_link.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

#define END_OF(type, member) (offsetof(type, member) + sizeof((type *)0)->member)

static_assert(END_OF(otsc_link, waiting) == sizeof(otsc_link) &&
                  END_OF(otsc_framer, marks) == sizeof(otsc_framer) &&
                  offsetof(otsc_framer, marks) - END_OF(otsc_framer, pending) < sizeof(int64_t),
              "a link ends with `waiting`, and a framer with `pending` and `marks`");

enum { PARTS = OTSC_LANES + 1 };

// What is kept, as offsets in the link: all but the framers' buffers and the list of commands.
static const struct {
    size_t from;
    size_t to;
} KEPT[PARTS] = {
    {0, offsetof(otsc_link, lanes[0].framer.pending)},
    {END_OF(otsc_link, lanes[0].framer), offsetof(otsc_link, lanes[1].framer.pending)},
    {END_OF(otsc_link, lanes[1].framer), offsetof(otsc_link, waiting)},
};

bool link_is_idle(const otsc_link *link) {
    return link->due_ns == OTSC_NEVER && link->lanes[0].framer.size == 0 &&
           link->lanes[1].framer.size == 0;
}

uint8_t *link_pack(const otsc_link *idle) {
    const size_t waiting = idle->waiting_count * sizeof(otsc_waiting);
    size_t size = waiting;
    for (size_t i = 0; i < PARTS; i++) {
        size += KEPT[i].to - KEPT[i].from;
    }
    uint8_t *packed = must_resize(NULL, size, 1);
    uint8_t *at = packed;
    for (size_t i = 0; i < PARTS; i++) {
        memcpy(at, (const uint8_t *)idle + KEPT[i].from, KEPT[i].to - KEPT[i].from);
        at += KEPT[i].to - KEPT[i].from;
    }
    memcpy(at, idle->waiting, waiting);
    return packed;
}

void link_unpack(otsc_link *link, const uint8_t *packed) {
    for (size_t i = 0; i < PARTS; i++) {
        memcpy((uint8_t *)link + KEPT[i].from, packed, KEPT[i].to - KEPT[i].from);
        packed += KEPT[i].to - KEPT[i].from;
    }
    memcpy(link->waiting, packed, link->waiting_count * sizeof(otsc_waiting));
}
