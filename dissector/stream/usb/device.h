// What a USB device's descriptors and transfers show: whether it may be a serial adapter, whether
// it is FTDI's kind, and which of its endpoints make one port.
#ifndef OTSC_STREAM_USB_DEVICE_H
#define OTSC_STREAM_USB_DEVICE_H

#include "stream/usb/transfer.h"

// A port is a pair of bulk endpoints. Lane 0 goes out from the host, and lane 1 comes in.
enum { USB_PORTS_MAX = 8, USB_NO_PORT = USB_PORTS_MAX };

typedef enum {
    USB_CHIP_UNKNOWN,
    USB_CHIP_LIKE_FTDI, // until a transfer shows otherwise
    USB_CHIP_FTDI,      // two status bytes lead each packet that comes in
    USB_CHIP_PLAIN,
} usb_chip;

typedef struct {
    bool seen;
    bool described;
    bool foreign;      // its class is no serial adapter's
    uint8_t interface; // where described, as is `packet_size`
    uint16_t packet_size;
    uint8_t port; // plus 1; 0 before its first bytes
} usb_endpoint;

// Start with all zero.
typedef struct {
    uint32_t product; // the vendor's and the product's id; 0 before the descriptor
    bool descriptor_asked;
    usb_chip chip;
    uint8_t modem_status; // the last, while it is like FTDI
    usb_endpoint endpoints[OTSC_LANES][USB_NUMBER + 1];
    uint8_t port_count;
    uint8_t port_endpoints[USB_PORTS_MAX][OTSC_LANES]; // their numbers; 0 for none yet
} usb_device;

static inline uint8_t usb_lane(uint8_t endpoint) { return (endpoint & USB_IN) != 0; }

// Whether the control transfer shows that another device now has the address.
bool usb_device_is_replaced(const usb_device *self, const usb_transfer *transfer);
void usb_device_take_control(usb_device *self, const usb_transfer *transfer);

// The port that a bulk transfer belongs to. An endpoint gets its port with its first bytes.
uint8_t usb_device_take_bulk(usb_device *self, const usb_transfer *transfer);

// Whether the transfer is one of a disk or a network adapter, which may hold our frames too.
bool usb_is_foreign_transfer(const usb_transfer *transfer);

// How many bytes each pair of status bytes leads, with themselves; 0 if the transfer has none.
size_t usb_device_status_interval(const usb_device *self, const usb_transfer *transfer);

#endif
