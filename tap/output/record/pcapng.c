// Writes packets to a pcapng file, or to a rotating set of them.
#include "output/record/pcapng.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/message.h"
#include "output/destination.h"
#include "stream/recording.h"

enum {
    BLOCK_SECTION = 0x0A0D0D0A,
    BLOCK_INTERFACE = 1,
    BLOCK_PACKET = 6,
    BYTE_ORDER_MAGIC = 0x1A2B3C4D,
    OPTION_COMMENT = 1,
    OPTION_INTERFACE_NAME = 2,
    OPTION_APPLICATION = 4,
    OPTION_TIME_RESOLUTION = 9,
    PACKET_OVERHEAD_MAX = 48, // its block's fields, the heads of its options, and padding
    FLUSH_SIZE = 64 * 1024,   // half of the writer's buffer, so only whole blocks are written
};

struct pcapng_writer {
    recorder_settings settings;
    writer out;
    writer path;      // of the open file
    uint64_t written; // to the open file, in whole blocks
    uint64_t first_number;
    uint64_t number;
    bool has_packets;
    bool stopped;
    bool lost;
};

// Little-endian on every machine, so that the same records give the same file.
static void put(writer *out, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++) {
        write_char(out, (char)(number >> (8 * i)));
    }
}

static void put_padded(writer *out, const void *bytes, size_t size) {
    write_chars(out, bytes, size);
    put(out, 0, (4 - size % 4) % 4);
}

static void put_option(writer *out, unsigned code, const char *value) {
    put(out, code, 2);
    put(out, strlen(value), 2);
    put_padded(out, value, strlen(value));
}

static size_t begin_block(writer *out, uint32_t type) {
    put(out, type, 8);
    return out->length - 8;
}

static void end_block(writer *out, size_t start) {
    put(out, 0, 4); // the end of the options
    put(out, out->length + 4 - start, 4);
    memcpy(out->chars + start + 4, out->chars + out->length - 4, 4);
}

static void put_header(writer *out) {
    size_t start = begin_block(out, BLOCK_SECTION);
    put(out, BYTE_ORDER_MAGIC, 4);
    put(out, 1, 4);          // pcapng 1.0
    put(out, UINT64_MAX, 8); // of unknown length
    put_option(out, OPTION_APPLICATION, "otscope");
    end_block(out, start);

    start = begin_block(out, BLOCK_INTERFACE);
    put(out, RECORDING_LINK_TYPE, 4);
    put(out, UINT16_MAX, 4); // the snap length
    put_option(out, OPTION_INTERFACE_NAME, "otscope");
    put_option(out, OPTION_TIME_RESOLUTION, "\x09");
    end_block(out, start);
}

static const char *extension_of(const char *path) {
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return dot != NULL && dot != name ? dot : name + strlen(name);
}

// lobby.pcapng becomes lobby-000001.pcapng.
static const char *path_of(pcapng_writer *self, uint64_t number) {
    const char *path = self->settings.path;
    const char *extension = extension_of(path);
    self->path.length = 0;
    write_chars(&self->path, path, (size_t)(extension - path));
    if (self->settings.rotate_bytes != 0) {
        write_format(&self->path, "-%06" PRIu64, number);
    }
    write_string(&self->path, extension);
    return writer_string(&self->path);
}

static void note_number(void *context, const char *found) {
    pcapng_writer *self = context;
    const char *name = path_name(self->settings.path);
    const char *extension = extension_of(name);
    const size_t stem = (size_t)(extension - name);
    if (strncmp(found, name, stem) == 0 && found[stem] == '-') {
        char *end = NULL;
        const uint64_t number = strtoull(found + stem + 1, &end, 10);
        if (strncmp(end, extension, strlen(extension)) == 0 && number > self->number &&
            number < INT64_MAX) {
            self->number = number;
        }
    }
}

// A tap that is started again carries the set on, and overwrites none of it.
static void choose_first_number(pcapng_writer *self) {
    const char *path = self->settings.path;
    write_format(&self->path, "%.*s.", (int)(path_name(path) - path), path);
    folder_list(writer_string(&self->path), note_number, self);
    self->first_number = ++self->number;
}

static bool open_file(pcapng_writer *self) {
    self->out.fd = destination_open(path_of(self, self->number));
    if (self->out.fd < 0) {
        self->stopped = self->lost = true;
        return false;
    }
    self->written = 0;
    self->has_packets = false;
    put_header(&self->out);
    return pcapng_flush(self);
}

static bool can_rotate(const char *path) {
    const file_kind kind = path_about(path).kind;
    if (is_standard_stream(path) || (kind != FILE_MISSING && kind != FILE_REGULAR)) {
        complain("%s: only a regular file can be rotated", path);
        return false;
    }
    return true;
}

pcapng_writer *pcapng_open(const recorder_settings *settings) {
    const bool rotates = settings->rotate_bytes != 0;
    if (rotates ? !can_rotate(settings->path)
                : destination_is_input(settings->path, settings->inputs, settings->input_count)) {
        return NULL;
    }
    pcapng_writer *self = must_allocate(1, sizeof *self);
    self->settings = *settings;
    self->out = writer_to(FD_STDOUT);
    self->path = writer_to(WRITER_TO_MEMORY);
    if (rotates) {
        choose_first_number(self);
    }
    if (!open_file(self) && self->lost) {
        pcapng_close(self);
        return NULL;
    }
    return self;
}

// Cuts a half-written block off the file. `attempted` bytes of the buffer were being written.
static void keep_whole_blocks(const pcapng_writer *self, size_t attempted) {
    const file_info found = file_about(self->out.fd);
    if (found.kind != FILE_REGULAR || is_standard_stream(self->settings.path)) {
        return;
    }
    size_t whole = 0;
    while (whole < attempted) {
        const uint8_t *length = (const uint8_t *)self->out.chars + whole + 4;
        const size_t size = length[0] | (size_t)length[1] << 8;
        if (self->written + whole + size > found.size) {
            break;
        }
        whole += size;
    }
    if (!file_truncate(self->out.fd, self->written + whole)) {
        complain("%s: its last packet is cut off", self->path.chars);
    }
}

bool pcapng_flush(pcapng_writer *self) {
    if (self->stopped) {
        return false;
    }
    const size_t attempted = self->out.length;
    if (writer_flush(&self->out)) {
        self->written += attempted;
        return true;
    }
    self->stopped = true;
    self->lost = self->out.error != EPIPE;
    if (self->lost) {
        complain("%s: cannot write: %s. The recording ends here.", self->path.chars,
                 strerror(self->out.error));
        keep_whole_blocks(self, attempted);
    }
    self->out.error = 0;
    return false;
}

static void rotate_if_full(pcapng_writer *self, size_t size) {
    const uint64_t limit = self->settings.rotate_bytes;
    if (limit == 0 || !self->has_packets ||
        self->written + self->out.length + size + PACKET_OVERHEAD_MAX <= limit ||
        !pcapng_flush(self)) {
        return;
    }
    self->lost = !destination_close(&self->out, self->path.chars) || self->lost;
    self->out = writer_to(FD_STDOUT);
    self->number++;
    const uint32_t keep = self->settings.keep;
    if (keep != 0 && self->number - self->first_number >= keep) {
        path_remove(path_of(self, self->number - keep));
    }
    open_file(self);
}

void pcapng_add(pcapng_writer *self, uint64_t time_ns, const uint8_t *data, size_t size,
                const char *comment) {
    rotate_if_full(self, size + strlen(comment));
    if (self->stopped) {
        return;
    }
    writer *out = &self->out;
    const size_t start = begin_block(out, BLOCK_PACKET);
    put(out, 0, 4); // the interface
    put(out, time_ns >> 32, 4);
    put(out, time_ns, 4);
    put(out, size, 4);
    put(out, size, 4);
    put_padded(out, data, size);
    put_option(out, OPTION_COMMENT, comment);
    end_block(out, start);
    self->has_packets = true;
    if (out->length >= FLUSH_SIZE) {
        pcapng_flush(self);
    }
}

int pcapng_fd(const pcapng_writer *self) { return self->out.fd; }

bool pcapng_close(pcapng_writer *self) {
    pcapng_flush(self);
    bool whole = !self->lost;
    if (self->out.fd >= 0) {
        whole = destination_close(&self->out, self->path.chars) && whole;
    }
    writer_free(&self->out);
    writer_free(&self->path);
    free(self);
    return whole;
}
