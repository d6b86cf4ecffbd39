// A text of any size as stretches of whole lines that fit in memory.
#ifndef OTSCOPE_INPUT_CODE_STRETCH_H
#define OTSCOPE_INPUT_CODE_STRETCH_H

#include "base/writer.h"
#include "input/code/finder.h"
#include "input/source.h"

enum { STRETCH_MAX = 8 * 1024 * 1024 };

// `room` is a writer to memory. It may serve one text after another.
typedef void code_text_fn(void *context, const code_text *text);
void read_stretches(source *from, const char *name, writer *room, code_text_fn *visit,
                    void *context);

// Puts the bytes into `room` as a string, with a blank for each NUL.
const char *text_of_bytes(writer *room, const uint8_t *bytes, size_t size);

#endif
