// Reads the headers of usbmon and USBPcap.
#include "stream/usb/transfer.h"

#include "stream/bytes.h"

enum { SETUP_SIZE = 8 };

static void set_data(usb_transfer *self, const packet *taken, size_t at, size_t length) {
    if (self->completes == ((self->endpoint & USB_IN) != 0)) {
        self->bytes = taken->bytes + at;
        self->size = smaller(taken->size - at, length);
        self->missing = length - self->size;
    }
}

static bool read_usbmon(const packet *taken, usb_transfer *self) {
    enum { NO_DEVICE = 19, SHUT_DOWN = 108 }; // Linux's error numbers
    const size_t header_size = taken->link_type == LINK_USBMON ? 48 : 64;
    const uint8_t *header = taken->bytes;
    if (taken->size < header_size || (header[8] != 'S' && header[8] != 'C' && header[8] != 'E')) {
        return false;
    }
    // The numbers are in the order of the machine that wrote or last converted the file. Buses are
    // counted from 1, and there are never 256.
    const bool big_endian = header[12] == 0 && header[13] != 0;
    const uint32_t error = 0U - (big_endian ? big32(header + 28) : little32(header + 28));
    self->bus = big_endian ? big16(header + 12) : little16(header + 12);
    self->device = header[11];
    self->endpoint = header[10];
    self->type = header[9];
    self->completes = header[8] != 'S';
    self->device_gone = self->completes && (error == NO_DEVICE || error == SHUT_DOWN);
    self->setup = header[8] == 'S' && header[14] == 0 ? header + 40 : NULL;
    if (header[8] != 'E') {
        set_data(self, taken, header_size, big_endian ? big32(header + 32) : little32(header + 32));
    }
    return true;
}

static bool read_usbpcap(const packet *taken, usb_transfer *self) {
    enum { HEADER_MIN = 27, STAGE_SETUP = 0 };
    const uint32_t status_device_gone = 0xC0007000;
    const uint8_t *header = taken->bytes;
    const size_t header_size = taken->size >= HEADER_MIN ? little16(header) : 0;
    if (header_size < HEADER_MIN || header_size > taken->size) {
        return false;
    }
    self->bus = little16(header + 17);
    self->device = little16(header + 19);
    self->endpoint = header[21];
    self->type = header[22];
    self->completes = (header[16] & 1U) != 0;
    self->device_gone = self->completes && little32(header + 10) == status_device_gone;
    if (self->type == USB_CONTROL && header_size > HEADER_MIN && header[27] == STAGE_SETUP) {
        self->setup = taken->size - header_size >= SETUP_SIZE ? header + header_size : NULL;
    } else {
        set_data(self, taken, header_size, little32(header + 23));
    }
    return true;
}

bool usb_read_transfer(const packet *taken, usb_transfer *transfer) {
    *transfer = (usb_transfer){.stamp = taken->stamp, .interface = taken->interface};
    return taken->link_type == LINK_USBPCAP ? read_usbpcap(taken, transfer)
                                            : read_usbmon(taken, transfer);
}
