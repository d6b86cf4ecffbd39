// Valid frames with random values, from the dialect tables.
#ifndef OTSCOPE_FUZZ_SAMPLES_H
#define OTSCOPE_FUZZ_SAMPLES_H

#include "base/random.h"
#include "core/table/encoder.h"

// All the dialects.
const otsc_catalog *sample_catalog(void);

otsc_frame random_command(const otsc_command *row, uint8_t monitor, uint64_t *random);
// The report to a Get, or "completed" in the dialect's style.
otsc_frame random_reply(const otsc_dialect *dialect, const otsc_command *row, uint8_t monitor,
                        uint64_t *random);

#endif
