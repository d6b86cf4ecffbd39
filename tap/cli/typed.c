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
    const otsc_compose_result result =
        otsc_compose(catalog, named != 0 ? named : catalog->all, addressee(given, 0),
                     given->operands + first, given->operand_count - first, out, &why);
    if (result != OTSC_COMPOSED) {
        complain("%s", buffer);
        return false;
    }
    why = otsc_text_over(buffer, sizeof buffer);
    otsc_caution_text(&why, catalog, out, named != 0 ? named : catalog->all);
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
