// Puts the console in front of a presenter.
#include "cli/screen.h"

#include "output/destination.h"

const option OPTION_SCROLLBACK = {
    .name = "scrollback",
    .value = "ROWS",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = UINT32_MAX,
    .help = "How many rows the console keeps. By default it keeps all of a file, and the last "
            "million of live traffic.",
};

bool wants_console(const arguments *given) {
    const char *recording = option_text(given, &OPTION_WRITE, NULL);
    return !option_given(given, &OPTION_FORMAT) && !option_given(given, &OPTION_SUMMARY) &&
           (recording == NULL || !is_standard_stream(recording)) && console_is_possible();
}

static void pass_record(void *context, const otsc_record *record) {
    console *const *place = context;
    if (*place != NULL) {
        console_add(*place, record);
    }
}

void open_console(const arguments *given, const char *source, bool live,
                  presenter_settings *settings, console **place) {
    const console_options options = {
        .command = given->command->name,
        .source = source,
        .scrollback = (size_t)option_number(given, &OPTION_SCROLLBACK, 0),
        .live = live,
        .presentation = settings,
    };
    port_error error;
    *place = console_open(&options, &error);
    if (*place == NULL) {
        complain("%s", error.text);
        return;
    }
    settings->show = SHOW_SUMMARY;
    settings->on_record = pass_record;
    settings->context = place;
}

void close_console(console **place) {
    if (*place != NULL) {
        console_close(*place);
        *place = NULL;
    }
}
