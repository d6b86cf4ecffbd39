// Makes a failing case smaller while it still fails.
#ifndef OTSCOPE_DEVICE_RUN_SHRINK_H
#define OTSCOPE_DEVICE_RUN_SHRINK_H

#include "device/safety/policy.h"
#include "device/script/script.h"

typedef enum { STILL_FAILS, PASSES, GIVE_UP } shrink_answer;

// Is given only sealed scripts that the rules permit, each smaller than the best so far.
typedef shrink_answer shrink_test(void *context, const script *candidate);

// Replaces `steps` with the smallest that was seen to fail.
void shrink(const policy *rules, script *steps, shrink_test *test, void *context);

#endif
