// One file being read, whatever its format.
#ifndef OTSCOPE_INPUT_READER_H
#define OTSCOPE_INPUT_READER_H

#include <stdbool.h>

// Packets or lines in one step.
enum { READER_BATCH = 256 };

// The first member of each format's own state.
typedef struct reader {
    bool (*step)(struct reader *self);  // false at the end, or after an error that ends the file
    void (*close)(struct reader *self); // frees it, but not its source
} reader;

#endif
