// Checks the bytes that go on the wire, as one stream, against every way to misread them.
//
// A sloppy display may ignore checksums, trust or ignore Length, start over at any header byte and
// join a truncated frame to whatever comes next. Whichever it does, it takes the monitor id and
// the code from fixed places behind some header byte. So the guard takes every header byte for the
// start of a frame, and lets no byte pass that would give one of them the broadcast id or a code
// that the policy forbids.
#ifndef OTSCOPE_DEVICE_SAFETY_GUARD_H
#define OTSCOPE_DEVICE_SAFETY_GUARD_H

#include "device/safety/policy.h"
#include "device/script/script.h"

// From a header to its code, and so the most filler that any open frame needs.
enum { GUARD_REACH = OTSC_PART_CODE };

typedef struct {
    const policy *rules;
    uint8_t recent[GUARD_REACH]; // the last bytes that passed, newest first
} guard;

// Takes all the bytes or none. On refusal it tells `why`, which may be NULL.
bool guard_admit(guard *self, const uint8_t *bytes, size_t size, otsc_text *why);

// How many more bytes it takes until every frame that has begun has its code.
size_t guard_open_bytes(const guard *self);

// Adds filler before each health check and at the end, wherever a frame has begun that lacks its
// code, so that nothing sent later can complete it. False if the script is unsafe even so; it is
// then unchanged, and `culprit` (which may be NULL) is the step that was refused.
bool guard_seal(const policy *rules, script *steps, size_t *culprit, otsc_text *why);

// Whether the frame, and the filler after it, would pass.
bool guard_passes_frame(const policy *rules, const otsc_frame *frame);

#endif
