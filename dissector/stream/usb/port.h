// One port of a USB serial adapter. Its chunks are held until they show whether it is ours.
#ifndef OTSC_STREAM_USB_PORT_H
#define OTSC_STREAM_USB_PORT_H

#include "stream/usb/transfer.h"

// Who gets the chunks, and whose memory holds them until then.
typedef struct {
    chunk_sink sink;
    allocator memory;
} usb_host;

// Start with all zero.
typedef struct {
    char name[sizeof "usb65535.65535.15"];
    void *link; // once it has shown our traffic
    struct held_transfers *held;
    bool foreign;    // for good
    bool overflowed; // its first bytes showed nothing, so only a good frame will do
    bool has_sent;
    bool has_status;     // its last transfer in was read as FTDI's
    uint8_t line_status; // FTDI's last
} usb_port;

// `status_interval` is that of usb_device_status_interval.
void usb_port_take(usb_port *self, const usb_host *host, const usb_transfer *transfer,
                   size_t status_interval);
void usb_port_unplug(usb_port *self, const usb_host *host, otsc_stamp stamp);
// Ends its link, and frees what it holds.
void usb_port_close(usb_port *self, const usb_host *host);

#endif
