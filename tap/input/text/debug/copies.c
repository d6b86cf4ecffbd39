// Compares a field with what its lane has just had.
#include "input/text/debug/copies.h"

#include <inttypes.h>

#include "base/string_tools.h"
#include "input/text/signs.h"

static bool is_soon_after(const transcript *to, const lane_tail *tail) {
    return to->stamp.time_ns == OTSC_NO_TIME || tail->stamp.time_ns == OTSC_NO_TIME ||
           to->stamp.time_ns - tail->stamp.time_ns <
               OTSC_TIMEOUT_MS * OTSC_NS_PER_MS + to->info.traits.resolution_ns;
}

bool copy_is_of_tail(const taking *now, const lane_tail *tail) {
    const layout *known = now->field->known;
    const bool is_known_copier = known != NULL && known->has_been_copy && !known->has_been_new;
    const bool is_command = now->to->lane == COMMAND_LANE;
    const bool is_aloud = is_command && is_sent_aloud(now);
    const bool may_be_late =
        is_known_copier || (is_command && (!is_aloud || now->side.strength == WORD_NOUN) &&
                            (known == NULL || !known->has_been_new));
    const size_t span = may_be_late || tail->in_turn > tail->size ? tail->size : tail->in_turn;
    if (tail->writer == now->field->place.key ||
        !contains_bytes(tail->bytes + tail->size - span, span, now->bytes, now->size) ||
        (transcript_is_open(now->to) && transcript_completes(now->to, now->bytes, now->size))) {
        return false;
    }
    if (!is_aloud) {
        return (now->field->place.hints & HINT_RETRY) == 0 || !is_command;
    }
    const bool is_stub = now->size < FRAME_OPENING && !is_known_copier &&
                         now->size != tail->in_turn && now->to->stamp.time_ns == OTSC_NO_TIME;
    const bool is_second = known != NULL && known->copied_at == now->to->total &&
                           starts_like_frame(now->bytes, now->size);
    return is_soon_after(now->to, tail) && !is_stub && !is_second &&
           (now->field->place.hints & HINT_RETRY) == 0;
}

size_t copy_size_had(const taking *now, const lane_tail *tail) {
    const size_t size = tail->in_turn;
    const bool is_same_label = tail->writer == now->field->place.key;
    const bool may_repeat = (!is_same_label || now->to->lane == REPLY_LANE) &&
                            !tail->was_sent_aloud && size > 0 && size < now->size &&
                            size <= tail->size && transcript_is_open(now->to) &&
                            is_soon_after(now->to, tail);
    if (!may_repeat || memcmp(tail->bytes + tail->size - size, now->bytes, size) != 0 ||
        (is_same_label && !otsc_is_open_frame(now->bytes, size))) {
        return 0;
    }
    if (is_same_label && !now->self->told_of_growth) {
        now->self->told_of_growth = true;
        context_report(now->to->in, INPUT_NOTICE, now->to->stamp.packet,
                       "this starts with the bytes of line %" PRIu64
                       ", as a buffer that grows does; such bytes count once",
                       tail->stamp.packet);
    }
    return size;
}

void copy_note(const taking *now, const lane_tail *tail) {
    layout *known = now->field->known;
    if (known == NULL) {
        return;
    }
    if (!known->has_been_copy && now->size >= OTSC_FRAME_MIN) {
        context_report(now->to->in, INPUT_NOTICE, now->to->stamp.packet,
                       "this repeats line %" PRIu64 " under another label; such bytes count once",
                       tail->stamp.packet);
    }
    known->has_been_copy = true;
    known->copied_at = now->to->total;
}

// Two short pieces may well be alike, so only a whole frame shows that a log doubles its lines.
bool copy_is_double(log_traffic *self, const line_fields *line, transcript *to) {
    const label *whole = &line->whole;
    const uint64_t hash = hash_of_bytes(whole->line, strlen(whole->line));
    const bool is_fine = whole->time.fraction_digits >= 3 || whole->epoch_ns != 0;
    const bool is_double = is_fine && hash == self->last_text &&
                           (self->has_doubles || line->fields[0].read.size >= OTSC_FRAME_MIN);
    if (is_double && !self->has_doubles) {
        self->has_doubles = true;
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "this line stands twice, with the same time; such lines count once");
    }
    self->last_text = is_double ? 0 : hash;
    return is_double;
}
