// otscope explain: pasted bytes, field by field.
#include "cli/explain.h"

#include <errno.h>
#include <stdlib.h>

#include "cli/files.h"
#include "cli/subcommands.h"
#include "input/code/excerpts.h"
#include "input/code/listing.h"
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

// The operands as one text, or standard input.
static bool take_text(const arguments *given, writer *text) {
    const size_t count = given->operand_count;
    if (count == 0 || (count == 1 && is_standard_stream(given->operands[0]))) {
        return read_paste(text);
    }
    for (size_t i = 0; i < count; i++) {
        write_format(text, "%s%s", i > 0 ? " " : "", given->operands[i]);
    }
    return true;
}

static bool take_bytes(const arguments *given, const char *text, pasted_bytes *pasted) {
    const bool parsed = pasted_parse(&text, 1, chosen_input(given).base, pasted);
    if (!parsed && given->operand_count == 1 &&
        path_about(given->operands[0]).kind != FILE_MISSING) {
        complain("%s is a file: explain takes the bytes themselves. 'otscope read' takes logs and "
                 "captures, and 'otscope check' takes source files",
                 given->operands[0]);
    } else if (!parsed) {
        complain("%s", pasted->error);
    }
    return parsed;
}

static void feed_together(const pasted_bytes *pasted, chunk_sink sink) {
    void *link = sink.open(
        sink.context,
        &(link_info){.name = "pasted", .address = "pasted", .traits = {.start = OTSC_START_CLEAN}});
    sink.feed(sink.context, link,
              &(otsc_chunk){.kind = OTSC_CHUNK_BYTES,
                            .stamp = {.time_ns = OTSC_NO_TIME},
                            .bytes = pasted->bytes,
                            .size = pasted->size});
    sink.end(sink.context, link);
}

// False if some of it could not be read.
static bool feed_each_alone(const arguments *given, const char *text, presenter *show) {
    input_context in = {.options = chosen_input(given), .sink = presenter_sink(show)};
    in.options.report = report_to_presenter;
    in.options.context = show;
    source *from = source_of_memory(&in, (const uint8_t *)text, strlen(text));
    reader *frames = text_reader(from, 0);
    while (frames->step(frames)) {
    }
    frames->close(frames);
    source_free(from);
    return !in.failed;
}

static int explain_text(const arguments *given, const char *text, presenter_settings *settings) {
    const listing_kind kind = listing_kind_of(&(code_text){.chars = text}, settings->catalog);
    pasted_bytes pasted = {0};
    if (kind != LISTING_SOURCE && !take_bytes(given, text, &pasted)) {
        return EXIT_TROUBLE;
    }
    settings->detail = DETAIL_PARTS;
    // Frames that are pasted together are seldom all of a conversation.
    settings->ignored = otsc_finding_bit(OTSC_FINDING_OVERLAP) |
                        otsc_finding_bit(OTSC_FINDING_RETRY) | otsc_finding_bit(OTSC_FINDING_ECHO) |
                        otsc_finding_bit(OTSC_FINDING_UNSOLICITED);
    presenter *show = presenter_open(settings);
    bool is_whole = true;
    if (kind == LISTING_NONE) {
        feed_together(&pasted, presenter_sink(show));
    } else {
        is_whole = feed_each_alone(given, text, show);
    }
    free(pasted.bytes);
    const int status = presenter_close(show);
    return is_whole ? status : EXIT_TROUBLE;
}

int explain_given(const arguments *given, presenter_settings *settings) {
    writer text = writer_to(WRITER_TO_MEMORY);
    const int status = take_text(given, &text) ? explain_text(given, writer_string(&text), settings)
                                               : EXIT_TROUBLE;
    writer_free(&text);
    return status;
}

static int run_explain(const arguments *given) {
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    settings.show = SHOW_RECORDS;
    return explain_given(given, &settings);
}

const subcommand EXPLAIN_SUBCOMMAND = {
    .name = "explain",
    .usage = "[BYTES]...",
    .brief = "take pasted bytes apart, field by field",
    .description =
        "Shows each part of a frame beside its bytes, each dialect's reading where they differ, "
        "what is wrong, and the corrected frame. Paste a reply after its command, and it is read "
        "in the light of that command. In source code or a list of unrelated frames, each is read "
        "alone.\n"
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
