// Files that hold the bytes of the wire and nothing else, or PuTTY's title line besides.
#ifndef OTSCOPE_INPUT_RAW_H
#define OTSCOPE_INPUT_RAW_H

#include "input/reader.h"
#include "input/source.h"

// Passes the title line if the source stands at one.
bool raw_pass_putty_title(source *from);

// With `titled`, each title line is passed over: PuTTY adds one whenever it appends to a log.
reader *raw_reader(source *from, bool titled);

#endif
