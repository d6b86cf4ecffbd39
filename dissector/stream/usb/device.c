// Learns a USB device from its descriptors. A capture that began after it was plugged in may have
// none, and then its transfers must tell.
#include "stream/usb/device.h"

#include <string.h>

#include "core/frame/frame_check.h"
#include "stream/bytes.h"

enum { OF_DEVICE = 1, OF_CONFIGURATION = 2, OF_INTERFACE = 4, OF_ENDPOINT = 5 };
enum { CLASS_CDC = 0x02, CLASS_CDC_DATA = 0x0A, CLASS_VENDOR = 0xFF };
enum {
    VENDOR_FTDI = 0x0403,
    VENDOR_PL2303 = 0x067B,
    VENDOR_CP210X = 0x10C4,
    VENDOR_CH340 = 0x1A86
};

// The low half of FTDI's first status byte, and the second one's two bits for "nothing to send".
enum { FTDI_FULL_SPEED = 1, FTDI_HIGH_SPEED = 2, FTDI_IDLE = 0x60 };

static usb_endpoint *endpoint_at(usb_device *self, uint8_t address) {
    return &self->endpoints[usb_lane(address)][address & USB_NUMBER];
}

// 0 unless the transfer holds a device's descriptor.
static uint32_t product_in(const usb_device *self, const usb_transfer *transfer) {
    const uint8_t *bytes = transfer->bytes;
    if (!self->descriptor_asked || transfer->size < 12 || bytes[1] != OF_DEVICE) {
        return 0;
    }
    return (uint32_t)little16(bytes + 8) << 16 | little16(bytes + 10);
}

bool usb_device_is_replaced(const usb_device *self, const usb_transfer *transfer) {
    const uint32_t product = product_in(self, transfer);
    return product != 0 && self->product != 0 && product != self->product;
}

static void read_configuration(usb_device *self, const uint8_t *bytes, size_t size) {
    uint8_t interface = 0;
    uint8_t class = CLASS_VENDOR;
    for (; size >= 2 && bytes[0] >= 2 && bytes[0] <= size; size -= bytes[0], bytes += bytes[0]) {
        if (bytes[1] == OF_INTERFACE && bytes[0] >= 9) {
            interface = bytes[2];
            class = bytes[5];
        } else if (bytes[1] == OF_ENDPOINT && bytes[0] >= 7 && (bytes[3] & 3U) == 2) {
            usb_endpoint *endpoint = endpoint_at(self, bytes[2]);
            const bool foreign =
                class != CLASS_CDC && class != CLASS_CDC_DATA && class != CLASS_VENDOR;
            // A device may describe an endpoint once for each of its configurations.
            endpoint->foreign = foreign && (endpoint->foreign || !endpoint->described);
            endpoint->described = true;
            endpoint->interface = interface;
            endpoint->packet_size = little16(bytes + 4) & 0x07FFU;
            self->chip = class == CLASS_CDC_DATA ? USB_CHIP_PLAIN : self->chip;
        }
    }
}

void usb_device_take_control(usb_device *self, const usb_transfer *transfer) {
    enum { GET_DESCRIPTOR = 6 };
    const uint32_t product = product_in(self, transfer);
    const uint32_t vendor = product >> 16;
    if (transfer->setup != NULL) {
        self->descriptor_asked =
            transfer->setup[0] == USB_IN && transfer->setup[1] == GET_DESCRIPTOR;
    } else if (product != 0) {
        self->product = product;
        if (vendor == VENDOR_FTDI) {
            self->chip = USB_CHIP_FTDI;
        } else if (vendor == VENDOR_CH340 || vendor == VENDOR_CP210X || vendor == VENDOR_PL2303) {
            self->chip = USB_CHIP_PLAIN;
        }
    } else if (self->descriptor_asked && transfer->size >= 2 &&
               transfer->bytes[1] == OF_CONFIGURATION) {
        read_configuration(self, transfer->bytes, transfer->size);
    }
}

// A reply's header is also a status that FTDI can have, with DSR on and CTS off. Its zeros
// then tell the two apart.
static bool may_start_with_status(const usb_device *self, const uint8_t *bytes, size_t size) {
    const unsigned speed = bytes[0] & 0x0FU;
    if (size < 2 || (speed != FTDI_FULL_SPEED && speed != FTDI_HIGH_SPEED)) {
        return false;
    }
    if (otsc_header_kind(bytes[0]) == OTSC_NO_DIRECTION || bytes[0] == self->modem_status) {
        return true;
    }
    return (bytes[1] & FTDI_IDLE) == FTDI_IDLE && (size < 4 || big16(bytes + 2) != 0);
}

// Other makers sell FTDI's chips under ids of their own.
static void guess_chip(usb_device *self, const uint8_t *bytes, size_t size) {
    if (!may_start_with_status(self, bytes, size)) {
        self->chip = USB_CHIP_PLAIN;
    } else if ((bytes[1] & FTDI_IDLE) == FTDI_IDLE || bytes[1] == 0) {
        self->chip = USB_CHIP_LIKE_FTDI;
        self->modem_status = bytes[0];
    }
}

static bool is_ftdi(const usb_device *self) {
    return self->chip == USB_CHIP_FTDI || self->chip == USB_CHIP_LIKE_FTDI;
}

// Whether an endpoint of the other direction may be the second one of the same port.
static bool may_pair(const usb_device *self, uint8_t lane, uint8_t number, uint8_t other) {
    const usb_endpoint *own = &self->endpoints[lane][number];
    const usb_endpoint *others = self->endpoints[lane ^ 1U];
    if (own->described && others[other].described) {
        return own->interface == others[other].interface;
    }
    if (is_ftdi(self) && (lane == 1 ? number % 2 == 1 : other % 2 == 1)) {
        return lane == 1 ? other == number + 1 : number == other + 1;
    }
    // Most chips with several ports use one number for both directions.
    return other == number || (!others[number].seen && !self->endpoints[lane][other].seen);
}

static uint8_t give_port(usb_device *self, uint8_t lane, uint8_t number) {
    uint8_t port = self->port_count;
    for (uint8_t i = 0; i < self->port_count; i++) {
        const uint8_t *pair = self->port_endpoints[i];
        if (pair[lane] == 0 && may_pair(self, lane, number, pair[lane ^ 1U])) {
            port = i; // the newest, since a reply follows its command
        }
    }
    if (port < USB_PORTS_MAX) {
        self->port_count = port == self->port_count ? port + 1 : self->port_count;
        self->port_endpoints[port][lane] = number;
    }
    return port;
}

uint8_t usb_device_take_bulk(usb_device *self, const usb_transfer *transfer) {
    const uint8_t lane = usb_lane(transfer->endpoint);
    const uint8_t number = transfer->endpoint & USB_NUMBER;
    usb_endpoint *endpoint = endpoint_at(self, transfer->endpoint);
    if (endpoint->foreign || number == 0) {
        return USB_NO_PORT;
    }
    endpoint->seen = true;
    if (lane == 1 && transfer->size > 0 && (transfer->size > 1 || transfer->missing == 0) &&
        (self->chip == USB_CHIP_UNKNOWN || self->chip == USB_CHIP_LIKE_FTDI)) {
        guess_chip(self, transfer->bytes, transfer->size);
    }
    if (endpoint->port == 0 && transfer->size + transfer->missing > 0) {
        endpoint->port = give_port(self, lane, number) + 1;
    }
    return endpoint->port > 0 ? endpoint->port - 1 : USB_NO_PORT;
}

size_t usb_device_status_interval(const usb_device *self, const usb_transfer *transfer) {
    if (usb_lane(transfer->endpoint) == 0 || !is_ftdi(self) || transfer->size == 0) {
        return 0;
    }
    const size_t described = self->endpoints[1][transfer->endpoint & USB_NUMBER].packet_size;
    if (described >= 8) {
        return described;
    }
    return (transfer->bytes[0] & FTDI_HIGH_SPEED) != 0 ? 512 : 64;
}

// An EtherType and the start of its packet, behind whatever header the adapter has.
static bool holds_ethernet(const uint8_t *bytes, size_t size) {
    enum { TYPE_AT = 12, SEARCHED = 256, IP_HEADER_MIN = 20 };
    for (size_t at = TYPE_AT; at < SEARCHED && at + 2 + IP_HEADER_MIN <= size; at++) {
        const uint8_t *type = bytes + at;
        if ((big16(type) == 0x0800 && type[2] == 0x45) ||
            (big16(type) == 0x86DD && type[2] >> 4 == 6)) {
            return true;
        }
    }
    return false;
}

bool usb_is_foreign_transfer(const usb_transfer *transfer) {
    enum { DISK_COMMAND_SIZE = 31, DISK_STATUS_SIZE = 13 };
    const uint8_t *bytes = transfer->bytes;
    return (transfer->size == DISK_COMMAND_SIZE && memcmp(bytes, "USBC", 4) == 0) ||
           (transfer->size == DISK_STATUS_SIZE && memcmp(bytes, "USBS", 4) == 0) ||
           holds_ethernet(bytes, transfer->size);
}
