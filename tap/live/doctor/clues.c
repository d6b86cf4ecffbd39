// Sorts what the far end sends by what the analyzer made of it.
#include "live/doctor/clues.h"

#include "core/frame/other_protocols.h"
#include "core/track/link.h"

// Opening a port or changing its rate can make a stray byte or two.
enum { STRAY_BYTES = 3 };

static clue clue_of(const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    if (record->type == OTSC_RECORD_EVENT) {
        return record->event == OTSC_EVENT_BREAK ? CLUE_NOISE : CLUE_COUNT;
    }
    if (otsc_has_finding(record->findings, OTSC_FINDING_ECHO)) {
        return CLUE_ECHO;
    }
    if (piece->shape == OTSC_SHAPE_TELNET && !record->link->traits.serial) {
        return CLUE_TELNET;
    }
    const bool is_sicp_reply = piece->shape == OTSC_SHAPE_GOOD && otsc_is_sicp(&piece->frame) &&
                               piece->frame.kind == OTSC_REPLY;
    if ((piece->shape == OTSC_SHAPE_OTHER_PROTOCOL || is_sicp_reply) && !piece->line_error) {
        return CLUE_OTHER_PROTOCOL;
    }
    if (record->type == OTSC_RECORD_FRAME && piece->has_code && piece->frame.kind == OTSC_REPLY) {
        return CLUE_DAMAGED;
    }
    if (piece->shape == OTSC_SHAPE_GOOD) {
        return CLUE_CONTROLLER;
    }
    if (piece->shape == OTSC_SHAPE_LINE_ENDING) {
        return CLUE_COUNT;
    }
    return !piece->line_error && otsc_looks_like_text(piece->bytes, piece->size) ? CLUE_TEXT
                                                                                 : CLUE_NOISE;
}

static void keep_quote(clues *self, const otsc_piece *piece) {
    const uint8_t *line = piece->bytes;
    const uint8_t *end = line + piece->size;
    while (line < end && *line <= ' ') {
        line++;
    }
    size_t size = 0;
    while (line + size < end && size < CLUE_QUOTE_BYTES && line[size] != '\r' &&
           line[size] != '\n') {
        size++;
    }
    otsc_text quote = otsc_text_over(self->quote, sizeof self->quote);
    otsc_text_escaped(&quote, line, size);
}

clue clues_note(clues *self, const otsc_record *record) {
    const clue found = clue_of(record);
    const uint32_t baud = record->link->traits.baud;
    if (found == CLUE_COUNT) {
        return found;
    }
    if (found == CLUE_OTHER_PROTOCOL && self->foreign_frames++ == 0) {
        const char *name = otsc_other_protocol_name(record->piece.bytes, record->piece.size);
        self->protocol = name != NULL ? name : "Philips SICP";
    } else if (found == CLUE_TEXT && self->quote[0] == '\0') {
        keep_quote(self, &record->piece);
    } else if (found == CLUE_NOISE && self->bytes[found] == 0) {
        self->noise_baud = baud;
    } else if (found == CLUE_NOISE && baud != self->noise_baud) {
        self->other_noise_baud = baud;
    }
    self->bytes[found] += record->piece.size > 0 ? record->piece.size : 1;
    return found;
}

// Among much noise, a few bytes look like anything by chance.
bool clues_show(const clues *self, clue which) {
    const uint64_t bytes = self->bytes[which];
    switch (which) {
    case CLUE_NOISE:
        return bytes > STRAY_BYTES;
    case CLUE_TEXT:
    case CLUE_DAMAGED:
    case CLUE_OTHER_PROTOCOL:
        return bytes > 0 && 2 * bytes >= self->bytes[CLUE_NOISE];
    default:
        return bytes > 0;
    }
}

void clues_forget_noise(clues *self) {
    self->bytes[CLUE_NOISE] = self->bytes[CLUE_TEXT] = 0;
    self->other_noise_baud = 0;
}
