// What every subcommand sets up around the display: target, consent, recording and results.
#ifndef OTSCOPE_DEVICE_CLI_BENCH_H
#define OTSCOPE_DEVICE_CLI_BENCH_H

#include "device/cli/choices.h"
#include "device/report.h"
#include "device/target.h"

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
} bench;

// Reads the options, and touches no port or name. It complains if it returns false.
// Either way the caller ends with bench_close.
bool bench_prepare(bench *self, const arguments *given, uint8_t usual_monitor);

// What would be permitted if the display were of these dialects; 0 means any.
policy bench_rules(const bench *self, otsc_dialect_set dialects);

// Says what is about to happen, if the target is not local or this is a dry run. `doing` completes
// "It will ...". Returns whether the user agrees, or need not.
bool bench_get_consent(bench *self, const char *doing);

// Connects and takes the baseline. Returns EXIT_DONE, or complains and gives the exit status.
int bench_connect(bench *self, size_t rounds);
// Says what the baseline found, and saves the settings. False, with a complaint, if Sets are
// allowed and the dialect is in doubt.
bool bench_arm(bench *self);

// Sends results on their way, clear of the status line.
void bench_flush(bench *self);
// Prints the summary, writes the JUnit file, and explains an early end. Returns the exit status.
int bench_conclude(bench *self, ending *end);
// Returns the exit status, which is EXIT_TROUBLE if output was lost.
int bench_close(bench *self, int status);

#endif
