// One device with one pair of bulk endpoints.
#include "readers/usb.h"

enum { FTDI = 0x01, DESCRIBED = 0x02, MODEM_LINES = 0x30, LINK_SHIFT = 6 };
enum {
    USBMON = 189,
    USBMON_MAPPED = 220,
    USBPCAP = 249,
    CONTROL = 2,
    BULK = 3,
    FROM_DEVICE = 0x80
};
enum { BUS = 2, DEVICE = 5, FTDI_PAYLOAD = 62 };

typedef struct {
    uint8_t type;
    uint8_t endpoint;
    bool completes;
    const char *setup;
    const void *bytes;
    size_t size;
} transfer;

static void put_usbmon(writer *out, bool big_endian, size_t header_size, const transfer *one) {
    const uint8_t kinds[] = {one->completes ? 'C' : 'S', one->type, one->endpoint, DEVICE};
    write_in_order(out, big_endian, 1, 8);
    write_chars(out, kinds, sizeof kinds);
    write_in_order(out, big_endian, BUS, 2);
    write_char(out, one->setup != NULL ? 0 : '-');
    write_in_order(out, big_endian, 0, 17); // the data's flag, the time and the status
    write_in_order(out, big_endian, one->size, 4);
    write_in_order(out, big_endian, one->size, 4);
    write_chars(out, one->setup != NULL ? one->setup : "\0\0\0\0\0\0\0", 8);
    write_in_order(out, big_endian, 0, header_size - 48);
}

static void put_usbpcap(writer *out, const transfer *one) {
    const bool has_stage = one->type == CONTROL;
    const size_t setup_size = one->setup != NULL ? 8 : 0;
    write_in_order(out, false, 27U + has_stage, 16); // then the request's id, status and function
    write_char(out, (char)one->completes);
    write_in_order(out, false, BUS, 2);
    write_in_order(out, false, DEVICE, 2);
    write_chars(out, (const uint8_t[]){one->endpoint, one->type}, 2);
    write_in_order(out, false, one->size + setup_size, 4);
    write_in_order(out, false, one->completes ? 3 : 0, has_stage);
    write_chars(out, one->setup != NULL ? one->setup : "", setup_size);
}

static int64_t add(const usb_adapter *self, transfer one, int64_t time_ns, uint8_t extras) {
    writer out = writer_to(WRITER_TO_MEMORY);
    if (self->link_type == USBPCAP) {
        put_usbpcap(&out, &one);
    } else {
        put_usbmon(&out, self->file->big_endian, self->link_type == USBMON ? 48 : 64, &one);
    }
    write_chars(&out, one.bytes, one.size);
    const int64_t held_ns =
        capture_file_add(self->file, self->link_type, time_ns, extras, out.chars, out.length);
    writer_free(&out);
    return held_ns;
}

usb_adapter usb_plug_in(capture_file *file, uint8_t style, int64_t time_ns) {
    static const uint32_t link_types[] = {USBMON, USBMON_MAPPED, USBPCAP, USBPCAP};
    const usb_adapter self = {file, link_types[style >> LINK_SHIFT], (style & FTDI) != 0,
                              (uint8_t)((style & MODEM_LINES) | 1U)};
    uint8_t descriptor[18] = {18, 1, 0, 2, [7] = 8};
    static const uint8_t ft232[] = {0x03, 0x04, 0x01, 0x60};
    static const uint8_t ch340[] = {0x86, 0x1A, 0x23, 0x75};
    memcpy(descriptor + 8, self.is_ftdi ? ft232 : ch340, sizeof ft232);
    if ((style & DESCRIBED) != 0) {
        add(&self, (transfer){CONTROL, FROM_DEVICE, false, "\x80\x06\0\x01\0\0\x12", "", 0},
            time_ns, 0);
        add(&self, (transfer){CONTROL, FROM_DEVICE, true, NULL, descriptor, sizeof descriptor},
            time_ns, 0);
    }
    return self;
}

int64_t usb_carry(const usb_adapter *self, uint8_t lane, fuzz_input bytes, bool has_line_error,
                  int64_t time_ns, uint8_t extras) {
    writer data = writer_to(WRITER_TO_MEMORY);
    do {
        const fuzz_input part = take_bytes(&bytes, FTDI_PAYLOAD);
        const uint8_t status[] = {self->modem_status, has_line_error ? 0x64 : 0x60};
        write_chars(&data, status, lane == 1 && self->is_ftdi ? sizeof status : 0);
        write_chars(&data, part.data, part.size);
    } while (bytes.size > 0);
    const transfer one = {BULK,       lane == 0 ? 2 : FROM_DEVICE | 1, lane == 1, NULL, data.chars,
                          data.length};
    const int64_t held_ns = add(self, one, time_ns, extras);
    writer_free(&data);
    return held_ns;
}
