// The files of CommView and Observer. We read these two ourselves because some versions of editcap
// write them in a way that no editcap reads back.
#ifndef OTSCOPE_INPUT_CAPTURE_VENDOR_FILES_H
#define OTSCOPE_INPUT_CAPTURE_VENDOR_FILES_H

#include "input/capture/capture.h"

// CommView's files have no signature, so this goes by the first packet's header, if it is at hand.
bool is_commview(const source *from);
bool is_observer(source *from);

// NULL after an error has been reported.
reader *commview_reader(capture *into, source *from);
reader *observer_reader(capture *into, source *from);

#endif
