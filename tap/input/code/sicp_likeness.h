// How much a literal is like a frame of Philips SICP.
#ifndef OTSCOPE_INPUT_CODE_SICP_LIKENESS_H
#define OTSCOPE_INPUT_CODE_SICP_LIKENESS_H

#include "input/code/likeness_level.h"

// For a literal with no variables.
likeness sicp_likeness_of(const literal *self, const otsc_catalog *catalog);

#endif
