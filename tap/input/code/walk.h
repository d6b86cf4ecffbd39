// Opens the text files at and below a path.
#ifndef OTSCOPE_INPUT_CODE_WALK_H
#define OTSCOPE_INPUT_CODE_WALK_H

#include "input/source.h"

// The source gives UTF-8 or a code page.
typedef void text_file_fn(void *context, const char *path, source *from);

// Goes in the order of the names. Within a folder it passes over binaries, devices, links to
// folders, and the folders of version control and of npm. "-" is standard input. What cannot be
// read is reported to `in`.
void walk_text_files(input_context *in, const char *path, text_file_fn *visit, void *context);

#endif
