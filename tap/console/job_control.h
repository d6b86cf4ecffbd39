// The signals that concern a full-screen program, as news that a loop can wait for.
#ifndef OTSCOPE_CONSOLE_JOB_CONTROL_H
#define OTSCOPE_CONSOLE_JOB_CONTROL_H

#include "base/error.h"

typedef struct {
    bool resized;
    bool suspend; // Ctrl-Z
    bool continued;
} job_news;

bool job_control_open(port_error *error);
void job_control_close(void);

// Readable while there is news, whichever thread the signal came to.
int job_control_fd(void);
job_news job_control_take_news(void);

// Stops the process, and returns when it is continued.
void job_control_suspend(void);

#endif
