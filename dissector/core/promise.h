// Acknowledged Sets, held against the reports that follow them.
#ifndef OTSC_CORE_PROMISE_H
#define OTSC_CORE_PROMISE_H

#include "core/link.h"

// A Set is on its way: whatever it may change is no longer promised.
void otsc_promises_disturb(otsc_display *display, const otsc_frame *set,
                           const otsc_verdict *verdict);

void otsc_promise_make(otsc_display *display, const otsc_waiting *set);

// Uses up the promise that the report is about, if any. Adds not-applied if it was broken.
void otsc_promise_check(otsc_record *report, const otsc_verdict *verdict, uint8_t page);

// The Set that a promise stands for.
otsc_frame otsc_promised_frame(const otsc_promise *promise, uint8_t monitor);

#endif
