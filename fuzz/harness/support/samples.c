// Varies the encoder's usual frames, one field at a time, keeping them valid.
#include "support/samples.h"

#include "dialects/dialects.h"

enum { TRIES = 24 };

const otsc_catalog *sample_catalog(void) {
    static otsc_catalog catalog;
    if (catalog.count == 0) {
        otsc_load_dialects(&catalog);
    }
    return &catalog;
}

static otsc_frame varied(otsc_frame frame, const otsc_layout *layout, uint64_t *random) {
    for (size_t i = 0; i < layout->field_count; i++) {
        const otsc_field *field = &layout->fields[i];
        for (size_t attempt = 0; attempt < TRIES; attempt++) {
            otsc_frame other = frame;
            const uint32_t bound = (otsc_field_capacity(field) >> attempt % 8) + 1U;
            otsc_field_put(field, &other, (uint16_t)random_below(random, bound));
            if (otsc_layout_fit(layout, &other, NULL) == OTSC_FIT_EXACT) {
                frame = other;
                break;
            }
        }
    }
    return frame;
}

otsc_frame random_command(const otsc_command *row, uint8_t monitor, uint64_t *random) {
    return varied(otsc_encode_command(row, monitor), row->request, random);
}

otsc_frame random_reply(const otsc_dialect *dialect, const otsc_command *row, uint8_t monitor,
                        uint64_t *random) {
    if (row->op == OTSC_GET) {
        return varied(otsc_encode_report(row, monitor), row->report, random);
    }
    otsc_frame status =
        otsc_encode_status(monitor, dialect->status_has_set_code ? row->code : OTSC_STATUS_CODE,
                           OTSC_STATUS_COMPLETED);
    if (dialect->framing != OTSC_FRAMING_A6) {
        otsc_encode_sicp_reply(&status, dialect->framing, 1);
    }
    return status;
}
