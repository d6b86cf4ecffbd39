// One record or notice in detail: what it is, what goes with it, and what is wrong with it.
#include "console/view/views.h"

#include <inttypes.h>
#include <stdio.h>

static short_words word_title(const history_entry *entry) {
    const otsc_record *record = &entry->record;
    short_words words = {"Notice"};
    if (entry->tag.is_notice) {
        return words;
    }
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    otsc_text_add(&text, "Record ");
    otsc_text_number(&text, (int64_t)record->n);
    const bool is_command = record->direction == OTSC_COMMAND;
    if (record->type != OTSC_RECORD_FRAME) {
        otsc_text_format(&text, ": %s",
                         record->type == OTSC_RECORD_EVENT ? otsc_event_name(record->event)
                                                           : otsc_record_type_name(record->type));
        if (record->type == OTSC_RECORD_JUNK && record->direction != OTSC_NO_DIRECTION) {
            otsc_text_format(&text, " from the %s", is_command ? "controller" : "display");
        }
    } else if (record->direction != OTSC_NO_DIRECTION) {
        otsc_text_format(&text, ": %s", otsc_direction_name(record->direction));
        if (entry->tag.has_monitor && is_command && entry->tag.monitor == OTSC_BROADCAST) {
            otsc_text_add(&text, " to all monitors");
        } else if (entry->tag.has_monitor) {
            otsc_text_format(&text, " %s monitor %u", is_command ? "to" : "from",
                             (unsigned)entry->tag.monitor);
        }
    }
    return words;
}

static short_words word_pairing(const char *verb, uint64_t n, int64_t latency_ns) {
    short_words words;
    otsc_text text = otsc_text_over(words.chars, sizeof words.chars);
    otsc_text_format(&text, "%s #", verb);
    otsc_text_number(&text, (int64_t)n);
    if (latency_ns != OTSC_NO_TIME) {
        otsc_text_format(&text, " after %s", word_duration(latency_ns).chars);
    }
    return words;
}

// Empty where there is no other half of an exchange.
static short_words word_exchange(scene *self, uint64_t id, const otsc_record *record) {
    if (record->is_answer) {
        return word_pairing("answers", record->request.n, record->latency_ns);
    }
    if (record->type == OTSC_RECORD_EVENT && record->request.n != 0) {
        return word_pairing("refers to", record->request.n, OTSC_NO_TIME);
    }
    uint64_t outcome_id = 0;
    if (record->direction != OTSC_COMMAND ||
        !history_find_outcome(self->entries, id, &outcome_id)) {
        return (short_words){""};
    }
    history_entry outcome;
    history_get(self->entries, outcome_id, &outcome);
    if (outcome.record.is_answer) {
        return word_pairing("answered by", outcome.record.n, outcome.record.latency_ns);
    }
    return word_pairing("not answered: see", outcome.record.n, OTSC_NO_TIME);
}

static void draw_findings(const otsc_record *record, pane *area) {
    const finding_list findings = list_findings(record->findings);
    phrase room;
    for (size_t i = 0; i < findings.count; i++) {
        const otsc_finding_info *about = otsc_finding_about(findings.items[i]);
        pen line = pane_line(area);
        pen_severity(&line, about->severity);
        pen label = line;
        phrase words;
        otsc_text text = phrase_text(&words);
        otsc_text_format(&text, "%s: %s", about->id, say_finding(&room, record, findings.items[i]));
        pane_wrap(area, line, INK_PLAIN, words.chars);
        if (text_columns(about->id) < pen_room(&label)) {
            pen_format(&label, severity_ink(about->severity), "%s:", about->id);
        }
    }
}

// Empty unless the bytes could be a message in another protocol, or a frame typed as text.
static const char *say_as_text(phrase *room, const otsc_piece *piece) {
    otsc_text text = phrase_text(room);
    size_t printable = 0;
    for (size_t i = 0; i < piece->size; i++) {
        printable += otsc_is_printable(piece->bytes[i]);
    }
    if (!otsc_shape_is_in_place(piece->shape) && 2 * printable > piece->size) {
        otsc_text_escaped(&text, piece->bytes, piece->size);
    }
    return room->chars;
}

static void draw_body_briefly(const history_entry *entry, pane *area) {
    const otsc_record *record = &entry->record;
    phrase room;
    if (record->piece.size == 0) {
        pane_wrap(area, pane_line(area), INK_PLAIN, say_entry(&room, entry));
    } else {
        pen line = pane_line(area);
        pen_text(&line, INK_BOLD, say_bytes(&room, entry->bytes, record->piece.size));
    }
    draw_findings(record, area);
    if (record->type == OTSC_RECORD_FRAME && !entry->tag.is_notice) {
        view_fields_briefly(record, area);
    } else {
        view_fact(area, "As text", INK_PLAIN, say_as_text(&room, &record->piece));
    }
}

void view_entry_briefly(scene *self, uint64_t id, pane *area) {
    history_entry entry;
    history_get(self->entries, id, &entry);
    pen rule = pane_line(area);
    draw_body_briefly(&entry, area);

    view_rule_title(&rule, word_title(&entry).chars);
    static const char MORE[] = " Enter: more";
    if (area->lines > area->height && pen_room(&rule) >= (int)sizeof MORE) {
        pen_text_last(&rule, INK_KEY, MORE);
    }
    const short_words exchange = word_exchange(self, id, &entry.record);
    if (exchange.chars[0] != '\0' && text_columns(exchange.chars) + 4 <= pen_room(&rule)) {
        pen_glyph(&rule, INK_FAINT, GLYPH_RULE);
        pen_format(&rule, INK_PLAIN, " %s ", exchange.chars);
    }
    pen_rule(&rule);
}

static void draw_circumstances(const history_entry *entry, pane *area) {
    const otsc_record *record = &entry->record;
    const otsc_stamp stamp = record->piece.stamp;
    if (stamp.time_ns != OTSC_NO_TIME) {
        view_fact(area, "Time", INK_PLAIN, word_time(stamp.time_ns, true).chars);
    }
    char place[LINK_NAME_MAX + 48];
    snprintf(place, sizeof place, "%s, packet or line %" PRIu64, entry->link, stamp.packet);
    view_fact(area, "Link", INK_PLAIN, stamp.packet != 0 ? place : entry->link);
    const otsc_dialect *dialect = entry->tag.is_notice ? NULL : otsc_record_dialect(record);
    view_fact(area, "Dialect", INK_PLAIN, dialect != NULL ? dialect->name : "");
}

static void draw_bytes(const history_entry *entry, pane *area) {
    const otsc_record *record = &entry->record;
    phrase room;
    view_fact(area, "Bytes", INK_BOLD, say_bytes(&room, entry->bytes, record->piece.size));
    view_fact(area, "As text", INK_PLAIN, say_as_text(&room, &record->piece));
    uint8_t mend[OTSC_FRAME_MAX];
    view_fact(area, "Corrected", INK_GOOD, say_bytes(&room, mend, fix_bytes(record, mend)));
}

void view_entry_fully(scene *self, uint64_t id, pane *area) {
    history_entry entry;
    history_get(self->entries, id, &entry);
    const otsc_record *record = &entry.record;
    view_heading(area, word_title(&entry).chars);
    phrase room;
    pane_wrap(area, pane_line(area), entry_ink(&entry), say_entry(&room, &entry));
    draw_findings(record, area);
    pane_line(area);
    view_fact(area, "Exchange", INK_PLAIN, word_exchange(self, id, record).chars);
    if (!record->is_answer && record->type != OTSC_RECORD_EVENT && record->request.n != 0) {
        view_fact(area, "Follows", INK_PLAIN,
                  word_pairing("command", record->request.n, OTSC_NO_TIME).chars);
    }
    draw_circumstances(&entry, area);
    if (record->piece.size > 0) {
        draw_bytes(&entry, area);
    }
    if (record->type == OTSC_RECORD_FRAME && !entry.tag.is_notice) {
        view_fields_fully(record, area);
    }
}
