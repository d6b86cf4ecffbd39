// This process, and the commands that it runs.
#ifndef OTSCOPE_PLATFORM_PROCESS_H
#define OTSCOPE_PLATFORM_PROCESS_H

#include "core/base/text.h"

// The first call of main. It makes the arguments UTF-8 and the standard streams binary, and lets a
// write to a closed pipe, or past a file's size limit, fail and not end the process.
char **process_start(int *argc, char **argv);

// As it was started, without its folders.
const char *process_name(void);
long process_id(void);

// As getenv, in UTF-8.
const char *environment_value(const char *name);
// Adds the path of one of the user's folders, which need not exist: ~/.config/otscope/NAME, or
// %APPDATA%\otscope\NAME. False if the user has no home.
bool user_config_folder(otsc_text *path, const char *name);

// Adds one word of a command line, quoted if this system's shells need that.
void shell_quote(otsc_text *line, const char *word);
// Adds an example of the help, which is written for Linux, as it is typed on this system.
void shell_example(otsc_text *line, const char *example);

typedef struct {
    int error; // the errno if it could not be run; else 0
    int signal;
    int status;
} command_outcome;

// Runs a line in the system's shell, with its output on stderr, and waits for it.
command_outcome shell_run(const char *command);

#endif
