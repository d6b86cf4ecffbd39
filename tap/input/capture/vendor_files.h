// The files of CommView, Observer and three old builds of tcpdump. We read these ourselves because
// editcap cannot read back all that it writes of them.
#ifndef OTSCOPE_INPUT_CAPTURE_VENDOR_FILES_H
#define OTSCOPE_INPUT_CAPTURE_VENDOR_FILES_H

#include "input/capture/capture.h"

// CommView's files have no signature, so this goes by the first packet's header, if it is at hand.
bool is_commview(const source *from);
bool is_observer(source *from);
// Nokia, RedHat 6.1 and SuSE 6.3 put longer packet headers under pcap's signature. This goes by
// where the second packet starts, if that is at hand.
bool is_old_pcap(const source *from);

// NULL after an error has been reported.
reader *commview_reader(capture *into, source *from);
reader *observer_reader(capture *into, source *from);
reader *old_pcap_reader(capture *into, source *from);

#endif
