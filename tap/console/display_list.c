// The displays that the kept and the dropped records have named, by number.
#include "console/display_list.h"

#include "base/memory.h"
#include "console/canvas.h"
#include "session/session.h"

#include <stdlib.h>

_Static_assert(SESSION_DISPLAYS_MAX + SESSION_ADDRESSES_MAX <= UINT16_MAX,
               "a display's number has 16 bits");

void display_list_free(display_list *self) { free(self->members); }

void display_list_update(display_list *self, const summary *tallies) {
    if (self->count == tallies->display_count) {
        return;
    }
    self->members = must_resize(self->members, tallies->display_count, sizeof(display_tally *));
    const display_tally *tally =
        self->count > 0 ? self->members[self->count - 1]->next : tallies->displays;
    for (; tally != NULL; tally = tally->next) {
        self->members[self->count++] = tally;
        const otsc_address *address = tally->display->address;
        const int width = text_columns(address->name);
        self->address_width = width > self->address_width ? width : self->address_width;
        self->several_addresses |= address != self->members[0]->display->address;
    }
}

uint16_t display_list_number(const display_tally *tally) {
    return tally != NULL ? (uint16_t)(tally->index + 1) : 0;
}
