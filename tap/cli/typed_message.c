// Reads what is to be sent, and sees whether it is a factory reset.
#include "cli/typed_message.h"

#include "base/memory.h"
#include "cli/files.h"
#include "core/frame/heuristic.h"
#include "core/table/risk.h"

#include <stdlib.h>

const option OPTION_RAW = {
    .name = "raw",
    .value = "BYTES",
    .kind = OPTION_IS_TEXT,
    .help = "Send these bytes as they are, in any notation that 'otscope explain' reads.",
};

typedef struct {
    otsc_dialect_set possible;
    bool found;
} reset_search;

// A damaged frame counts too, since some displays obey those.
static void look_for_reset(void *context, otsc_piece *piece) {
    reset_search *search = context;
    const otsc_catalog *catalog = shared_catalog();
    const otsc_dialect_set possible =
        otsc_is_sicp(&piece->frame) ? catalog->sicp : search->possible & catalog->all;
    search->found |= otsc_shape_is_frame(piece->shape) && piece->has_code &&
                     otsc_code_risk(catalog, possible, piece->frame.code) == OTSC_RISK_RESET;
}

static bool is_reset(const typed_message *what, otsc_dialect_set named) {
    if (what->raw.bytes == NULL) {
        return what->command.command->risk == OTSC_RISK_RESET;
    }
    // A draft counts only when named: its reset is another dialect's remote key.
    const otsc_catalog *catalog = shared_catalog();
    reset_search search = {.possible = named != 0 ? catalog->usual | named
                                                  : catalog->all & ~catalog->drafts};
    otsc_framer framer;
    otsc_framer_init(&framer);
    const otsc_chunk all = {.bytes = what->raw.bytes, .size = what->raw.size};
    otsc_framer_feed(&framer, &all, look_for_reset, &search);
    otsc_framer_settle(&framer, OTSC_SETTLE_ALL, look_for_reset, &search);
    return search.found;
}

static bool read_raw(const arguments *given, typed_message *what) {
    // The operands after the target go on from the option's value: --raw A6 01 00 ...
    const char **words = must_allocate(given->operand_count, sizeof *words);
    memcpy(words, given->operands, given->operand_count * sizeof *words);
    words[0] = option_text(given, &OPTION_RAW, "");
    const bool parsed =
        pasted_parse(words, given->operand_count, chosen_input(given).base, &what->raw);
    free(words);
    if (!parsed) {
        complain("--raw: %s", what->raw.error);
    }
    return parsed;
}

// SICP has more that destroys, such as clear-storage.
static const char *danger_of(const typed_message *what) {
    const bool is_sicp = what->raw.bytes != NULL
                             ? otsc_starts_like_sicp(what->raw.bytes, what->raw.size)
                             : otsc_is_sicp(&what->command.frame);
    return is_sicp ? "this destroys settings or data of the display, as a factory reset does"
                   : "a factory reset wipes every setting of the display";
}

bool read_typed_message(const arguments *given, typed_message *what) {
    if (option_given(given, &OPTION_RAW) && option_given(given, &OPTION_ADDRESSEE)) {
        usage_error(given, "--raw sends the bytes as they are, so --monitor cannot change them");
        return false;
    }
    if (!option_given(given, &OPTION_RAW) && given->operand_count < 2) {
        usage_error(given, "name a target and a command, such as: 192.0.2.7 get power");
        return false;
    }
    if (option_given(given, &OPTION_RAW) ? !read_raw(given, what)
                                         : !compose_typed(given, 1, &what->command)) {
        return false;
    }
    what->danger = is_reset(what, chosen_dialect(given)) ? danger_of(what) : NULL;
    return true;
}
