// Turns typed words into a command, in each dialect, and says why where it cannot.
#include "core/table/compose.h"

#include "core/table/typed_value.h"

#include <string.h>

enum { WORD_MAX = 160, REASON_MAX = 640, LINE_WIDTH = 76 };

typedef struct {
    const otsc_command *command;
    uint16_t values[OTSC_FIELDS_MAX];
    bool given[OTSC_FIELDS_MAX];
    otsc_frame *frame;
    otsc_text *why;
} draft;

// A long word is cut, so that there is room for what is valid.
static void quote(otsc_text *text, const char *word) {
    enum { QUOTED_MAX = 24 };
    const size_t length = strlen(word);
    otsc_text_char(text, '\'');
    otsc_text_escaped(text, (const uint8_t *)word, length < QUOTED_MAX ? length : QUOTED_MAX);
    otsc_text_add(text, length > QUOTED_MAX ? "...'" : "'");
}

static void syntax_text(otsc_text *text, const otsc_command *command) {
    otsc_text_format(text, "%s %s", otsc_op_name(command->op), command->name);
    for (size_t i = 0; i < command->request->field_count; i++) {
        const otsc_field *field = &command->request->fields[i];
        if (!otsc_field_is_reserved(field)) {
            otsc_text_format(text, field->omission == OTSC_REQUIRED ? " <%s>" : " [%s]",
                             field->key);
        }
    }
}

static bool refuse_word(draft *self, const char *word, const char *complaint) {
    quote(self->why, word);
    otsc_text_format(self->why, " %s; the form is: ", complaint);
    syntax_text(self->why, self->command);
    return false;
}

static bool take_value(draft *self, const otsc_field *field, const char *word) {
    const size_t index = (size_t)(field - self->command->request->fields);
    if (self->given[index]) {
        return refuse_word(self, field->key, "is given twice");
    }
    self->given[index] = true;
    const bool is_valid = field->kind == OTSC_FIELD_TEXT
                              ? otsc_parse_text(self->command->request, field, word, self->frame)
                              : otsc_parse_value(field, word, &self->values[index]);
    if (!is_valid) {
        quote(self->why, word);
        otsc_text_format(self->why, " is not a valid %s; valid: ", field->label);
        otsc_field_usage(self->why, field);
        return false;
    }
    return true;
}

// The number of fields if none is open.
static size_t next_open_field(const draft *self) {
    const otsc_layout *layout = self->command->request;
    size_t i = 0;
    while (i < layout->field_count &&
           (self->given[i] || otsc_field_is_reserved(&layout->fields[i]))) {
        i++;
    }
    return i;
}

// "06:30", "2026-12-21" and "4x3" each fill several fields.
static size_t own_part(const otsc_field *field, const char *word) {
    if (field->digits > 0) {
        return strcspn(word, word[0] == '-' ? ":" : ":-");
    }
    return field->kind == OTSC_FIELD_COLUMNS && word[0] != '0' ? strcspn(word, "x") : strlen(word);
}

static bool take_in_order(draft *self, const char *word) {
    for (const char *at = word;; at++) {
        const size_t open = next_open_field(self);
        if (open == self->command->request->field_count) {
            return refuse_word(self, word, "is one value too many");
        }
        const otsc_field *field = &self->command->request->fields[open];
        char part[WORD_MAX];
        otsc_text text = otsc_text_over(part, sizeof part);
        const size_t length = own_part(field, at);
        otsc_text_append(&text, at, length);
        if (!take_value(self, field, part)) {
            return false;
        }
        at += length;
        if (*at == '\0') {
            return true;
        }
    }
}

static bool take_word(draft *self, const char *word) {
    if (strlen(word) >= WORD_MAX) {
        return refuse_word(self, word, "is too long");
    }
    const char *equals = strchr(word, '=');
    if (equals == NULL) {
        return take_in_order(self, word);
    }
    char key[WORD_MAX];
    otsc_text text = otsc_text_over(key, sizeof key);
    otsc_text_append(&text, word, (size_t)(equals - word));
    const otsc_field *field = otsc_layout_find(self->command->request, key);
    if (field == NULL || otsc_field_is_reserved(field)) {
        return refuse_word(self, key, "is not a field of this command");
    }
    return take_value(self, field, equals + 1);
}

static bool fill_omitted(draft *self) {
    const otsc_layout *layout = self->command->request;
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        if (self->given[i]) {
            continue;
        }
        if (field->omission == OTSC_REQUIRED && !otsc_field_is_reserved(field)) {
            syntax_text(self->why, self->command);
            otsc_text_format(self->why, " lacks its %s: ", field->key);
            otsc_field_usage(self->why, field);
            return false;
        }
        const bool repeats = field->omission == OTSC_PREVIOUS_IF_OMITTED && i > 0;
        self->values[i] =
            repeats ? otsc_value_like(field - 1, self->values[i - 1], field) : field->usual;
    }
    return true;
}

static bool write_values(const draft *self, otsc_frame *frame) {
    const otsc_layout *layout = self->command->request;
    for (size_t i = 0; i < layout->field_count; i++) {
        otsc_field_put(&layout->fields[i], frame, self->values[i]);
    }
    for (size_t i = 0; i < layout->field_count; i++) {
        if (otsc_field_get(&layout->fields[i], frame) != self->values[i]) {
            otsc_text_format(self->why, "%s shares its byte: give numbers for both, or for neither",
                             layout->fields[i].key);
            return false;
        }
    }
    // A wall may be set up in any order, so a position outside it gets only a caution.
    if (!otsc_fits(otsc_layout_fit(layout, frame, NULL)) && layout->rule.kind != OTSC_RULE_WALL) {
        otsc_rule_text(self->why, layout, frame);
        return false;
    }
    return true;
}

static otsc_compose_result compose_row(const otsc_command *command, const char *const *words,
                                       size_t count, otsc_frame *frame, otsc_text *why) {
    draft self = {.command = command, .frame = frame, .why = why};
    for (size_t i = 0; i < count; i++) {
        if (!take_word(&self, words[i])) {
            return OTSC_COMPOSE_BAD_VALUE;
        }
    }
    if (!fill_omitted(&self)) {
        return OTSC_COMPOSE_MISSING_VALUE;
    }
    if (!write_values(&self, frame)) {
        return OTSC_COMPOSE_BAD_VALUE;
    }
    otsc_trim_optional(command->request, self.given, frame);
    return OTSC_COMPOSED;
}

static otsc_dialect_set having(const otsc_catalog *catalog, otsc_op op, const char *name) {
    otsc_dialect_set set = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_dialect_find(catalog->dialects[d], op, name) != NULL) {
            set |= otsc_set_of(d);
        }
    }
    return set;
}

static void list_names(otsc_text *why, const otsc_catalog *catalog, otsc_dialect_set dialects,
                       otsc_op op) {
    size_t line_start = 0;
    bool first = true;
    for (size_t d = 0; d < catalog->count; d++) {
        const otsc_dialect *dialect = catalog->dialects[d];
        for (size_t i = 0; otsc_set_has(dialects, d) && i < dialect->command_count; i++) {
            const char *name = dialect->commands[i].name;
            if (dialect->commands[i].op != op ||
                otsc_set_first(having(catalog, op, name) & dialects) != d) {
                continue;
            }
            if (first || why->length - line_start + strlen(name) > LINE_WIDTH) {
                otsc_text_add(why, "\n ");
                line_start = why->length;
            }
            otsc_text_format(why, " %s", name);
            first = false;
        }
    }
}

static void explain_unknown_name(otsc_text *why, const otsc_catalog *catalog,
                                 otsc_dialect_set dialects, otsc_op op, const char *name) {
    const otsc_dialect_set others = otsc_set_prefer(having(catalog, op, name), catalog->all);
    otsc_text_format(why, "there is no %s ", otsc_op_name(op));
    quote(why, name);
    if (others != 0) {
        otsc_text_add(why, " in ");
        otsc_text_dialects(why, catalog, dialects, "or");
        otsc_text_add(why, ", only in ");
        otsc_text_dialects(why, catalog, others, "and");
    }
    otsc_text_format(why, "; the names that go with %s are:", otsc_op_name(op));
    list_names(why, catalog, dialects, op);
}

// What the words come to in one dialect: the bytes as text, or the reason.
typedef struct {
    otsc_compose_result result;
    otsc_composition made;
    char words[REASON_MAX];
} outcome;

static void list_outcomes(otsc_text *why, const otsc_catalog *catalog, otsc_dialect_set dialects,
                          const outcome *outcomes) {
    for (otsc_dialect_set rest = dialects; rest != 0;) {
        const char *words = outcomes[otsc_set_first(rest)].words;
        otsc_dialect_set alike = 0;
        for (size_t d = 0; d < catalog->count; d++) {
            if (otsc_set_has(rest, d) && strcmp(outcomes[d].words, words) == 0) {
                alike |= otsc_set_of(d);
            }
        }
        if (alike != dialects) {
            otsc_text_add(why, why->length > 0 ? "\n  " : "that fits no dialect:\n  ");
            otsc_text_dialects(why, catalog, alike, "and");
            otsc_text_add(why, ": ");
        }
        otsc_text_add(why, words);
        rest ^= alike;
    }
}

static otsc_compose_result reconcile(const otsc_catalog *catalog, otsc_dialect_set dialects,
                                     const outcome *outcomes, otsc_composition *out,
                                     otsc_text *why) {
    otsc_composition agreed = {0};
    bool differ = false;
    bool incomplete = false;
    for (size_t d = 0; d < catalog->count; d++) {
        if (otsc_set_has(dialects, d) && outcomes[d].result == OTSC_COMPOSED) {
            agreed = agreed.dialects == 0 ? outcomes[d].made : agreed;
            agreed.dialects |= otsc_set_of(d);
            differ |= !otsc_frame_equal(&agreed.frame, &outcomes[d].made.frame);
        }
        incomplete |= otsc_set_has(dialects, d) && outcomes[d].result == OTSC_COMPOSE_MISSING_VALUE;
    }
    if (agreed.dialects == 0) {
        list_outcomes(why, catalog, dialects, outcomes);
        return incomplete ? OTSC_COMPOSE_MISSING_VALUE : OTSC_COMPOSE_BAD_VALUE;
    }
    if (differ || incomplete) {
        otsc_text_add(why, "the dialects want different bytes for this; name one with --dialect:");
        list_outcomes(why, catalog, dialects, outcomes);
        return OTSC_COMPOSE_NEEDS_DIALECT;
    }
    *out = agreed;
    return OTSC_COMPOSED;
}

otsc_compose_result otsc_compose(const otsc_catalog *catalog, otsc_dialect_set dialects,
                                 uint8_t monitor, const char *const *words, size_t count,
                                 otsc_composition *out, otsc_text *why) {
    const otsc_dialect_set allowed = dialects != 0 ? dialects : catalog->usual;
    const otsc_op op = count > 0 && otsc_same_name(words[0], "get") ? OTSC_GET : OTSC_SET;
    if (count < 2 || !otsc_same_name(words[0], otsc_op_name(op))) {
        otsc_text_add(why, "a command is 'get NAME' or 'set NAME VALUE...', as in: set power on");
        return OTSC_COMPOSE_UNKNOWN_NAME;
    }
    const otsc_dialect_set knowing = having(catalog, op, words[1]) & allowed;
    if (knowing == 0) {
        explain_unknown_name(why, catalog, allowed, op, words[1]);
        return OTSC_COMPOSE_UNKNOWN_NAME;
    }
    outcome outcomes[OTSC_DIALECTS_MAX];
    for (size_t d = 0; d < catalog->count; d++) {
        if (!otsc_set_has(knowing, d)) {
            continue;
        }
        const otsc_command *command = otsc_dialect_find(catalog->dialects[d], op, words[1]);
        outcome *own = &outcomes[d];
        otsc_text text = otsc_text_over(own->words, sizeof own->words);
        own->made =
            (otsc_composition){.frame = otsc_encode_command(command, monitor), .command = command};
        own->result = compose_row(command, words + 2, count - 2, &own->made.frame, &text);
        if (own->result == OTSC_COMPOSED) {
            otsc_text_frame(&text, &own->made.frame);
        }
    }
    return reconcile(catalog, knowing, outcomes, out, why);
}
