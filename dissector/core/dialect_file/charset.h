// From a text file as editors save it to plain UTF-8 lines.
#ifndef OTSC_CORE_DIALECT_FILE_CHARSET_H
#define OTSC_CORE_DIALECT_FILE_CHARSET_H

#include "core/dialect_file/scan.h"

// Takes UTF-8, UTF-16 and Windows-1252 with any line ending. In the result, which is in the
// reader's memory, every line ends with '\n', and every other character is printable.
const char *otsc_plain_lines(otsc_scanner *scan, const uint8_t *bytes, size_t size);

#endif
