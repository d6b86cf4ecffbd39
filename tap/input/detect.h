// Tells a file's format by its content, and starts the reader for it.
#ifndef OTSCOPE_INPUT_DETECT_H
#define OTSCOPE_INPUT_DETECT_H

#include "input/capture/capture.h"

// `*from` may be replaced by a source that decodes it. NULL after an error has been reported.
reader *detect_reader(capture *into, source **from);

// The name of its format if the file is a capture, as it stands; else NULL.
const char *detect_capture(source *from);

#endif
