// Keeps the devices of a USB capture, and hands each transfer to its port.
#include "stream/usb/adapters.h"

#include <stdio.h>

#include "stream/usb/device.h"
#include "stream/usb/port.h"

typedef struct {
    uint64_t address; // the capture's interface, the bus and the device
    uint64_t last_use;
    bool ours;
    usb_device device;
    usb_port ports[USB_PORTS_MAX];
} adapter;

struct usb_adapters {
    usb_host host;
    uint64_t transfers;
    size_t count;
    adapter places[USB_DEVICES_MAX];
};

usb_adapters *usb_adapters_new(chunk_sink sink, allocator memory) {
    usb_adapters *self = memory.allocate(1, sizeof *self);
    self->host = (usb_host){sink, memory};
    return self;
}

static void start_afresh(const usb_adapters *self, adapter *place, uint64_t address) {
    for (size_t i = 0; i < place->device.port_count; i++) {
        usb_port_close(&place->ports[i], &self->host);
    }
    *place = (adapter){.address = address, .last_use = self->transfers};
}

static adapter *find_adapter(usb_adapters *self, uint64_t address) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->places[i].address == address) {
            return &self->places[i];
        }
    }
    return NULL;
}

static adapter *add_adapter(usb_adapters *self, uint64_t address) {
    adapter *place = self->places;
    if (self->count < USB_DEVICES_MAX) {
        place += self->count++;
    } else {
        for (adapter *other = place; other < self->places + USB_DEVICES_MAX; other++) {
            if (other->ours == place->ours ? other->last_use < place->last_use : place->ours) {
                place = other;
            }
        }
    }
    start_afresh(self, place, address);
    return place;
}

static void take_control(const usb_adapters *self, adapter *from, const usb_transfer *transfer) {
    if (usb_device_is_replaced(&from->device, transfer)) {
        start_afresh(self, from, from->address);
        from->device.descriptor_asked = true;
    }
    usb_device_take_control(&from->device, transfer);
}

static void take_bulk(const usb_adapters *self, adapter *from, const usb_transfer *transfer) {
    const uint8_t index = usb_device_take_bulk(&from->device, transfer);
    if (index == USB_NO_PORT || transfer->size + transfer->missing == 0) {
        return;
    }
    usb_port *port = &from->ports[index];
    if (port->link == NULL) {
        // As Wireshark writes the address of the endpoint that sends to the line.
        const uint8_t *numbers = from->device.port_endpoints[index];
        snprintf(port->name, sizeof port->name, "usb%u.%u.%u", transfer->bus, transfer->device,
                 numbers[numbers[0] == 0] & (unsigned)USB_NUMBER);
    }
    usb_port_take(port, &self->host, transfer, usb_device_status_interval(&from->device, transfer));
    from->ours |= port->link != NULL;
}

static bool take(usb_adapters *self, adapter *from, const usb_transfer *transfer) {
    from->last_use = ++self->transfers;
    if (transfer->type == USB_BULK) {
        take_bulk(self, from, transfer);
    } else if (transfer->type == USB_CONTROL) {
        take_control(self, from, transfer);
    }
    const bool ours = from->ours;
    if (transfer->device_gone) {
        for (size_t i = 0; i < from->device.port_count; i++) {
            usb_port_unplug(&from->ports[i], &self->host, transfer->stamp);
        }
        start_afresh(self, from, from->address);
    }
    return ours;
}

bool usb_adapters_take(usb_adapters *self, const usb_transfer *transfer) {
    const uint64_t address =
        (uint64_t)transfer->interface << 32 | (uint32_t)transfer->bus << 16 | transfer->device;
    adapter *from = find_adapter(self, address);
    // Every device has the address 0 while it is being set up.
    if (from == NULL && transfer->device != 0 &&
        (transfer->type == USB_BULK || transfer->type == USB_CONTROL)) {
        from = add_adapter(self, address);
    }
    const bool ours = from != NULL && take(self, from, transfer);
    self->host.sink.advance(self->host.sink.context, transfer->stamp);
    return ours;
}

void usb_adapters_free(usb_adapters *self) {
    for (size_t i = 0; i < self->count; i++) {
        start_afresh(self, &self->places[i], 0);
    }
    self->host.memory.release(self);
}
