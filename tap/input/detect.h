// Tells a file's format by its content, and starts the reader for it.
#ifndef OTSCOPE_INPUT_DETECT_H
#define OTSCOPE_INPUT_DETECT_H

#include "input/capture/capture.h"

// `*from` may be replaced by a source that decodes it. NULL after an error has been reported.
reader *detect_reader(capture *into, source **from);

#endif
