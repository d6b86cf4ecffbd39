// The fields, subtrees and expert items that every dialect shares. Their names are public.
#ifndef OTSC_WIRESHARK_FIELDS_H
#define OTSC_WIRESHARK_FIELDS_H

#include "protocol.h"

#include "core/base/finding.h"

#include <epan/expert.h>

typedef enum {
    // The parts of a frame have the numbers of otsc_part.
    HF_ITEM = OTSC_PART_COUNT,
    HF_RESERVED,
    HF_VALUE,
    HF_CHECKSUM,
    HF_CHECKSUM_STATUS,
    HF_TYPE,
    HF_EVENT,
    HF_BYTES,
    HF_SUMMARY,
    HF_DIRECTION,
    HF_OP,
    HF_NAME,
    HF_DISPLAY,
    HF_DIALECT,
    HF_READING,
    HF_REQUEST_IN,
    HF_RESPONSE_IN,
    HF_REFERS_TO,
    HF_TIME,
    HF_FINDING,
    HF_FINDING_TEXT,
    HF_ADVICE,
    HF_SEVERITY,
    HF_MEND,
    HF_EARLIER_PACKET,
    HF_EARLIER_FINDING,
    HF_SEGMENT,
    HF_FRAGMENT,
    HF_REASSEMBLED_IN,
    HF_COUNT,
} field_id;

typedef enum { ETT_RECORD, ETT_READING, ETT_VALUE, ETT_FINDING, ETT_COUNT } subtree_id;

extern int hf_otsc[HF_COUNT];
extern int ett_otsc[ETT_COUNT];
extern expert_field ei_otsc[OTSC_FINDING_COUNT];

void fields_register(void);

// "otsc.input_source" for the prefix "otsc" and the name "input-source". It lasts as long as epan.
char *fields_filter_name(const char *prefix, const char *name);

#endif
