// The reader of all text: logs, dumps, CSV and notations.
#ifndef OTSCOPE_INPUT_TEXT_LOG_H
#define OTSCOPE_INPUT_TEXT_LOG_H

#include "input/reader.h"
#include "input/source.h"

// `format` is one of log_format_name(), or NULL to go by the lines. Text without a file's name is
// taken as pasted. `lines_passed` counts PuTTY's title line, if the caller has passed one.
reader *log_reader(source *from, const char *format, uint64_t lines_passed);

// NULL past the last.
const char *log_format_name(size_t index);

#endif
