// Feeds the frames of a source file or a list, each on a link of its own, so that none is taken
// for the answer to another.
#ifndef OTSCOPE_INPUT_CODE_EXCERPTS_H
#define OTSCOPE_INPUT_CODE_EXCERPTS_H

#include "input/reader.h"
#include "input/source.h"

// A reader for any text: that of logs, unless what is at hand shows it to be no conversation.
reader *text_reader(source *from, uint64_t lines_passed);

#endif
