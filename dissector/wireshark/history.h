// What the first pass learnt, kept by packet so that later passes only have to show it.
//
// All of it has file scope.
#ifndef OTSC_WIRESHARK_HISTORY_H
#define OTSC_WIRESHARK_HISTORY_H

#include "protocol.h"

#include "core/track/record.h"

struct segment;
struct content;

// One of the analyzer's records.
typedef struct entry {
    struct entry *next;          // in its segment
    struct content *content;     // see history_record
    const char *address;         // the host or serial line
    const struct segment *start; // holds its first byte; NULL for an event
    struct entry *request;       // the command that it answers, if that is final
    struct entry *timeout;       // of a command that got no answer
    int64_t latency_ns;
    uint32_t packet;
    uint32_t response_in;
    uint32_t refers_to; // the packet of the record's request
    uint32_t end;       // how many of its segment's bytes lie before its own end
    bool provisional;   // a preview of bytes that are not settled yet
} entry;

// The new bytes that one packet brought to a lane, or only news of the link, and what came of them.
typedef struct segment {
    struct segment *next;         // in its packet
    struct segment *next_in_lane; // the next that has bytes, if some were pending when it came
    entry *entries;               // those that end here
    uint64_t offset;              // of its bytes among all those of the lane
    uint32_t key;                 // tells apart the segments of one packet
    uint32_t packet;
    uint32_t limit; // where its bytes end in the buffer that it is shown with
    uint32_t size;
    uint32_t continued_in;  // the packet where its last bytes become a record, if that is another
    otsc_finding_set shown; // the findings that the first pass could put on its packet
} segment;

void history_begin(void);
void history_end(void);

// The packet's segment with this key, or NULL.
segment *history_find_segment(const packet_info *pinfo, uint32_t key);
// A segment for the packet, which history_find_segment gives only once it is kept. Until then the
// next call returns the same one, so packets that bring nothing cost nothing.
segment *history_draft_segment(const packet_info *pinfo, uint32_t key, uint32_t limit);
void history_keep_segment(segment *draft);

entry *history_new_entry(const otsc_record *record, bool provisional);
void history_drop(entry *provisional);
void history_append(segment *holder, entry *item);

// The entry's record, but without its link and display. Its numbers, stamps and latency are there
// only if it has findings, whose texts may quote them.
otsc_record history_record(const entry *item);
const char *history_summary(const entry *item);

#endif
