// How far a campaign is, on stderr: a status line on a terminal, else a line now and then.
#ifndef OTSCOPE_DEVICE_CLI_PROGRESS_H
#define OTSCOPE_DEVICE_CLI_PROGRESS_H

#include "device/run/campaign.h"

typedef struct {
    uint64_t last; // the number of the last case
    int64_t shown_ns;
    int64_t case_started_ns;
    int64_t plain_ns; // spent on cases that passed, which are the measure of those to come
    uint64_t plain_cases;
    bool on_terminal;
} progress_meter;

progress_meter progress_start(uint64_t last);
// As a campaign's on_step and on_case.
void progress_step(progress_meter *self, const results *done, const char *doing, size_t size);
void progress_case(progress_meter *self, const finished_case *done);

#endif
