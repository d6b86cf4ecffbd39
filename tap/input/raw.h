// Files that hold the bytes of the wire and nothing else, or a terminal program's marks besides.
#ifndef OTSCOPE_INPUT_RAW_H
#define OTSCOPE_INPUT_RAW_H

#include "input/reader.h"
#include "input/source.h"

// Passes the title line if the source stands at one.
bool raw_pass_putty_title(source *from);

// The size of the "[10:17:12.200] " at which the source stands; 0 if it stands at none.
size_t raw_tio_stamp_size(source *from);

// The marks that are passed over.
typedef enum {
    RAW_UNMARKED,
    RAW_PUTTY_TITLES, // one whenever it appends to a log
    RAW_TIO_STAMPS,   // one after each 0A, even within a frame, so they are no times of frames
} raw_marks;

reader *raw_reader(source *from, raw_marks marks);

#endif
