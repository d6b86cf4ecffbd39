// A typed field for every value in the dialect tables, named otsc.SETTING.KEY in all dialects.
#ifndef OTSC_WIRESHARK_VALUES_H
#define OTSC_WIRESHARK_VALUES_H

#include "protocol.h"

#include "core/describe/spans.h"

void values_register(void);

// Adds a span of kind OTSC_SPAN_FIELD, of a frame that `tvb` holds.
void values_add(proto_tree *tree, tvbuff_t *tvb, const otsc_span *span, const otsc_reading *reading,
                const otsc_frame *frame);

#endif
