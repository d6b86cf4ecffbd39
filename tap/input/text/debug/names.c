// Compares the labels of commands, word by word.
#include "input/text/debug/names.h"

#include <stdio.h>

static size_t index_named(const display_names *self, const label *place) {
    for (size_t i = 0; i < self->count; i++) {
        const named_sender *sender = &self->senders[i];
        for (size_t word = 0; sender->name_at > 0 && word < place->plain_count; word++) {
            if (place->plain[word].hash == sender->words[sender->name_at - 1]) {
                return i;
            }
        }
    }
    return self->count;
}

static const char *name_at(const display_names *self, size_t index) {
    const named_sender *sender = &self->senders[index];
    return sender->texts[sender->name_at - 1];
}

const char *names_find(const display_names *self, const label *place) {
    const size_t index = self->are_displays ? index_named(self, place) : self->count;
    return index < self->count ? name_at(self, index) : NULL;
}

const char *names_first(const display_names *self) {
    size_t index = 0;
    while (self->senders[index].name_at == 0) {
        index++;
    }
    return name_at(self, index);
}

// The place of the only word in which they differ, plus one; 0 if there is none; else SIZE_MAX.
static size_t difference(const named_sender *sender, const label *place) {
    size_t found = sender->word_count == place->plain_count && sender->wording == place->wording
                       ? 0
                       : SIZE_MAX;
    for (size_t i = 0; i < sender->word_count && found != SIZE_MAX; i++) {
        if (sender->words[i] != place->plain[i].hash) {
            found = found == 0 ? i + 1 : SIZE_MAX;
        }
    }
    return found;
}

static named_sender *sender_of(display_names *self, const label *place) {
    for (size_t i = 0; i < self->count; i++) {
        if (difference(&self->senders[i], place) == 0) {
            return &self->senders[i];
        }
    }
    if (self->count == NAMES_MAX) {
        return NULL;
    }
    named_sender *sender = &self->senders[self->count++];
    sender->wording = place->wording;
    for (; sender->word_count < place->plain_count; sender->word_count++) {
        const label_word *word = &place->plain[sender->word_count];
        sender->words[sender->word_count] = word->hash;
        snprintf(sender->texts[sender->word_count], sizeof sender->texts[0], "%.*s",
                 (int)word->length, word->text);
    }
    return sender;
}

static bool has_sent(const named_sender *sender, uint64_t frame_hash) {
    for (size_t i = 0; i < sender->command_count; i++) {
        if (sender->commands[i] == frame_hash) {
            return true;
        }
    }
    return false;
}

static void note_command(display_names *self, named_sender *sender, const label *place,
                         uint64_t frame_hash) {
    if (sender->command_count == NAME_COMMANDS || has_sent(sender, frame_hash)) {
        return;
    }
    sender->commands[sender->command_count++] = frame_hash;
    for (named_sender *twin = self->senders; twin < self->senders + self->count; twin++) {
        const size_t at = difference(twin, place);
        if (at != 0 && at != SIZE_MAX && has_sent(twin, frame_hash)) {
            self->has_twins = true;
            twin->name_at = twin->name_at > 0 ? twin->name_at : at;
            sender->name_at = sender->name_at > 0 ? sender->name_at : at;
        }
    }
}

void names_note(display_names *self, const label *place, otsc_direction direction,
                uint64_t frame_hash, bool is_repeat) {
    const size_t index = index_named(self, place);
    named_sender *sender = index < self->count ? &self->senders[index] : NULL;
    if (direction == OTSC_COMMAND && place->side.side != SIDE_IN &&
        (place->hints & ~(unsigned)HINT_LEVEL) == 0 && (sender = sender_of(self, place)) != NULL) {
        note_command(self, sender, place, frame_hash);
    } else if (direction == OTSC_COMMAND) {
        return;
    }
    if (sender == NULL) {
        return;
    }
    sender->new_in |= (uint8_t)(is_repeat ? 0 : 1U << direction);
    for (const named_sender *twin = self->senders; twin < self->senders + self->count; twin++) {
        self->are_displays |= twin != sender && twin->name_at > 0 &&
                              twin->name_at == sender->name_at &&
                              (twin->new_in & sender->new_in) != 0;
    }
}
