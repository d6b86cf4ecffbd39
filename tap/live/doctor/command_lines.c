// Writes command lines for the target, quoted for the shell.
#include "live/doctor/command_lines.h"

#include "core/table/compose.h"
#include "platform/process.h"

enum { SLOW_REPLY_MS = OTSC_TIMEOUT_MS / 2 };

otsc_dialect_set dialects_of(const examination *seen, const found_display *display) {
    if (seen->named_dialect != 0) {
        return seen->named_dialect;
    }
    return display->known != NULL ? otsc_display_dialects(display->known, seen->catalog)
                                  : seen->catalog->usual;
}

static void begin_line(otsc_text *line, const char *subcommand, const char *target) {
    // A path must not read as an option.
    otsc_text_format(line, "otscope %s %s", subcommand, target[0] == '-' ? "./" : "");
    shell_quote(line, target);
}

static void add_baud(otsc_text *line, uint32_t baud) {
    if (baud != 0) {
        otsc_text_format(line, " --baud %u", (unsigned)baud);
    }
}

void doctor_line(otsc_text *line, const examination *seen, uint32_t baud) {
    begin_line(line, "doctor", seen->target);
    add_baud(line, baud);
    otsc_text_add(line, seen->dialect_files);
}

// Whether `get NAME` makes the question's frame when the dialect is one of these.
static bool name_gives(const examination *seen, otsc_dialect_set dialects, const question *asked) {
    const char *const words[] = {"get", asked->row->name};
    char unused[1];
    otsc_text why = otsc_text_over(unused, sizeof unused);
    otsc_composition made;
    return otsc_compose(seen->catalog, dialects, asked->frame.monitor, words, 2, &made, &why) ==
               OTSC_COMPOSED &&
           otsc_frame_equal(&made.frame, &asked->frame);
}

// The dialect is named where it is known, as the next command will need it. Where it is not, no
// dialect is claimed.
static void add_get(otsc_text *line, const examination *seen, const found_display *display) {
    const question *asked = display->working;
    const otsc_dialect_set dialects =
        otsc_is_sicp(&asked->frame) ? otsc_set_of(asked->dialect) : dialects_of(seen, display);
    const otsc_dialect *only = otsc_catalog_only(seen->catalog, dialects);
    const bool by_dialect = only != NULL && name_gives(seen, dialects, asked);
    if (!by_dialect && !name_gives(seen, seen->catalog->usual, asked)) {
        const otsc_frame frame = question_frame(asked, display->monitor);
        otsc_text_add(line, " --raw ");
        otsc_text_frame(line, &frame);
        return;
    }
    otsc_text_add(line, " get ");
    shell_quote(line, asked->row->name);
    if (display->monitor != 1) {
        otsc_text_format(line, " --monitor %u", display->monitor);
    }
    if (by_dialect) {
        otsc_text_add(line, " --dialect ");
        shell_quote(line, only->name);
    }
}

bool send_line(otsc_text *line, const examination *seen, const found_display *display) {
    if (display->working == NULL || display->reply_id != display->monitor) {
        return false;
    }
    // ser2net 4.6 holds each new connection for four seconds, unless it gets an answer on RFC 2217.
    const int64_t held_ms = clues_show(&seen->result->heard, CLUE_TELNET) ? 4000 : 0;
    const int64_t reply_ms = display->reply_ns / OTSC_NS_PER_MS + held_ms;
    begin_line(line, "send", seen->target);
    add_get(line, seen, display);
    add_baud(line, seen->result->baud != OTSC_BAUD_USUAL ? seen->result->baud : 0);
    if (reply_ms > SLOW_REPLY_MS) {
        otsc_text_format(line, " --timeout %u", (unsigned)(2 * reply_ms / 1000 + 1) * 1000);
    }
    otsc_text_add(line, seen->dialect_files);
    return true;
}
