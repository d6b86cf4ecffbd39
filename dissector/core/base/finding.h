// The names and severities of findings. The ids are public: scripts and filters rely on them.
#ifndef OTSC_CORE_BASE_FINDING_H
#define OTSC_CORE_BASE_FINDING_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { OTSC_NO_SEVERITY, OTSC_NOTE, OTSC_WARNING, OTSC_ERROR } otsc_severity;

typedef enum {
    OTSC_FINDING_CHECKSUM,
    OTSC_FINDING_LENGTH,
    OTSC_FINDING_TRUNCATED,
    OTSC_FINDING_HEADER_MISSING,
    OTSC_FINDING_HEX_AS_TEXT,
    OTSC_FINDING_MANGLED,
    OTSC_FINDING_SICP,
    OTSC_FINDING_OTHER_PROTOCOL,
    OTSC_FINDING_TELNET,
    OTSC_FINDING_JUNK,
    OTSC_FINDING_LINE_ENDING,
    OTSC_FINDING_FIXED_FIELD,
    OTSC_FINDING_LINE_ERROR,
    OTSC_FINDING_WRONG_BAUD,
    OTSC_FINDING_GAP,
    OTSC_FINDING_UNKNOWN_COMMAND,
    OTSC_FINDING_PAYLOAD_SIZE,
    OTSC_FINDING_VALUE_RANGE,
    OTSC_FINDING_DIALECT_MISMATCH,
    OTSC_FINDING_REFUSED,
    OTSC_FINDING_NO_REPLY,
    OTSC_FINDING_LATE_REPLY,
    OTSC_FINDING_RETRY,
    OTSC_FINDING_OVERLAP,
    OTSC_FINDING_UNSOLICITED,
    OTSC_FINDING_WRONG_MONITOR,
    OTSC_FINDING_BROADCAST_ANSWERED,
    OTSC_FINDING_BROADCAST_GET,
    OTSC_FINDING_ECHO,
    OTSC_FINDING_NOT_APPLIED,
    OTSC_FINDING_CONNECTION_REFUSED,
    OTSC_FINDING_CONNECTION_RESET,
    OTSC_FINDING_SICP_NOTE, // "sicp" again, as a note
    OTSC_FINDING_COUNT,
} otsc_finding;

// The findings below this number have each id once.
enum { OTSC_FINDING_ID_COUNT = OTSC_FINDING_SICP_NOTE };

// The finding that stands for this one's id.
static inline otsc_finding otsc_finding_of_id(otsc_finding finding) {
    return finding == OTSC_FINDING_SICP_NOTE ? OTSC_FINDING_SICP : finding;
}

// Where the fault lies.
typedef enum {
    OTSC_AREA_CHECKSUM,
    OTSC_AREA_FRAMING,
    OTSC_AREA_CONTENT,
    OTSC_AREA_STATUS,
    OTSC_AREA_SEQUENCE,
    OTSC_AREA_LINK,
} otsc_area;

typedef struct {
    const char *id;    // "no-reply"
    const char *title; // "The display did not answer"
    otsc_severity severity;
    otsc_area area;
} otsc_finding_info;

// Bit i stands for finding i.
typedef uint64_t otsc_finding_set;

static inline otsc_finding_set otsc_finding_bit(otsc_finding finding) {
    return UINT64_C(1) << finding;
}

static inline bool otsc_has_finding(otsc_finding_set set, otsc_finding finding) {
    return (set & otsc_finding_bit(finding)) != 0;
}

// The findings from `first` through `last`.
#define OTSC_FINDING_RANGE(first, last)                                                            \
    ((UINT64_C(2) << OTSC_FINDING_##last) - (UINT64_C(1) << OTSC_FINDING_##first))
// Faults of a frame's bytes, and of what they say.
#define OTSC_DAMAGE_FINDINGS                                                                       \
    (OTSC_FINDING_RANGE(CHECKSUM, MANGLED) | OTSC_FINDING_RANGE(FIXED_FIELD, FIXED_FIELD))
#define OTSC_CONTENT_FINDINGS OTSC_FINDING_RANGE(UNKNOWN_COMMAND, DIALECT_MISMATCH)

const otsc_finding_info *otsc_finding_about(otsc_finding finding);
otsc_severity otsc_worst_severity(otsc_finding_set set);
const char *otsc_severity_name(otsc_severity severity); // "note", "warning", "error", or NULL

#endif
