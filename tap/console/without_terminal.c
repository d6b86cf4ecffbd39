// Takes the console's place where there is no ncurses, and says what to use instead.
#include "base/message.h"
#include "console/console.h"

#include <stdlib.h>

bool console_is_possible(void) {
    if (is_terminal(FD_STDOUT)) {
        complain("this build has no full-screen console, so it prints lines. To browse a capture "
                 "or a recording, open it in otscope.html, or use 'otscope report'");
    }
    return false;
}

// No console exists, so nothing calls these.
#pragma GCC diagnostic ignored "-Wunused-parameter"
// NOLINTBEGIN(misc-unused-parameters)
console *console_open(const console_options *options, port_error *error) { abort(); }
void console_close(console *self) { abort(); }
watcher console_watcher(console *self, const presenter *counting) { abort(); }
void console_add(console *self, const otsc_record *record) { abort(); }
void console_notice(console *self, const char *text) { abort(); }
void console_failure(console *self, const char *text) { abort(); }
void console_progress(console *self, double share) { abort(); }
void console_linger(console *self) { abort(); }
// NOLINTEND(misc-unused-parameters)
