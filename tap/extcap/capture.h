// Taps serial ports, or the demo line, and writes a recording into Wireshark's FIFO.
#ifndef OTSCOPE_EXTCAP_CAPTURE_H
#define OTSCOPE_EXTCAP_CAPTURE_H

#include "live/serial_tap.h"

// Runs until a signal comes or Wireshark closes the FIFO, and returns the exit status. With no
// ports it taps the demo line.
int capture_run(const char *fifo, serial_tap_options ports);

#endif
