// Tells a file's format by its content, and starts the reader for it.
#include "input/detect.h"

#include <string.h>

#include "input/input.h"
#include "input/raw.h"

reader *detect_reader(capture *into, source **from) {
    if (source_starts_with(*from, "\x1F\x8B\x08", 3)) {
        *from = source_gunzip(*from);
    }
    if (!source_need(*from, 1)) {
        intake_report(into->in, INPUT_ERROR, 0, "it is empty");
        return NULL;
    }
    if (source_starts_with(*from, "\n\r\r\n", 4)) {
        intake_note_format(into->in, "pcapng");
        return pcapng_reader(into, *from);
    }
    intake_note_format(into->in, "pcap");
    return pcap_reader(into, *from);
}

const char *input_format_name(size_t index) {
    static const char *const names[] = {"auto", "pcap", "pcapng"};
    return index < sizeof names / sizeof *names ? names[index] : NULL;
}
