// This process and its children on Windows.
#include "platform/process.h"

#include "platform/file.h"
#include "platform/windows/arguments.h"
#include "platform/windows/console.h"

#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_UNITS_MAX = 32768 };

static const char *own_path(void) {
    static char *path;
    if (path == NULL) {
        static wchar_t wide[PATH_UNITS_MAX];
        GetModuleFileNameW(NULL, wide, PATH_UNITS_MAX);
        path = narrowed(wide);
    }
    return path;
}

const char *process_name(void) {
    static char name[MAX_PATH];
    if (name[0] == '\0') {
        const char *file = path_name(own_path());
        const char *dot = strrchr(file, '.');
        snprintf(name, sizeof name, "%.*s", dot != NULL ? (int)(dot - file) : MAX_PATH, file);
    }
    return name;
}

long process_id(void) { return (long)GetCurrentProcessId(); }

static void keep_window_open(void) {
    const int folder = (int)(path_name(own_path()) - own_path());
    static char text[3 * PATH_UNITS_MAX];
    snprintf(text, sizeof text,
             "\notscope decodes the control protocol of signage displays.\n"
             "%s is a program for the command line. To use it, type cmd into the address bar\n"
             "of its folder, and there type: %s --help\n"
             "To explain bytes or read a capture with no command line, open this page:\n"
             "%.*sotscope.html\n\n"
             "Press a key to close this window.\n",
             process_name(), process_name(), folder, own_path());
    file_write(FD_STDOUT, text, strlen(text));
    console_wait_for_key();
}

// Explorer starts a program with no argument, or with the files that were dropped on it.
static void greet_if_started_by_explorer(word_list *given) {
    const bool has_files = given->count > 1 && path_name(given->words[1]) != given->words[1] &&
                           path_about(given->words[1]).kind != FILE_MISSING;
    if ((given->count > 1 && !has_files) || !console_is_ours_alone()) {
        return;
    }
    atexit(keep_window_open);
    if (has_files && _stricmp(process_name(), "otscope") == 0) {
        static char subcommand[] = "read";
        word_list_add(given, NULL);
        memmove(given->words + 2, given->words + 1, ((size_t)given->count - 2) * sizeof(char *));
        given->words[1] = subcommand;
    }
}

char **process_start(int *argc, char **argv) {
    (void)argv; // it is in the system's code page, which lacks most letters
    for (int fd = FD_STDIN; fd <= FD_STDERR; fd++) {
        _setmode(fd, _O_BINARY);
    }
    setvbuf(stderr, NULL, _IONBF, 0);
    SetErrorMode(SEM_FAILCRITICALERRORS); // no dialog for a drive that has no medium
    console_start();
    process_name(); // before there are threads
    word_list given = command_line_words();
    greet_if_started_by_explorer(&given);
    *argc = given.count;
    return given.words;
}

// As getenv's, the result is never freed.
const char *environment_value(const char *name) {
    wchar_t *wide_name = widened(name);
    const wchar_t *value = _wgetenv(wide_name);
    free(wide_name);
    return value != NULL ? narrowed(value) : NULL;
}

bool user_config_folder(otsc_text *path, const char *name) {
    const char *base = environment_value("APPDATA");
    if (base == NULL || base[0] == '\0') {
        return false;
    }
    otsc_text_format(path, "%s\\otscope\\%s", base, name);
    return true;
}
