// The doctor's lines while it searches, and its diagnosis at the end.
#include "live/doctor/report.h"

#include "base/json.h"
#include "live/doctor/diagnosis.h"
#include "output/wording.h"

enum { LABEL_WIDTH = 14, ADVICE_INDENT = 5 };

static const otsc_topic TOPICS[] = {OTSC_TOPIC_MODEL, OTSC_TOPIC_POWER, OTSC_TOPIC_INPUT};
enum { TOPIC_COUNT = sizeof TOPICS / sizeof TOPICS[0] };

static const char *value_of(phrase *room, const examination *seen, const found_display *display,
                            otsc_topic topic) {
    return topic_is_known(seen->catalog, display->known, topic)
               ? say_state(room, display->known, seen->catalog, topic)
               : NULL;
}

static const char *dialect_words(phrase *room, const examination *seen,
                                 const found_display *display) {
    const otsc_dialect_set dialects = dialects_of(seen, display);
    if (dialects == 0) {
        return "none that otscope knows";
    }
    const bool is_open = (seen->catalog->usual & ~dialects) == 0;
    return is_open ? NULL : say_dialects(room, seen->catalog, dialects);
}

static const char *send_words(char chars[COMMAND_LINE_MAX], const examination *seen,
                              const found_display *display) {
    otsc_text line = otsc_text_over(chars, COMMAND_LINE_MAX);
    return send_line(&line, seen, display) ? chars : NULL;
}

static void json_baud(doctor_report *self) {
    if (self->seen->result->baud != 0) {
        json_number(&self->out, "baud", self->seen->result->baud);
    }
}

// The members after "monitor".
static void json_display(doctor_report *self, const found_display *display) {
    writer *out = &self->out;
    phrase room;
    char line[COMMAND_LINE_MAX];
    json_key(out, "dialects");
    json_dialects(out, self->seen->catalog, dialects_of(self->seen, display));
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        const char *value = value_of(&room, self->seen, display, TOPICS[i]);
        json_key(out, otsc_topic_name(TOPICS[i]));
        if (value != NULL) {
            write_json_string(out, value);
        } else {
            write_string(out, "null");
        }
    }
    json_milliseconds(out, "latency_ms", display->reply_ns);
    json_string(out, "send", send_words(line, self->seen, display));
}

static void end_line(doctor_report *self) {
    write_string(&self->out, self->json ? "}\n" : "\n");
    writer_flush(&self->out);
    self->has_printed = true;
}

void report_answer(doctor_report *self, const found_display *display) {
    const uint32_t baud = self->seen->result->baud;
    if (self->json) {
        json_begin_string(&self->out, "type", "answer");
        json_number(&self->out, "monitor", display->monitor);
        json_baud(self);
    } else {
        use_ink(&self->out, self->style, INK_GOOD);
        write_format(&self->out, "Monitor %u answers", display->monitor);
        if (baud != 0) {
            write_format(&self->out, " at %u baud", (unsigned)baud);
        }
        write_char(&self->out, '.');
        use_ink(&self->out, self->style, INK_PLAIN);
    }
    end_line(self);
}

static void write_label(writer *out, const char *label) {
    write_format(out, "  %-*s", LABEL_WIDTH - 2, label);
}

static void write_row(writer *out, const char *label, const char *value) {
    write_label(out, label);
    write_printable(out, value != NULL ? value : "not known");
    write_char(out, '\n');
}

// Without the last newline.
static void write_display(doctor_report *self, const found_display *display) {
    writer *out = &self->out;
    phrase room;
    char line[COMMAND_LINE_MAX];
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        write_row(out, otsc_topic_name(TOPICS[i]), value_of(&room, self->seen, display, TOPICS[i]));
        if (TOPICS[i] == OTSC_TOPIC_MODEL) {
            write_row(out, "dialect", dialect_words(&room, self->seen, display));
        }
    }
    write_label(out, "reply time");
    write_duration(out, display->reply_ns, 0);
    if (send_words(line, self->seen, display) != NULL) {
        write_string(out, "\n  This works:\n");
        write_spaces(out, ADVICE_INDENT);
        write_printable(out, line);
    }
}

void report_display(doctor_report *self, const found_display *display) {
    if (self->json) {
        json_begin_string(&self->out, "type", "display");
        json_number(&self->out, "monitor", display->monitor);
        json_display(self, display);
    } else {
        phrase room;
        const char *model = value_of(&room, self->seen, display, OTSC_TOPIC_MODEL);
        write_format(&self->out, "Monitor %u %s", display->monitor,
                     model != NULL ? "is model " : "does not tell its model");
        write_printable(&self->out, model != NULL ? model : "");
        write_char(&self->out, '.');
    }
    end_line(self);
}

void report_clue(doctor_report *self, clue which) {
    phrase room;
    otsc_text text = phrase_text(&room);
    clue_text(&text, &self->seen->result->heard, which);
    if (self->json) {
        json_begin_string(&self->out, "type", "clue");
        json_string(&self->out, "text", room.chars);
    } else {
        write_printable(&self->out, room.chars);
    }
    end_line(self);
}

static bool was_stopped(const examination *seen) {
    return !seen->result->is_complete && seen->history->trouble == TROUBLE_NONE;
}

static void json_advice(writer *out, size_t *count, const char *text, const char *command) {
    writer joined = writer_to(WRITER_TO_MEMORY);
    write_format(&joined, "%s%s%s", text, command != NULL ? " " : "",
                 command != NULL ? command : "");
    json_next(out, count);
    write_json_string(out, writer_string(&joined));
    writer_free(&joined);
}

static void json_diagnosis(doctor_report *self, const diagnosis *made) {
    writer *out = &self->out;
    const search_result *result = self->seen->result;
    json_begin_string(out, "type", "diagnosis");
    json_word(out, "cause", made->cause);
    json_string(out, "summary", made->summary);
    json_flag(out, "stopped", was_stopped(self->seen));
    json_baud(self);
    json_key(out, "displays");
    write_char(out, '[');
    for (size_t i = 0, count = 0; i < result->count; i++) {
        json_next(out, &count);
        json_begin(out, "monitor");
        write_number(out, result->displays[i].monitor);
        json_display(self, &result->displays[i]);
        write_char(out, '}');
    }
    write_string(out, "],\"advice\":[");
    size_t count = 0;
    for (size_t i = 0; i < made->count; i++) {
        json_advice(out, &count, made->items[i].text, made->items[i].command);
    }
    for (size_t i = 0; i < result->count; i++) {
        char line[COMMAND_LINE_MAX];
        if (send_words(line, self->seen, &result->displays[i]) != NULL) {
            json_advice(out, &count, "This works:", line);
        }
    }
    write_char(out, ']');
}

static void write_prose(doctor_report *self, const char *text, size_t indent) {
    writer safe = writer_to(WRITER_TO_MEMORY);
    write_printable(&safe, text);
    write_wrapped(&self->out, writer_string(&safe), indent, indent, self->style.width);
    writer_free(&safe);
}

static void write_diagnosis(doctor_report *self, const diagnosis *made) {
    writer *out = &self->out;
    const search_result *result = self->seen->result;
    write_string(out, self->has_printed ? "\n" : "");
    write_string(out, was_stopped(self->seen) ? "Stopped before the search was complete.\n" : "");
    use_ink(out, self->style, INK_BOLD);
    write_prose(self, made->summary, 0);
    use_ink(out, self->style, INK_PLAIN);
    for (size_t i = 0; i < result->count; i++) {
        write_format(out, "\n\nMonitor %u\n", result->displays[i].monitor);
        write_display(self, &result->displays[i]);
    }
    if (made->count > 0) {
        write_string(out, result->count > 0 ? "\n\nNotes:" : "\n\nWhat to try, most likely first:");
    }
    for (size_t i = 0; i < made->count; i++) {
        write_format(out, "\n%3u. ", (unsigned)i + 1);
        write_prose(self, made->items[i].text, ADVICE_INDENT);
        if (made->items[i].command != NULL) {
            write_char(out, '\n');
            write_spaces(out, ADVICE_INDENT + 2);
            write_printable(out, made->items[i].command);
        }
    }
}

void report_diagnosis(doctor_report *self) {
    diagnosis made = diagnose(self->seen);
    (self->json ? json_diagnosis : write_diagnosis)(self, &made);
    end_line(self);
    diagnosis_free(&made);
}
