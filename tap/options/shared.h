// The options that mean the same in every subcommand of every program.
#ifndef OTSCOPE_OPTIONS_SHARED_H
#define OTSCOPE_OPTIONS_SHARED_H

#include "options/dialect_options.h"
#include "output/presenter.h"

extern const option OPTION_FORMAT; // its number is an output_format
extern const option OPTION_BAUD;
extern const option OPTION_MONITOR; // whom to address, or whose traffic to show; repeats
extern const option OPTION_PORT;    // repeats
extern const option OPTION_TIMEOUT; // in ms
extern const option OPTION_WRITE;
extern const option OPTION_ROTATE;
extern const option OPTION_KEEP;
extern const option OPTION_SUMMARY;
extern const option OPTION_FAIL_ON;
extern const option OPTION_COMMAND;
extern const option OPTION_ADDRESS;
extern const option OPTION_FINDING;
extern const option OPTION_SINCE;
extern const option OPTION_UNTIL;
extern const option OPTION_PROBLEMS;
extern const option OPTION_COLOR;
extern const option OPTION_HEX;

// For use inside OPTIONS(...).
#define DECODING_OPTIONS &OPTION_DIALECT, &OPTION_TIMEOUT
#define SELECTING_OPTIONS                                                                          \
    &OPTION_ADDRESS, &OPTION_MONITOR, &OPTION_COMMAND, &OPTION_FINDING, &OPTION_SINCE, &OPTION_UNTIL
#define FILTER_OPTIONS SELECTING_OPTIONS, &OPTION_PROBLEMS
#define PRINTING_OPTIONS                                                                           \
    &OPTION_FORMAT, &OPTION_HEX, &OPTION_COLOR, &OPTION_SUMMARY, &OPTION_FAIL_ON
#define RECORDING_OPTIONS &OPTION_WRITE, &OPTION_ROTATE, &OPTION_KEEP

int64_t chosen_timeout_ns(const arguments *given);
// Whether to colour stdout: by --color, else NO_COLOR, TERM and whether it is a terminal.
bool chosen_color(const arguments *given);

// Each fills its settings from whichever of the options above were given, or complains and returns
// false. A subcommand in which --monitor says whom to address clears `settings->filter`.
bool chosen_recording(const arguments *given, recorder_settings *settings);
bool chosen_presentation(const arguments *given, presenter_settings *settings);

#endif
