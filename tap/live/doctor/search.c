// Follows the plan, and follows up each reply.
#include "live/doctor/search.h"

#include "base/memory.h"
#include "live/doctor/pending.h"

#include <stdlib.h>

enum {
    FAR_LANE = 1,
    TELNET_ESCAPE = 0xFF,
    PATIENCES_REMEMBERED = 3, // a reply later than that answers nothing
    SUSPECTS_MAX = 2,
    DOUBTS_MAX = 24, // so that a line full of stray replies cannot hold the search up
    RETRIES_FOR_DAMAGE = 2,
};

struct search {
    search_limits limits;
    search_hooks hooks;
    question_list questions;
    plan probes;
    size_t cursor;
    int64_t next_at; // nothing is sent before then
    sent_probe last;
    pending_probes pending;

    // Where a reply leaves open who sent it or at what rate: the probes that will settle that.
    sent_probe suspects[SUSPECTS_MAX];
    size_t suspect_count;
    bool suspect_is_asked;
    int64_t suspect_wait_ns;
    unsigned doubts;
    uint8_t damaged[MONITOR_IDS]; // replies to each id

    bool asked_in_sicp[MONITOR_IDS];

    bool answering[MONITOR_IDS];
    bool replying[MONITOR_IDS]; // by the id in the reply
    size_t identified;          // the first so many displays
    interview talk;             // with the next one, if its `display` is set
    bool drops_commands;
    bool noticed[CLUE_COUNT];
    search_result result;
};

static plan make_plan(const search *self) {
    const question_list *list = &self->questions;
    plan_questions asking = {.basic_count =
                                 list->sicp_start > 0 ? list->sicp_start : list->basic_count};
    for (otsc_framing each = OTSC_FRAMING_SICP; each <= OTSC_FRAMING_SICP_NO_GROUP; each++) {
        const size_t first = first_question_in(list, each);
        if (first > 0 && first < list->count) {
            asking.others[asking.other_count++] = (uint8_t)first;
        }
    }
    return plan_make(&self->limits, &asking);
}

search *search_new(const search_limits *limits, const otsc_catalog *catalog,
                   otsc_dialect_set dialects, search_hooks hooks) {
    search *self = must_allocate(1, sizeof *self);
    self->limits = *limits;
    self->hooks = hooks;
    self->next_at = OTSC_NO_TIME;
    questions_gather(&self->questions, catalog, dialects);
    if (self->questions.count > 0) {
        self->probes = make_plan(self);
    }
    return self;
}

void search_free(search *self) {
    plan_free(&self->probes);
    free(self);
}

static int by_monitor(const void *a, const void *b) {
    return ((const found_display *)a)->monitor - ((const found_display *)b)->monitor;
}

void search_finish(search *self) {
    qsort(self->result.displays, self->result.count, sizeof(found_display), by_monitor);
}

const search_result *search_outcome(const search *self) { return &self->result; }

static int64_t later_of(int64_t a, int64_t b) { return a > b ? a : b; }

// A Telnet server takes FF and what follows out of a frame, and the rest would be no Get.
static search_step send_probe(search *self, sent_probe sent, int64_t now, int64_t wait_ns) {
    search_step step = {.action = SEARCH_SEND, .baud = sent.baud};
    const otsc_frame frame = question_frame(sent.asked, sent.monitor);
    step.size = otsc_frame_write(&frame, step.bytes);
    // Without its header, no byte of a SICP Get means anything to a display of the other protocol.
    const bool may_mislead = otsc_is_sicp(&frame) && self->result.count == 0 &&
                             memchr(step.bytes, OTSC_COMMAND_HEADER, step.size) != NULL;
    if (may_mislead || (clues_show(&self->result.heard, CLUE_TELNET) &&
                        memchr(step.bytes, TELNET_ESCAPE, step.size) != NULL)) {
        return (search_step){.action = SEARCH_WAIT, .until = now};
    }
    sent.at = now;
    pending_add(&self->pending, sent);
    self->last = sent;
    self->next_at = now + wait_ns;
    return step;
}

static search_step go_on_with_interview(search *self, int64_t now) {
    found_display *display = &self->result.displays[self->identified];
    if (now < display->busy_until) {
        return (search_step){.action = SEARCH_WAIT, .until = display->busy_until};
    }
    if (self->talk.display == NULL) {
        interview_begin(&self->talk, &self->limits, &self->questions, display);
    }
    int64_t wait_ns = 0;
    const sent_probe sent = {.asked = interview_ask(&self->talk, now, &wait_ns),
                             .resume = self->cursor,
                             .baud = self->result.baud,
                             .monitor = display->monitor,
                             .reply_id = display->reply_id};
    if (sent.asked != NULL) {
        return send_probe(self, sent, now, wait_ns);
    }
    self->talk.display = NULL;
    self->identified++;
    self->drops_commands |= display->dropped_some;
    self->hooks.identified(self->hooks.context, display);
    return (search_step){.action = SEARCH_WAIT, .until = now};
}

static search_step go_on_with_suspects(search *self, int64_t now) {
    self->suspect_is_asked = !self->suspect_is_asked;
    if (self->suspect_is_asked) {
        return send_probe(self, self->suspects[0], now, self->suspect_wait_ns);
    }
    // What was sent to it before cannot be answered any more, and would only cast doubt again.
    pending_forget(&self->pending, self->suspects[0].monitor);
    self->suspects[0] = self->suspects[1];
    self->suspect_count--;
    return (search_step){.action = SEARCH_WAIT, .until = now};
}

static bool is_needed(const search *self, const probe *item) {
    if (self->result.count == 0) {
        return !item->if_found;
    }
    const uint8_t framing = self->questions.items[item->question].frame.framing;
    return framing == self->result.displays[0].first->frame.framing &&
           item->baud == self->result.baud && !self->answering[item->monitor] &&
           (item->stage != STAGE_CAREFUL || self->drops_commands);
}

// Our bytes mean nothing to another maker's device, so it gets as few as can be. On a serial line
// one such frame may be chance.
static bool is_pointless(const search *self) {
    const search_result *result = &self->result;
    return result->ignores_id ||
           (result->count == 0 && clues_show(&result->heard, CLUE_OTHER_PROTOCOL) &&
            result->heard.foreign_frames > (self->limits.serial ? 1 : 0));
}

static int64_t last_reply_due(const search *self) {
    const pending_probes *pending = &self->pending;
    return pending->count > 0 ? pending->items[pending->count - 1].at + self->limits.patience_ns
                              : OTSC_NO_TIME;
}

static search_step go_on_with_plan(search *self, int64_t now) {
    for (; self->cursor < self->probes.count; self->cursor++) {
        const probe *item = &self->probes.items[self->cursor];
        if (!is_needed(self, item) ||
            (item->stage == STAGE_LINGER && now >= last_reply_due(self))) {
            continue;
        }
        if (item->stage == STAGE_LINGER) {
            return (search_step){.action = SEARCH_WAIT, .until = last_reply_due(self)};
        }
        const sent_probe sent = {.asked = &self->questions.items[item->question],
                                 .resume = ++self->cursor,
                                 .baud = item->baud,
                                 .monitor = item->monitor,
                                 .reply_id = item->monitor};
        search_step step = send_probe(self, sent, now, item->wait_ns);
        step.planned = item;
        return step;
    }
    self->result.is_complete = true;
    return (search_step){.action = SEARCH_DONE};
}

search_step search_next(search *self, int64_t now) {
    if (is_pointless(self)) {
        self->result.is_complete = true;
        return (search_step){.action = SEARCH_DONE};
    }
    if (now < self->next_at) {
        return (search_step){.action = SEARCH_WAIT, .until = self->next_at};
    }
    if (self->identified < self->result.count) {
        return go_on_with_interview(self, now);
    }
    return self->suspect_count > 0 ? go_on_with_suspects(self, now) : go_on_with_plan(self, now);
}

static void go_back_to(search *self, size_t place) {
    self->cursor = place < self->cursor ? place : self->cursor;
}

void search_repeat(search *self) {
    if (self->last.resume > 0 && self->talk.display == NULL) {
        go_back_to(self, self->last.resume - 1);
    }
}

static void suspect(search *self, const sent_probe *probes, size_t count, int64_t took,
                    int64_t now) {
    if (self->doubts == DOUBTS_MAX || self->talk.display != NULL) {
        return;
    }
    self->doubts++;
    self->suspects[0] = probes[0];
    self->suspects[1] = probes[count - 1];
    self->suspect_count = count;
    self->suspect_is_asked = false;
    self->suspect_wait_ns = later_of(manual_wait_ns(&self->limits), 2 * took);
    // It is asked once only, so it must not be dropped for coming too soon.
    self->next_at =
        later_of(now + self->limits.pace_ns, self->last.at + manual_wait_ns(&self->limits));
}

static void add_display(search *self, const sent_probe *sent, const otsc_record *record,
                        int64_t now) {
    search_result *result = &self->result;
    const int64_t took = now - sent->at;
    const int64_t unanswered = pending_forget(&self->pending, sent->monitor);
    const int64_t drain = took + took / 4;
    const int64_t patience = self->limits.patience_ns;
    if (result->count == 0) {
        clues_forget_noise(&result->heard);
    }
    found_display *display = &result->displays[result->count++];
    *display = (found_display){
        .monitor = sent->monitor,
        .reply_id = sent->reply_id,
        .known = record->display,
        .first = sent->asked,
        .busy_until = unanswered + (drain < patience ? drain : patience),
        .reply_ns = took,
    };
    result->baud = sent->baud;
    self->answering[sent->monitor] = self->replying[sent->reply_id] = true;
    self->suspect_count = 0;
    // While it prepared the reply it may have dropped the probes for the displays behind it.
    go_back_to(self, sent->resume);
    if (self->talk.display == NULL) {
        self->next_at = now + self->limits.pace_ns;
    }
    if (!self->limits.has_named && plan_sees_every_id(self->answering)) {
        result->ignores_id = true;
        result->count = 1;
    } else {
        self->hooks.answered(self->hooks.context, display);
    }
}

// The reply is late, from before the rate was changed, or it answers a later probe of the same.
static void doubt_the_rate(search *self, const sent_probe *earlier, int64_t now) {
    sent_probe here = *earlier;
    here.baud = self->last.baud;
    here.resume = self->last.resume;
    const bool is_prompt = self->last.monitor == earlier->monitor &&
                           now - self->last.at < manual_wait_ns(&self->limits);
    const sent_probe order[] = {is_prompt ? here : *earlier, is_prompt ? *earlier : here};
    suspect(self, order, SUSPECTS_MAX, now - earlier->at, now);
}

// Either a display of that id answers what is not for it, or the one asked uses a wrong id.
static void doubt_the_id(search *self, uint8_t reply_id, int64_t now) {
    sent_probe order[] = {self->last, self->last};
    order[0].monitor = order[0].reply_id = order[1].reply_id = reply_id;
    const bool may_ask =
        reply_id != OTSC_BROADCAST && (!self->limits.has_named || self->limits.named[reply_id]);
    if (self->suspect_count == 0 && !self->answering[self->last.monitor]) {
        suspect(self, may_ask ? order : order + 1, may_ask ? 2 : 1, now - self->last.at, now);
    }
}

static clue note_clue(search *self, const otsc_record *record) {
    const clue found = clues_note(&self->result.heard, record);
    if (found != CLUE_COUNT && !self->noticed[found] && clues_show(&self->result.heard, found)) {
        self->noticed[found] = true;
        self->hooks.noticed(self->hooks.context, found);
    }
    return found;
}

// A display that refuses in SICP what it cannot read is asked in SICP. If that is not wanted, or
// brings nothing, it is a device of another protocol.
static void doubt_the_framing(search *self, const otsc_record *record, int64_t now) {
    const otsc_frame *reply = &record->piece.frame;
    const size_t first = first_question_in(&self->questions, reply->framing);
    if (!otsc_is_sicp(reply) || self->result.count > 0 || self->suspect_count > 0) {
        return;
    }
    if (first == self->questions.count || self->asked_in_sicp[reply->monitor] ||
        reply->monitor == OTSC_BROADCAST ||
        (self->limits.has_named && !self->limits.named[reply->monitor])) {
        (void)note_clue(self, record);
        return;
    }
    sent_probe sent = self->last;
    sent.asked = &self->questions.items[first];
    sent.monitor = sent.reply_id = reply->monitor;
    self->asked_in_sicp[reply->monitor] = true;
    suspect(self, &sent, 1, now - self->last.at, now);
}

static bool take_probe_of(search *self, const otsc_frame *reply, int64_t now, sent_probe *sent) {
    const int64_t since = now - PATIENCES_REMEMBERED * self->limits.patience_ns;
    while (pending_take(&self->pending, reply, since, sent)) {
        if (sent->baud == self->last.baud || now - sent->at <= self->limits.patience_ns) {
            return true;
        }
    }
    return false;
}

static void hear_reply(search *self, const otsc_record *record, int64_t now) {
    const otsc_frame *reply = &record->piece.frame;
    const bool is_report = record->op != OTSC_STATUS && reply->code != OTSC_STATUS_CODE;
    sent_probe sent;
    const bool was_asked = take_probe_of(self, reply, now, &sent);
    const int64_t wait_ns =
        self->talk.display != NULL ? interview_hear(&self->talk, reply, is_report, now) : 0;
    if (wait_ns > 0) {
        self->next_at = now + wait_ns;
    }
    if (self->replying[reply->monitor] || (was_asked && self->answering[sent.monitor])) {
        return;
    }
    if (!was_asked && reply->framing != self->last.asked->frame.framing) {
        doubt_the_framing(self, record, now);
    } else if (!was_asked) {
        doubt_the_id(self, reply->monitor, now);
    } else if (sent.baud == self->last.baud) {
        add_display(self, &sent, record, now);
    } else if (self->result.count == 0) {
        doubt_the_rate(self, &sent, now);
    }
}

static void hear_damaged_reply(search *self, const otsc_frame *reply, int64_t now) {
    sent_probe sent;
    if (!take_probe_of(self, reply, now, &sent) || sent.baud != self->last.baud ||
        self->answering[sent.monitor] || self->damaged[sent.monitor] == RETRIES_FOR_DAMAGE) {
        return;
    }
    self->damaged[sent.monitor]++;
    if (self->result.damaged_for == 0) {
        self->result.damaged_for = sent.monitor;
    }
    suspect(self, &sent, 1, now - sent.at, now);
}

void search_hear(search *self, const otsc_record *record, int64_t now) {
    const otsc_piece *piece = &record->piece;
    if (record->lane != FAR_LANE || self->result.ignores_id) {
        return;
    }
    if (record->type == OTSC_RECORD_FRAME && piece->shape == OTSC_SHAPE_GOOD &&
        piece->frame.kind == OTSC_REPLY) {
        if (self->last.asked != NULL) {
            hear_reply(self, record, now);
        }
        return;
    }
    if (note_clue(self, record) == CLUE_DAMAGED) {
        hear_damaged_reply(self, &piece->frame, now);
    }
}
