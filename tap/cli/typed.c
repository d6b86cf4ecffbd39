// Makes a frame of the words on the command line.
#include "cli/typed.h"

#include "core/describe/describe.h"

const option OPTION_ADDRESSEE = {
    .name = "monitor",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .max = UINT8_MAX,
    .repeats = true,
    .help = "The monitor id to address; 1 by default. 0 is the broadcast.",
};

const option OPTION_YES = {
    .name = "yes",
    .help = "Confirm a factory reset. Only 'otscope send' needs it.",
};

bool compose_typed(const arguments *given, size_t first, otsc_composition *out) {
    const otsc_catalog *catalog = shared_catalog();
    const otsc_dialect_set named = chosen_dialect(given);
    char buffer[4 * OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    const char *const *words = given->operands + first;
    const size_t count = given->operand_count - first;
    const otsc_dialect_set possible =
        named != 0 ? named : catalog->usual | (dialects_from_files(given) & ~catalog->drafts);
    otsc_compose_result result =
        otsc_compose(catalog, possible, addressee(given, 0), words, count, out, &why);
    // A file in the user's folder adds its own commands, and changes none that worked without it.
    const otsc_dialect_set own = otsc_catalog_own(catalog) & ~catalog->drafts;
    if (result == OTSC_COMPOSE_UNKNOWN_NAME && named == 0 && own != 0) {
        why = otsc_text_over(buffer, sizeof buffer);
        result =
            otsc_compose(catalog, possible | own, addressee(given, 0), words, count, out, &why);
    }
    if (result != OTSC_COMPOSED) {
        complain("%s", buffer);
        return false;
    }
    why = otsc_text_over(buffer, sizeof buffer);
    otsc_caution_text(&why, catalog, out, possible);
    if (why.length > 0) {
        complain("note: %s", buffer);
    }
    return true;
}

size_t addressee_count(const arguments *given) {
    return option_given(given, &OPTION_ADDRESSEE) ? option_count(given, &OPTION_ADDRESSEE) : 1;
}

uint8_t addressee(const arguments *given, size_t index) {
    const option_value *value = option_at(given, &OPTION_ADDRESSEE, index);
    return value != NULL ? (uint8_t)value->number : 1;
}
