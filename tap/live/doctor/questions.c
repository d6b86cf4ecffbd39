// Picks the doctor's Gets from the dialect tables.
#include "live/doctor/questions.h"

#include "core/table/encoder.h"
#include "core/table/risk.h"

static const otsc_topic BASIC_TOPICS[] = {OTSC_TOPIC_POWER, OTSC_TOPIC_INPUT, OTSC_TOPIC_MODEL};

static void add(question_list *self, size_t dialect, const otsc_command *row) {
    question made = {.row = row, .dialect = dialect, .frame = otsc_encode_command(row, 1)};
    if (row->op != OTSC_GET || self->count == QUESTIONS_MAX ||
        !otsc_is_harmless(self->catalog, self->catalog->all | self->catalog->sicp, &made.frame)) {
        return;
    }
    for (size_t i = 0; i < self->count; i++) {
        if (otsc_frame_equal(&self->items[i].frame, &made.frame)) {
            return;
        }
    }
    for (size_t d = 0; d < self->catalog->count; d++) {
        const otsc_reading reading = otsc_decode(self->catalog, d, &made.frame, NULL);
        if (otsc_fits(reading.fit)) {
            made.knowing |= otsc_set_of(d);
            made.meaning |= reading.command->topic == row->topic ? otsc_set_of(d) : 0;
        }
    }
    self->items[self->count++] = made;
}

// OTSC_TOPIC_COUNT stands for any topic or none.
static void add_rows(question_list *self, size_t dialect, otsc_topic topic) {
    const otsc_dialect *table = self->catalog->dialects[dialect];
    for (size_t i = 0; i < table->command_count; i++) {
        if (topic == OTSC_TOPIC_COUNT || table->commands[i].topic == topic) {
            add(self, dialect, &table->commands[i]);
        }
    }
}

static void add_basics(question_list *self, otsc_dialect_set dialects) {
    for (size_t d = 0; d < self->catalog->count; d++) {
        for (size_t i = 0; i < sizeof BASIC_TOPICS / sizeof BASIC_TOPICS[0]; i++) {
            if (otsc_set_has(dialects, d)) {
                add_rows(self, d, BASIC_TOPICS[i]);
            }
        }
    }
}

void questions_gather(question_list *self, const otsc_catalog *catalog, otsc_dialect_set dialects) {
    self->catalog = catalog;
    self->count = 0;
    add_basics(self, dialects & catalog->all);
    self->sicp_start = self->count;
    add_basics(self, dialects & catalog->sicp);
    self->basic_count = self->count;
    dialects &= catalog->all;
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(dialects, d)) {
            add_rows(self, d, OTSC_TOPIC_COUNT);
        }
    }
}

size_t first_question_in(const question_list *self, otsc_framing framing) {
    size_t index = 0;
    while (index < self->count && self->items[index].frame.framing != framing) {
        index++;
    }
    return index;
}

otsc_frame question_frame(const question *asked, uint8_t monitor) {
    otsc_frame frame = asked->frame;
    frame.monitor = monitor;
    return frame;
}

bool question_is_answered_by(const question *asked, const otsc_frame *reply) {
    // A display may refuse, in its own framing, what it cannot read.
    return reply->framing == asked->frame.framing &&
           (reply->code == asked->frame.code || reply->code == OTSC_STATUS_CODE);
}

// A display of an unknown family may be like any dialect.
static otsc_dialect_set possible_dialects(const otsc_catalog *catalog, const otsc_display *known) {
    if (known != NULL && (otsc_display_dialects(known, catalog) & catalog->sicp) != 0) {
        return catalog->sicp;
    }
    return otsc_set_prefer(catalog->all, known != NULL ? otsc_display_dialects(known, catalog) : 0);
}

bool topic_is_known(const otsc_catalog *catalog, const otsc_display *known, otsc_topic topic) {
    return known != NULL && (known->state[topic].dialects & possible_dialects(catalog, known)) != 0;
}

bool question_fills_a_gap(const question_list *self, const question *asked,
                          const otsc_display *known) {
    // A further family tells its model only if it is asked in its own way.
    const bool may_be_further = asked->row->topic == OTSC_TOPIC_MODEL &&
                                topic_is_known(self->catalog, known, OTSC_TOPIC_INPUT);
    const otsc_dialect_set further =
        may_be_further ? otsc_display_could_be(known, self->catalog) & ~self->catalog->usual : 0;
    return asked < self->items + self->basic_count &&
           (asked->meaning & (possible_dialects(self->catalog, known) | further)) != 0 &&
           !topic_is_known(self->catalog, known, asked->row->topic);
}

bool question_tells_dialects_apart(const question_list *self, const question *asked,
                                   const otsc_display *known) {
    const otsc_dialect_set possible = possible_dialects(self->catalog, known);
    if ((asked->knowing & possible & self->catalog->all) == 0) {
        return false;
    }
    const size_t first = otsc_set_first(asked->knowing & possible);
    const otsc_command *row = otsc_decode(self->catalog, first, &asked->frame, NULL).command;
    const otsc_frame report = otsc_encode_report(row, asked->frame.monitor);
    for (size_t d = 0; d < self->catalog->count; d++) {
        if (otsc_set_has(possible, d) &&
            !otsc_fits(otsc_decode(self->catalog, d, &report, &asked->frame).fit)) {
            return true;
        }
    }
    return false;
}

bool is_switched_off(const otsc_catalog *catalog, const otsc_display *known) {
    char value[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(value, sizeof value);
    return topic_is_known(catalog, known, OTSC_TOPIC_POWER) &&
           otsc_display_state_text(&text, known, catalog, OTSC_TOPIC_POWER) &&
           otsc_same_name(value, "off");
}
