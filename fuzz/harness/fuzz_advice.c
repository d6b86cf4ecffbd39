// A right command under one slip, in front of a simulated display: any frame that we give is right.
//
// The input is the two dialects, the row, the monitor id, the slip, two bytes for its variant, and
// then the command's data, where that is valid.
#include "harness.h"

#include "advice/trial.h"
#include "core/frame/frame_check.h"
#include "core/frame/sicp.h"
#include "support/samples.h"

#include <stdio.h>

// Long data can hold a whole frame, and once its own frame is spoilt that is rightly taken for one.
// In SICP the id may be its header, and a plain head is enough for a damaged one.
static bool has_room_for_a_frame(const otsc_frame *command) {
    if (otsc_is_sicp(command) && command->size + OTSC_SICP_MIN >= OTSC_FRAME_MIN &&
        otsc_is_open_frame(&command->monitor, 1)) {
        return true;
    }
    for (size_t at = 0; at + OTSC_PART_CONTROL <= command->size; at++) {
        const size_t needed = command->size > OTSC_FRAME_MIN ? 1 : OTSC_PART_CONTROL;
        if ((needed == 1 || at == 0) && otsc_is_open_frame(command->data + at, needed)) {
            return true;
        }
    }
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(command, bytes);
    for (size_t at = size - command->size - 1; at + OTSC_SICP_MIN <= size; at++) {
        const otsc_sicp_start inner = {bytes + at, size - at, bytes[at]};
        if (otsc_good_frame_size(bytes + at, size - at) > 0 ||
            (otsc_is_sicp_size(inner.whole) && inner.whole <= inner.size &&
             otsc_sicp_is_plain(inner)) ||
            otsc_sicp_good_size(bytes + at, size - at) > 0) {
            return true;
        }
    }
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = {data, size};
    const otsc_catalog *catalog = sample_catalog();
    advice_trial trial = {.speaker = take_byte(&input) % catalog->count};
    trial.display = take_byte(&input) % catalog->count;
    const otsc_dialect *dialect = catalog->dialects[trial.speaker];
    const otsc_command *row = &dialect->commands[take_byte(&input) % dialect->command_count];
    trial.command = otsc_encode_command(row, (uint8_t)(take_byte(&input) % UINT8_MAX + 1));
    trial.kind = (slip)(take_byte(&input) % SLIP_COUNT);
    trial.variant = take_byte(&input);
    trial.variant |= (uint32_t)take_byte(&input) << 8;
    // Free bytes could spell any frame, so only an IPv4 address's worth of them is varied.
    const otsc_field *text = otsc_layout_text(row->request);
    input = take_bytes(&input, text != NULL ? text->offset + 4U : OTSC_DATA_MAX);
    for (size_t i = row->has_item; i < trial.command.size && input.size > 0; i++) {
        otsc_frame other = trial.command;
        other.data[i] = take_byte(&input);
        trial.command =
            otsc_layout_fit(row->request, &other, NULL) == OTSC_FIT_EXACT ? other : trial.command;
    }
    if (has_room_for_a_frame(&trial.command) ||
        !is_tried(trial.speaker, trial.display, trial.kind)) {
        return 0;
    }
    const char *story = NULL;
    const trial_result result = run_advice_trial(&trial, &story);
    if (result == TRIAL_WRONG) {
        fprintf(stderr, "%s %s to %s:\n%s", dialect->name, row->name,
                catalog->dialects[trial.display]->name, story);
    }
    REQUIRE(result != TRIAL_WRONG);
    return 0;
}
