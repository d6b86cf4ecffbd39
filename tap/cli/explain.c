// otscope explain: pasted bytes, field by field.
#include <errno.h>
#include <stdlib.h>

#include "cli/files.h"
#include "cli/subcommands.h"
#include "input/pasted.h"
#include "output/destination.h"

enum { PASTE_MAX = 1024 * 1024 };

// False, after a complaint, if standard input is not text of a size that one would paste.
static bool read_paste(writer *text) {
    if (is_terminal(FD_STDIN)) {
        complain("paste the bytes, then press Enter and Ctrl-D");
    }
    if (!write_file_content(text, FD_STDIN, PASTE_MAX)) {
        complain("standard input: %s", strerror(errno));
    } else if (text->length > PASTE_MAX || memchr(text->chars, 0, text->length) != NULL) {
        complain("standard input is binary or above 1 MB; 'otscope read -' decodes such input");
    } else {
        return true;
    }
    return false;
}

static bool take_bytes(const arguments *given, pasted_bytes *pasted) {
    const number_base base = chosen_input(given).base;
    const char *const *words = given->operands;
    size_t count = given->operand_count;
    writer text = writer_to(WRITER_TO_MEMORY);
    const char *paste = NULL;
    if (count == 0 || (count == 1 && is_standard_stream(words[0]))) {
        if (!read_paste(&text)) {
            writer_free(&text);
            return false;
        }
        paste = writer_string(&text);
        words = &paste;
        count = 1;
    }
    const bool parsed = pasted_parse(words, count, base, pasted);
    if (!parsed && given->operand_count == 1 &&
        path_about(given->operands[0]).kind != FILE_MISSING) {
        complain("%s is a file: explain takes the bytes themselves, and 'otscope read' takes files",
                 given->operands[0]);
    } else if (!parsed) {
        complain("%s", pasted->error);
    }
    writer_free(&text);
    return parsed;
}

static int run_explain(const arguments *given) {
    presenter_settings settings;
    pasted_bytes pasted;
    if (!chosen_presentation(given, &settings) || !take_bytes(given, &pasted)) {
        return EXIT_TROUBLE;
    }
    settings.show = SHOW_RECORDS;
    settings.detail = DETAIL_PARTS;
    // Frames that are pasted together are often a list, and not all of a conversation.
    settings.ignored = otsc_finding_bit(OTSC_FINDING_OVERLAP) |
                       otsc_finding_bit(OTSC_FINDING_RETRY) | otsc_finding_bit(OTSC_FINDING_ECHO) |
                       otsc_finding_bit(OTSC_FINDING_UNSOLICITED);
    presenter *show = presenter_open(&settings);
    const chunk_sink sink = presenter_sink(show);
    void *link = sink.open(
        sink.context,
        &(link_info){.name = "pasted", .address = "pasted", .traits = {.start = OTSC_START_CLEAN}});
    sink.feed(sink.context, link,
              &(otsc_chunk){.kind = OTSC_CHUNK_BYTES,
                            .stamp = {.time_ns = OTSC_NO_TIME},
                            .bytes = pasted.bytes,
                            .size = pasted.size});
    sink.end(sink.context, link);
    free(pasted.bytes);
    return presenter_close(show);
}

const subcommand EXPLAIN_SUBCOMMAND = {
    .name = "explain",
    .usage = "[BYTES]...",
    .brief = "take pasted bytes apart, field by field",
    .description =
        "Shows each part of a frame beside its bytes, each dialect's reading where they differ, "
        "what is wrong, and the corrected frame. Paste a reply after its command, and it is read "
        "in the light of that command.\n"
        "BYTES may be written as in a manual or a driver: A6 01, A601, 0xA6, \\xA6, $A6, [166,1] "
        "and more. Quote them if they hold anything that the shell acts on. With no BYTES it reads "
        "standard input.",
    .options =
        OPTIONS(&OPTION_DIALECT, &OPTION_BASE, &OPTION_FORMAT, &OPTION_COLOR, &OPTION_FAIL_ON),
    .examples =
        EXAMPLES({"Check a frame from a driver", "A6 01 00 00 00 04 01 18 02 BB"},
                 {"Read a string from a control system as one dialect",
                  "--dialect qx '\\xA6\\x01\\x00\\x00\\x00\\x03\\x01\\xC1\\x64'"},
                 {"Read a reply with its command", "A60100000004010F02AF 2101000005010F647B34"}),
    .max_operands = ANY_NUMBER,
    .run = run_explain,
};
