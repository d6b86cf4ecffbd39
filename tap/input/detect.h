// Tells a file's format by its content, and starts the reader for it.
#ifndef OTSCOPE_INPUT_DETECT_H
#define OTSCOPE_INPUT_DETECT_H

#include "input/capture/capture.h"

// `*from` may be replaced by a source that decodes it. NULL after an error has been reported.
reader *detect_reader(capture *into, source **from);

// Its first two steps. This returns the source that unpacks the file, or else `from`.
source *detect_packing(source *from);
// The name of the format if it is a capture; else NULL.
const char *detect_capture(source *from);

#endif
