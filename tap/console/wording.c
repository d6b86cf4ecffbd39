// The texts of the printed output, in forms that a pen can take.
#include "console/wording.h"

#include <stdio.h>

short_words words_written(writer *out) {
    short_words words;
    snprintf(words.chars, sizeof words.chars, "%s", writer_string(out));
    writer_free(out);
    return words;
}

short_words word_number(uint64_t number) {
    writer out = writer_to(WRITER_TO_MEMORY);
    write_grouped(&out, number);
    return words_written(&out);
}

short_words word_count(uint64_t count, const char *noun) {
    writer out = writer_to(WRITER_TO_MEMORY);
    write_count(&out, count, noun, noun);
    write_string(&out, count == 1 ? "" : "s");
    return words_written(&out);
}

short_words word_duration(int64_t ns) {
    writer out = writer_to(WRITER_TO_MEMORY);
    write_duration(&out, ns, 0);
    return words_written(&out);
}

short_words word_time(int64_t time_ns, bool with_date) {
    writer out = writer_to(WRITER_TO_MEMORY);
    write_time(&out, time_ns, with_date);
    return words_written(&out);
}

const char *say_bytes(phrase *room, const uint8_t *bytes, size_t size) {
    otsc_text text = phrase_text(room);
    otsc_text_bytes(&text, bytes, size);
    return room->chars;
}

const char *say_entry(phrase *room, const history_entry *entry) {
    return entry->tag.is_notice ? entry->notice : say_summary(room, &entry->record);
}

ink direction_ink(otsc_direction direction) {
    static const ink INKS[] = {INK_PLAIN, INK_COMMAND, INK_REPLY};
    return INKS[direction];
}

ink entry_ink(const history_entry *entry) {
    if (entry->tag.severity >= OTSC_WARNING) {
        return severity_ink(entry->tag.severity);
    }
    return entry->record.type == OTSC_RECORD_FRAME ? direction_ink(entry->record.direction)
                                                   : INK_PLAIN;
}

void pen_severity(pen *line, otsc_severity severity) {
    if (severity == OTSC_ERROR) {
        pen_glyph(line, INK_ERROR, GLYPH_CROSS);
    } else {
        pen_text(line, severity_ink(severity), severity == OTSC_WARNING ? "!" : "i");
    }
    pen_skip(line, 1);
}
