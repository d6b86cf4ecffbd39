// Tells a file's format by its content, and starts the reader for it. On a pipe it waits for no
// more bytes than it needs.
#include "input/detect.h"

#include <string.h>

#include "input/capture/vendor_files.h"
#include "input/code/excerpts.h"
#include "input/raw.h"
#include "input/text/lines.h"
#include "input/text/log.h"
#include "input/text/signs.h"
#include "input/unreadable.h"
#include "stream/bytes.h"

enum {
    TEXT_SAMPLE = 4096,
    RAW_SEARCH_MAX = 1024 * 1024, // for a good frame
    MAGIC_SIZE = 4,
};

#define MAGIC(text) text, sizeof(text) - 1

static const char *const pcap_magics[] = {"\xD4\xC3\xB2\xA1", "\xA1\xB2\xC3\xD4",
                                          "\x4D\x3C\xB2\xA1", "\xA1\xB2\x3C\x4D",
                                          "\x34\xCD\xB2\xA1", "\xA1\xB2\xCD\x34"};

static bool is_pcap(source *from) {
    for (size_t i = 0; i < sizeof pcap_magics / sizeof *pcap_magics; i++) {
        if (source_starts_with(from, pcap_magics[i], MAGIC_SIZE)) {
            return true;
        }
    }
    return false;
}

// Blank lines can spell the block's type, so its size has to be a small number too.
static bool is_pcapng(source *from) {
    return source_starts_with(from, MAGIC("\n\r\r\n")) &&
           (!source_need(from, 8) || from->bytes[4] == 0 || from->bytes[7] == 0);
}

static bool is_control(uint8_t byte) {
    return byte < ' ' && (byte < '\t' || byte > '\r') && byte != 0x1A && byte != 0x1B;
}

// Goes by the first line at least. A crash may leave zeros at the end of a log.
static bool is_text(source *from) {
    for (size_t at = 0; at < TEXT_SAMPLE && source_need(from, at + 1); at++) {
        const uint8_t byte = from->bytes[at];
        if (is_control(byte) || (at > 0 && (byte == '\n' || byte == '\r'))) {
            break;
        }
    }
    const size_t size = smaller(from->size, TEXT_SAMPLE);
    size_t controls = 0;
    size_t end = size;
    while (end > OTSC_FRAME_MIN && from->bytes[end - 1] == 0) {
        end--;
    }
    for (size_t at = 0; at < end; at++) {
        controls += is_control(from->bytes[at]);
    }
    return controls == 0 || (controls <= end / 16 && !otsc_holds_frame(from->bytes, size));
}

static bool has_frame_at_hand(const source *from) {
    return otsc_holds_frame(from->bytes, smaller(from->size, TEXT_SAMPLE));
}

static bool is_raw(source *from) {
    size_t searched = 0;
    do {
        const size_t start = searched - smaller(searched, OTSC_FRAME_MAX);
        searched = smaller(from->size, RAW_SEARCH_MAX);
        if (otsc_holds_frame(from->bytes + start, searched - start)) {
            return true;
        }
    } while (searched < RAW_SEARCH_MAX && source_more(from));
    return starts_like_frame(from->bytes, from->size) ||
           (from->size <= OTSC_HEURISTIC_MISTAKE_BYTES &&
            otsc_strongest_sign(from->bytes, from->size) == OTSC_SIGN_MISTAKE);
}

static const struct {
    const char *name;
    reader *(*start)(capture *into, source *from);
} captures[] = {
    {"pcap", pcap_reader},         {"pcapng", pcapng_reader},     {"old-pcap", old_pcap_reader},
    {"commview", commview_reader}, {"observer", observer_reader},
};

static reader *start_reader(capture *into, source **from, const char *format) {
    const bool is_putty = strcmp(format, "putty") == 0;
    for (size_t i = 0; i < sizeof captures / sizeof *captures; i++) {
        if (strcmp(format, captures[i].name) == 0) {
            context_note_format(into->in, format);
            return captures[i].start(into, *from);
        }
    }
    if (is_putty || strcmp(format, "raw") == 0) {
        context_note_format(into->in, format);
        return raw_reader(*from, is_putty ? RAW_PUTTY_TITLES : RAW_UNMARKED);
    }
    if (strcmp(format, "tio") == 0 && !is_text(*from) && is_raw(*from)) {
        context_note_format(into->in, format);
        return raw_reader(*from, raw_tio_stamp_size(*from) > 0 ? RAW_TIO_STAMPS : RAW_UNMARKED);
    }
    *from = source_from_utf16(*from);
    return log_reader(*from, format, 0);
}

static reader *start_text_or_raw(capture *into, source **from) {
    const bool titled = raw_pass_putty_title(*from);
    source_need(*from, OTSC_FRAME_MIN);
    if (!has_frame_at_hand(*from)) {
        const source *narrow = *from;
        *from = source_from_utf16(*from);
        if (*from != narrow || is_text(*from)) {
            return text_reader(*from, titled);
        }
    }
    if (titled || is_raw(*from)) {
        const char *untitled = raw_tio_stamp_size(*from) > 0 ? "tio" : "raw";
        return start_reader(into, from, titled ? "putty" : untitled);
    }
    if (!(*from)->broken) {
        context_report(into->in, INPUT_ERROR, 0,
                       "unknown format: it is not a capture or text, and its first %zu bytes hold "
                       "no frame; --input raw shows them all the same",
                       smaller((*from)->size, RAW_SEARCH_MAX));
    }
    return NULL;
}

source *detect_packing(source *from) {
    return source_starts_with(from, MAGIC("\x1F\x8B\x08")) ? source_gunzip(from) : from;
}

const char *detect_capture(source *from) {
    if (is_pcap(from)) {
        return is_old_pcap(from) ? "old-pcap" : "pcap";
    }
    if (is_pcapng(from)) {
        return "pcapng";
    }
    if (is_observer(from)) {
        return "observer";
    }
    return is_commview(from) ? "commview" : NULL;
}

reader *detect_reader(capture *into, source **from) {
    const char *format = into->in->options.format;
    *from = detect_packing(*from);
    if (!source_need(*from, 1)) {
        if (!(*from)->broken) {
            context_report(into->in, INPUT_ERROR, 0, "the file is empty");
        }
        return NULL;
    }
    if (format != NULL && strcmp(format, "auto") != 0) {
        return start_reader(into, from, format);
    }
    format = detect_capture(*from);
    if (format != NULL) {
        return start_reader(into, from, format);
    }
    return refuse_unreadable(*from) ? NULL : start_text_or_raw(into, from);
}

const char *input_format_name(size_t index) {
    static const char *const names[] = {"auto",     "pcap",     "pcapng", "old-pcap",
                                        "commview", "observer", "raw",    "putty"};
    const size_t count = sizeof names / sizeof *names;
    return index < count ? names[index] : log_format_name(index - count);
}
