// Signals, and the user's restart command.
#ifndef OTSCOPE_DEVICE_CLI_PROCESS_H
#define OTSCOPE_DEVICE_CLI_PROCESS_H

#include <signal.h>

// The first SIGINT, SIGTERM or SIGHUP only sets the returned flag, so that the case can be
// finished and the settings put back. A second one ends the process.
const volatile sig_atomic_t *catch_stop_signals(void);

// Waits for it to end, and complains if it fails. Its output goes to stderr.
void run_shell_command(const char *command);

#endif
