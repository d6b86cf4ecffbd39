// Builds what usbmon and USBPcap capture of a serial adapter, with none of the reader's code.
#ifndef OTSCOPE_FUZZ_USB_H
#define OTSCOPE_FUZZ_USB_H

#include "harness.h"
#include "readers/files.h"

typedef struct {
    capture_file *file;
    uint32_t link_type;
    bool is_ftdi;
    uint8_t modem_status;
} usb_adapter;

// `style` chooses the link type, the chip, and whether the capture shows it being plugged in.
usb_adapter usb_plug_in(capture_file *file, uint8_t style, int64_t time_ns);
// Lane 0 goes out to the line. Returns the time as the file holds it.
int64_t usb_carry(const usb_adapter *self, uint8_t lane, fuzz_input bytes, bool has_line_error,
                  int64_t time_ns, uint8_t extras);

#endif
