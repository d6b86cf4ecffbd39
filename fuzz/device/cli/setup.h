// What every subcommand sets up around the display: target, consent, recording and results.
#ifndef OTSCOPE_DEVICE_CLI_SETUP_H
#define OTSCOPE_DEVICE_CLI_SETUP_H

#include "device/cli/choices.h"
#include "device/link/target.h"
#include "device/report/report.h"

typedef struct {
    const arguments *given;
    const char *name; // the target as it was typed
    target where;
    tester_settings settings;
    recorder_settings recording;
    results_format format;
    const report_format *report;
    writer out; // results are dropped when they go to memory
    presenter *analysis;
    tester *display;
    int64_t started_ns;
    bool troubled; // some output was lost
} setup;

// Reads the options, and touches no port or name. It complains if it returns false.
// Either way the caller ends with setup_close.
bool setup_prepare(setup *self, const arguments *given, uint8_t usual_monitor);

// What would be permitted if the display were of these dialects; 0 means the usual ones.
policy setup_rules(const setup *self, otsc_dialect_set dialects);

// Says what is about to happen, if the target is not local or this is a dry run. `doing` completes
// "It will ...". Returns whether the user agrees, or need not.
bool setup_get_consent(setup *self, const char *doing);

// Connects and takes the baseline. Returns EXIT_DONE, or complains and gives the exit status.
int setup_connect(setup *self, size_t rounds);
// Says what the baseline found, and saves the settings. False, with a complaint, if Sets are
// allowed and the dialect is in doubt.
bool setup_arm(setup *self);

// Sends results on their way, clear of the status line.
void setup_flush(setup *self);
// Prints the summary, writes the JUnit file, and explains an early end. Returns the exit status.
int setup_conclude(setup *self, ending *end);
// Returns the exit status, which is EXIT_TROUBLE if output was lost.
int setup_close(setup *self, int status);

#endif
