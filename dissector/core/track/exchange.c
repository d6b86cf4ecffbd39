// Pairs replies with commands. The protocol has no transaction number, so the best match wins.
#include "core/track/exchange.h"

#include <string.h>

#define FORGET_AFTER_NS (60 * OTSC_NS_PER_S)
#define SLOWEST_NS (10 * OTSC_NS_PER_S)

// From worst to best.
typedef enum {
    NO_MATCH,
    MATCH_BY_TURN,       // a damaged reply, whose code and id may be wrong
    MATCH_OTHER_MONITOR, // all but the id
    MATCH_ACK_OF_GET,    // "completed" is an odd answer to a Get
    MATCH_STALE,
    MATCH_UNOWED, // a broadcast, or a command that was damaged
    MATCH_FRESH,
} match;

static bool has_clock(const otsc_stamp *stamp) { return stamp->time_ns != OTSC_NO_TIME; }

static int64_t elapsed_ns(const otsc_stamp *from, const otsc_stamp *to) {
    return otsc_elapsed_ns(from->time_ns, to->time_ns);
}

static void remove_waiting(otsc_link *link, size_t index) {
    link->waiting_count--;
    if (index < link->waiting_count) {
        memmove(&link->waiting[index], &link->waiting[index + 1],
                (link->waiting_count - index) * sizeof link->waiting[0]);
    }
}

bool otsc_exchange_hears_replies(const otsc_link *link) {
    return link->traits.both_sides && !link->lanes[0].unplugged && !link->lanes[1].unplugged;
}

static otsc_waiting *last_command(otsc_link *link) {
    for (size_t i = link->waiting_count; i > 0; i--) {
        if (link->waiting[i - 1].request.n == link->last_command &&
            link->waiting[i - 1].first_answer_ns == 0) {
            return &link->waiting[i - 1];
        }
    }
    return NULL;
}

// Bytes that are in no record yet, and that began to arrive no later than this.
static bool was_pending_at(const otsc_lane *lane, otsc_stamp stamp) {
    return lane->busy ||
           (lane->framer.size > 0 && !otsc_stamp_is_later(lane->framer.marks[0].stamp, stamp));
}

static void judge_pace(otsc_record *record, int64_t timeout_ns) {
    otsc_link *link = record->link;
    const otsc_waiting *last = last_command(link);
    const otsc_lane *other = &link->lanes[1 - record->lane];
    if (last == NULL || last->excused || !otsc_exchange_hears_replies(link) ||
        was_pending_at(other, record->piece.stamp)) {
        return;
    }
    const int64_t waited = elapsed_ns(&last->request.stamp, &record->piece.stamp);
    if (otsc_frame_equal(&last->request.frame, &record->piece.frame)) {
        record->findings |= otsc_finding_bit(OTSC_FINDING_RETRY);
    } else if (!last->timed_out && waited != OTSC_NO_TIME &&
               waited < timeout_ns - link->traits.resolution_ns) {
        record->findings |= otsc_finding_bit(OTSC_FINDING_OVERLAP);
    } else {
        return;
    }
    record->request = last->request;
    record->circumstances.waited_ms = otsc_whole_ms(waited);
}

static void judge_reconnection(otsc_record *record) {
    otsc_display *display = record->display;
    if (display != NULL && display->unanswered_n != 0) {
        if (record->request.n == 0 &&
            otsc_frame_equal(&display->unanswered, &record->piece.frame)) {
            record->findings |= otsc_finding_bit(OTSC_FINDING_RETRY);
            record->request = (otsc_request){.n = display->unanswered_n,
                                             .stamp = {.time_ns = OTSC_NO_TIME},
                                             .frame = display->unanswered,
                                             .dialects = record->dialects};
        }
        display->unanswered_n = 0;
    }
}

// A new command ends the turn of all that are no longer owed a reply.
static void move_on(otsc_link *link, const otsc_stamp *now) {
    for (size_t i = link->waiting_count; i > 0; i--) {
        otsc_waiting *old = &link->waiting[i - 1];
        const int64_t age = elapsed_ns(&old->request.stamp, now);
        const bool spent = old->timed_out || old->excused || age == OTSC_NO_TIME ||
                           !otsc_exchange_hears_replies(link);
        const bool may_get_second_answer = age / 2 < old->first_answer_ns && age != OTSC_NO_TIME;
        if (spent && !may_get_second_answer &&
            (old->overtaken || (old->passed && old->excused) || age > FORGET_AFTER_NS)) {
            remove_waiting(link, i - 1);
        } else {
            old->passed |= spent;
        }
    }
}

static bool may_go_unanswered(const otsc_record *record) {
    if (record->op != OTSC_SET || (record->known & record->catalog->usual) != 0) {
        return false;
    }
    const otsc_dialect *dialect = otsc_record_dialect(record);
    return dialect != NULL && dialect->status_is_optional;
}

void otsc_exchange_open(otsc_record *record, const otsc_fit_sets *fits, bool intact,
                        int64_t timeout_ns) {
    otsc_link *link = record->link;
    const bool readable = record->piece.has_code;
    if (intact) {
        judge_pace(record, timeout_ns);
        judge_reconnection(record);
    }
    if (readable) {
        move_on(link, &record->piece.stamp);
        link->last_command = record->n;
    } else if (link->waiting_count > 0 &&
               link->waiting[link->waiting_count - 1].request.frame.kind == OTSC_NO_DIRECTION) {
        link->waiting_count--; // one entry stands for a whole run of junk
    }
    if (link->waiting_count == OTSC_WAITING_MAX) {
        remove_waiting(link, 0);
        link->command_missed = true;
        link->missed_at = record->n;
    }
    otsc_waiting *entry = &link->waiting[link->waiting_count++];
    // Member by member: to clear it all first would cost as much again.
    entry->request.n = record->n;
    entry->request.stamp = record->piece.stamp;
    entry->request.frame = record->piece.frame;
    entry->request.dialects = record->dialects;
    entry->request.delivery =
        link->traits.shows_acks && record->lane == 0 ? OTSC_DELIVERY_NO_ACK : OTSC_DELIVERY_UNKNOWN;
    entry->request.damaged = !intact;
    entry->request.in_other_protocol = otsc_has_finding(record->findings, OTSC_FINDING_SICP);
    entry->request.faulty = (record->findings & OTSC_CONTENT_FINDINGS) != 0;
    entry->display = record->display;
    entry->fits = *fits;
    entry->first_answer_ns = 0;
    entry->lane = record->lane;
    entry->excused = !intact || !otsc_is_to_one(&record->piece.frame) ||
                     entry->request.in_other_protocol || may_go_unanswered(record);
    entry->passed = entry->overtaken = entry->timed_out = false;
    entry->request.frame.kind = readable ? OTSC_COMMAND : OTSC_NO_DIRECTION;
}

static bool acknowledges_a_get(const otsc_waiting *entry, const otsc_piece *reply) {
    const otsc_frame *frame = &reply->frame;
    return frame->code == OTSC_STATUS_CODE && reply->has_code && otsc_is_completion(frame) &&
           entry->fits.sets == 0 && entry->fits.gets != 0;
}

// A recording holds a damaged reply where it was settled, so only its time tells its turn.
static bool came_before(const otsc_piece *reply, const otsc_request *request) {
    return otsc_stamp_is_later(request->stamp, reply->stamp) ||
           (reply->shape != OTSC_SHAPE_GOOD && has_clock(&reply->stamp) &&
            request->stamp.time_ns > reply->stamp.time_ns);
}

// A display may refuse what is in the other protocol, and can say nothing else to it.
static match match_across_protocols(const otsc_waiting *entry, const otsc_frame *reply) {
    const bool refuses = reply->code == OTSC_STATUS_CODE && otsc_is_refusal(reply);
    return refuses && !entry->passed && reply->monitor == entry->request.frame.monitor
               ? MATCH_BY_TURN
               : NO_MATCH;
}

static match match_to_damaged(const otsc_waiting *entry, bool fits_code) {
    if (!entry->passed) {
        return MATCH_UNOWED;
    }
    return fits_code ? MATCH_BY_TURN : NO_MATCH;
}

// Some drivers send a group byte along with the id of the one display that they mean.
static match match_to_many(const otsc_waiting *entry, const otsc_frame *reply) {
    const otsc_frame *command = &entry->request.frame;
    return command->group != 0 && command->monitor == reply->monitor && !entry->passed
               ? MATCH_FRESH
               : MATCH_UNOWED;
}

static match match_of(const otsc_waiting *entry, const otsc_piece *reply) {
    const otsc_frame *command = &entry->request.frame;
    const otsc_frame *frame = &reply->frame;
    if (came_before(reply, &entry->request)) {
        return NO_MATCH;
    }
    const bool fits_code = frame->code == OTSC_STATUS_CODE || frame->code == command->code;
    if (command->framing != frame->framing && otsc_is_sicp(command) != otsc_is_sicp(frame) &&
        command->kind == OTSC_COMMAND) {
        return match_across_protocols(entry, frame);
    }
    if (entry->request.damaged) {
        return match_to_damaged(entry, fits_code);
    }
    if (fits_code && !otsc_is_to_one(command)) {
        return match_to_many(entry, frame);
    }
    const bool fresh = !entry->passed && !entry->timed_out;
    if (fits_code && (command->monitor == frame->monitor || !reply->has_monitor)) {
        if (acknowledges_a_get(entry, reply)) {
            return fresh ? MATCH_ACK_OF_GET : MATCH_BY_TURN;
        }
        return fresh ? MATCH_FRESH : MATCH_STALE;
    }
    if (!fresh) {
        return NO_MATCH;
    }
    if (reply->shape != OTSC_SHAPE_GOOD) {
        return MATCH_BY_TURN;
    }
    return fits_code ? MATCH_OTHER_MONITOR : NO_MATCH;
}

// Of equal matches, a display answers the oldest that is fresh, or else the newest.
static match best_match(const otsc_link *link, const otsc_piece *reply, size_t *index) {
    match best = NO_MATCH;
    for (size_t i = 0; i < link->waiting_count && best != MATCH_FRESH; i++) {
        const match own = match_of(&link->waiting[i], reply);
        if (own > best || (own == best && own != MATCH_OTHER_MONITOR)) {
            best = own;
            *index = i;
        }
    }
    return best;
}

bool otsc_exchange_expects(const otsc_link *link, const otsc_piece *reply) {
    size_t index = 0;
    return best_match(link, reply, &index) == MATCH_FRESH;
}

// A display that is known to be slow answers the command that has waited about that long, and not
// one that has only just been sent.
static size_t allow_for_slowness(const otsc_record *reply, size_t index) {
    const otsc_link *link = reply->link;
    const otsc_display *display = reply->display;
    const otsc_request *newer = &link->waiting[index].request;
    const otsc_stamp *now = &reply->piece.stamp;
    if (display == NULL || otsc_is_standby(display->power.state) ||
        elapsed_ns(&newer->stamp, now) >= display->reply_ns / 3 * 2) {
        return index;
    }
    for (size_t i = 0; i < index; i++) {
        const otsc_waiting *entry = &link->waiting[i];
        const int64_t age = elapsed_ns(&entry->request.stamp, now);
        if (entry->timed_out && !entry->overtaken &&
            match_of(entry, &reply->piece) == MATCH_STALE && age >= display->reply_ns / 3 * 2 &&
            age / 3 * 2 <= display->reply_ns &&
            (display->late_replies > 1 || otsc_frame_equal(&entry->request.frame, &newer->frame))) {
            return i;
        }
    }
    return index;
}

// Returns whether the reply might as well be to an earlier command.
static bool take_out(otsc_link *link, size_t index, const otsc_piece *reply) {
    const otsc_request *answered = &link->waiting[index].request;
    bool is_in_doubt = false;
    for (size_t i = 0; i < link->waiting_count; i++) {
        otsc_waiting *other = &link->waiting[i];
        const int64_t age = i < index ? elapsed_ns(&other->request.stamp, &reply->stamp) : 0;
        if (age > 0 && age < SLOWEST_NS && other->timed_out && !answered->damaged &&
            answered->frame.monitor != OTSC_BROADCAST && match_of(other, reply) == MATCH_STALE) {
            other->first_answer_ns = other->first_answer_ns > 0 ? other->first_answer_ns : age;
            other->request = *answered;
            other->fits = link->waiting[index].fits;
            is_in_doubt = true;
        }
        if (i < index && other->request.frame.monitor == answered->frame.monitor) {
            other->passed = other->overtaken = true;
        } else if (i > index && otsc_frame_equal(&other->request.frame, &answered->frame)) {
            other->excused = true; // one answer is enough for a command and its retries
        }
    }
    if (answered->n > link->missed_at) {
        link->command_missed = false;
    }
    // Every display on the line may answer a broadcast.
    if (answered->damaged || otsc_is_to_one(&answered->frame) ||
        (answered->frame.group != 0 && answered->frame.monitor == reply->frame.monitor)) {
        remove_waiting(link, index);
    }
    return is_in_doubt;
}

static otsc_finding_set judge_answer(const otsc_record *record, const otsc_waiting *asked,
                                     int64_t waited, int64_t timeout_ns) {
    const uint8_t monitor = asked->request.frame.monitor;
    if (asked->request.damaged) {
        return 0;
    }
    if (!otsc_is_to_one(&asked->request.frame)) {
        record->link->address->answers_broadcasts |=
            monitor == OTSC_BROADCAST && asked->fits.gets != 0;
        // SICP does not forbid such an answer.
        return otsc_is_sicp(&record->piece.frame)
                   ? 0
                   : otsc_finding_bit(OTSC_FINDING_BROADCAST_ANSWERED);
    }
    if (monitor != record->piece.frame.monitor) {
        return otsc_finding_bit(OTSC_FINDING_WRONG_MONITOR);
    }
    const bool late = !asked->excused && waited > timeout_ns + record->link->traits.resolution_ns;
    return late ? otsc_finding_bit(OTSC_FINDING_LATE_REPLY) : 0;
}

bool otsc_exchange_close(otsc_record *record, bool intact, int64_t timeout_ns,
                         otsc_waiting *asked) {
    otsc_link *link = record->link;
    size_t index = 0;
    const match best = best_match(link, &record->piece, &index);
    if (best == NO_MATCH || (best == MATCH_OTHER_MONITOR && link->command_missed &&
                             link->waiting[index].request.n < link->missed_at)) {
        if (intact && !link->command_missed) {
            record->findings |= otsc_finding_bit(OTSC_FINDING_UNSOLICITED);
        }
        return false;
    }
    index = index > 0 ? allow_for_slowness(record, index) : 0;
    *asked = link->waiting[index];
    const bool is_in_doubt = take_out(link, index, &record->piece);
    const int64_t waited = elapsed_ns(&asked->request.stamp, &record->piece.stamp);
    const int64_t longest = asked->first_answer_ns > 0 && asked->first_answer_ns > waited
                                ? asked->first_answer_ns
                                : waited;
    record->is_answer = true;
    record->request = asked->request;
    record->latency_ns = link->traits.resolution_ns < OTSC_NS_PER_S ? waited : OTSC_NO_TIME;
    record->findings |= intact ? judge_answer(record, asked, longest, timeout_ns) : 0;
    const bool is_late = otsc_has_finding(record->findings, OTSC_FINDING_LATE_REPLY);
    if (record->display != NULL && record->latency_ns != OTSC_NO_TIME && intact &&
        !asked->request.damaged && (is_late || !is_in_doubt)) {
        const bool is_second = record->display->late_replies > 0 || asked->first_answer_ns > 0;
        record->display->late_replies = waited > timeout_ns ? is_second + 1 : 0;
        record->display->reply_ns = waited > timeout_ns ? waited : longest;
    }
    return true;
}

void otsc_exchange_note_delivery(otsc_link *link, const otsc_chunk *chunk) {
    for (size_t i = 0; i < link->waiting_count; i++) {
        otsc_request *request = &link->waiting[i].request;
        if (link->waiting[i].lane == chunk->lane && request->delivery != OTSC_DELIVERY_ACKED) {
            request->delivery =
                chunk->kind == OTSC_CHUNK_ACKED ? OTSC_DELIVERY_ACKED : OTSC_DELIVERY_RESENT;
        }
    }
}

void otsc_exchange_excuse(otsc_link *link) {
    for (size_t i = 0; i < link->waiting_count; i++) {
        link->waiting[i].excused |= !link->waiting[i].timed_out;
    }
}

otsc_waiting *otsc_exchange_owed(otsc_link *link) {
    for (size_t i = 0; i < link->waiting_count; i++) {
        if (!link->waiting[i].excused && !link->waiting[i].timed_out) {
            return otsc_exchange_hears_replies(link) ? &link->waiting[i] : NULL;
        }
    }
    return NULL;
}

void otsc_exchange_end(otsc_link *link) {
    const otsc_waiting *last = last_command(link);
    if (last != NULL && !last->excused && last->display != NULL &&
        otsc_exchange_hears_replies(link)) {
        last->display->unanswered_n = last->request.n;
        last->display->unanswered = last->request.frame;
    }
    link->waiting_count = 0;
}
