// Running counts of all the records, kept or dropped: in all, and for each display.
#ifndef OTSCOPE_CONSOLE_ROSTER_H
#define OTSCOPE_CONSOLE_ROSTER_H

#include "core/record.h"

typedef struct {
    uint64_t frames;
    uint64_t commands;
    uint64_t replies;
    uint64_t junk_bytes;
    uint64_t by_severity[OTSC_ERROR + 1]; // findings
    uint64_t timed_replies;
    double latency_sum_ns;
    int64_t worst_latency_ns;
} counters;

typedef struct {
    const otsc_display *display;
    counters counts;
    uint16_t number; // from 1, in order of first sight
} roster_member;

// All zero is empty.
typedef struct {
    const otsc_catalog *catalog;
    counters counts;
    uint64_t findings[OTSC_FINDING_COUNT];
    uint64_t first_record[OTSC_FINDING_COUNT];
    roster_member **members;
    size_t count;
    void *by_display;  // a tsearch tree of the members
    int address_width; // of the longest address
    bool several_addresses;
} roster;

void roster_free(roster *self);
void roster_count(roster *self, const otsc_record *record);
// 0 for NULL, and for a display that no record has named.
uint16_t roster_number(const roster *self, const otsc_display *display);

#endif
