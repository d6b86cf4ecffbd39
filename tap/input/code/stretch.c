// Cuts a long text where no literal is likely to go on.
#include "input/code/stretch.h"

const char *text_of_bytes(writer *room, const uint8_t *bytes, size_t size) {
    room->length = 0;
    write_chars(room, bytes, size);
    char *end = room->chars + size;
    for (char *at = room->chars; (at = memchr(at, '\0', (size_t)(end - at))) != NULL;) {
        *at = ' ';
    }
    return writer_string(room);
}

// After a line that leaves no list open, or else after a list, near the end.
static size_t place_to_cut(const uint8_t *bytes, size_t size) {
    size_t after_list = size;
    for (size_t at = size; at > size - size / 8; at--) {
        const uint8_t before = bytes[at - 2 - (bytes[at - 2] == '\r')];
        if (bytes[at - 1] == '\n' && before != ',') {
            return at;
        }
        const bool closes = bytes[at - 1] == ';' || bytes[at - 1] == ']' || bytes[at - 1] == '}';
        after_list = closes && after_list == size ? at : after_list;
    }
    return after_list;
}

static uint64_t count_lines(const char *chars) {
    uint64_t count = 0;
    for (const char *at = chars; *at != '\0'; at++) {
        count += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    return count;
}

void read_stretches(source *from, const char *name, writer *room, code_text_fn *visit,
                    void *context) {
    code_text text = {.name = name};
    for (bool is_last = false; !is_last;) {
        is_last = !source_need(from, STRETCH_MAX);
        const size_t size = is_last ? from->size : place_to_cut(from->bytes, STRETCH_MAX);
        if (size == 0) {
            return;
        }
        text.chars = text_of_bytes(room, from->bytes, size);
        source_skip(from, size);
        visit(context, &text);
        text.lines_before += is_last ? 0 : count_lines(text.chars);
    }
}
