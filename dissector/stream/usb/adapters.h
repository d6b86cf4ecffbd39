// Finds the serial adapters among the devices of a USB capture, and reads each port as a link.
#ifndef OTSC_STREAM_USB_ADAPTERS_H
#define OTSC_STREAM_USB_ADAPTERS_H

#include "stream/usb/transfer.h"

// Past this many, the quietest is forgotten; one of ours only if all are.
enum { USB_DEVICES_MAX = 128 };

typedef struct usb_adapters usb_adapters;

usb_adapters *usb_adapters_new(chunk_sink sink, allocator memory);
// Whether the transfer is that of a device which has shown our traffic.
bool usb_adapters_take(usb_adapters *self, const usb_transfer *transfer);
// Ends every link.
void usb_adapters_free(usb_adapters *self);

#endif
