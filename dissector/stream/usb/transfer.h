// One event on a USB bus, as Linux's usbmon or Windows' USBPcap wrote it down.
#ifndef OTSC_STREAM_USB_TRANSFER_H
#define OTSC_STREAM_USB_TRANSFER_H

#include "stream/packet.h"

// An endpoint's address is its number, with this bit for the direction to the host.
enum { USB_IN = 0x80, USB_NUMBER = 0x0F };

enum { USB_CONTROL = 2, USB_BULK = 3 };

typedef struct {
    otsc_stamp stamp;
    uint32_t interface; // of the capture
    uint16_t bus;
    uint16_t device;
    uint8_t endpoint;
    uint8_t type;
    bool completes;       // else the host submits it
    bool device_gone;     // it failed for that reason
    const uint8_t *setup; // the eight bytes of a control request, or NULL
    const uint8_t
        *bytes; // only in the event that carries them: out when submitted, in when complete
    size_t size;
    size_t missing; // further bytes that the capture cut off
} usb_transfer;

static inline bool usb_is_link_type(uint32_t link_type) {
    return link_type == LINK_USBMON || link_type == LINK_USBMON_MAPPED || link_type == LINK_USBPCAP;
}

// False if the header is cut off or malformed.
bool usb_read_transfer(const packet *taken, usb_transfer *transfer);

#endif
