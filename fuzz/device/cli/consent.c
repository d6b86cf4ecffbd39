// Tells the user what is about to be sent to real equipment, and asks.
#include "device/cli/consent.h"

#include "base/escape.h"
#include "base/message.h"
#include "output/destination.h"

#include <stdio.h>

enum { WIDTH = 80, INDENT = 4 };

static const char *const ALLOWED_EFFECTS[ALLOWANCE_COUNT] = {
    [ALLOW_SET] = "change its settings, to their limits and beyond, and put each back;",
    [ALLOW_POWER_OFF] = "turn it off and on;",
    [ALLOW_LOCK] = "lock and unlock its keypad and remote control;",
    [ALLOW_REMOTE_KEY] = "press remote-control keys, whatever they do;",
    [ALLOW_FACTORY_RESET] = "RESET IT TO FACTORY SETTINGS, of which it can put back only some;",
    [ALLOW_UNDOCUMENTED] = "send codes that no manual has, with effects that nobody knows;",
};

static void write_item(writer *out, const char *text) {
    write_string(out, "  - ");
    write_wrapped(out, text, INDENT, INDENT, terminal_width(FD_STDERR, WIDTH));
    write_char(out, '\n');
}

void show_intent(const char *name, const tester_settings *settings, const char *doing, bool dry) {
    writer out = writer_to(FD_STDERR);
    write_format(&out, "For monitor %u at ", settings->monitor);
    write_printable(&out, name);
    write_format(&out, ", otscope-fuzz %s:\n", dry ? "would" : "will");
    write_item(&out, "send Gets, to learn its dialect and what it answers;");
    if (doing != NULL) {
        write_item(&out, doing);
    }
    for (allowance which = 0; which < ALLOWANCE_COUNT; which++) {
        if (allows(settings->allowed, which)) {
            write_item(&out, ALLOWED_EFFECTS[which]);
        }
    }
    if (settings->restart != NULL) {
        write_item(&out, "run your restart command whenever it stops answering;");
    }
    write_item(&out, settings->allowed == 0
                         ? "send nothing that can be read as a Set or a broadcast."
                         : "send nothing that can be read as any other Set, or as a broadcast.");
    writer_flush(&out);
    writer_free(&out);
}

bool ask_consent(const char *name) {
    if (!is_terminal(FD_STDIN) || !is_terminal(FD_STDERR)) {
        complain("nothing was sent: %s is neither a loopback address nor a pty. If the display is "
                 "yours to test, give --yes",
                 name);
        return false;
    }
    char typed[16] = "";
    fputs("Is this display yours to test? Type yes to go on: ", stderr);
    if (fgets(typed, sizeof typed, stdin) != NULL) {
        typed[strcspn(typed, "\r\n")] = '\0';
    }
    if (otsc_same_name(typed, "yes") || otsc_same_name(typed, "y")) {
        return true;
    }
    complain("nothing was sent");
    return false;
}
