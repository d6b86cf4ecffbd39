// pcap files through libpcap, which reads our source as a stdio stream.
#include "input/capture/libpcap.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "platform/file.h"

enum { STREAM_BUFFER_SIZE = 64 * 1024 };

typedef struct {
    capture *into;
    uint32_t link_type;
    int64_t ns_per_tick;
} dispatch;

typedef struct {
    reader base;
    capture *into;
    source *from;
    pcap_t *handle;
    uint64_t packets;
    char buffer[STREAM_BUFFER_SIZE];
} classic_file;

// NOLINTNEXTLINE(readability-non-const-parameter): libpcap fixes the type
static void on_packet(u_char *context, const struct pcap_pkthdr *header, const u_char *bytes) {
    const dispatch *run = (const dispatch *)(void *)context;
    // A file's seconds are unsigned, though libpcap reads them as signed.
    const int64_t seconds = (uint32_t)header->ts.tv_sec;
    packet taken = {
        .link_type = run->link_type,
        .stamp.time_ns = seconds * OTSC_NS_PER_S + (uint32_t)header->ts.tv_usec * run->ns_per_tick,
        .bytes = bytes,
        .size = header->caplen,
        .wire_size = header->len,
    };
    capture_take(run->into, &taken);
}

int capture_dispatch(capture *into, pcap_t *handle, int count) {
    const bool nano = pcap_get_tstamp_precision(handle) == PCAP_TSTAMP_PRECISION_NANO;
    dispatch run = {into, (uint32_t)pcap_datalink(handle), nano ? 1 : 1000};
    return pcap_dispatch(handle, count, on_packet, (u_char *)&run);
}

static ptrdiff_t read_source(void *from, char *out, size_t capacity) {
    return (ptrdiff_t)source_read(from, (uint8_t *)out, capacity);
}

static bool classic_step(reader *base) {
    classic_file *self = (classic_file *)base;
    const uint64_t before = self->into->in->stats.packets;
    const int result = capture_dispatch(self->into, self->handle, READER_BATCH);
    const uint64_t taken = self->into->in->stats.packets - before;
    self->packets += taken;
    if (result < 0 && feof(pcap_file(self->handle))) {
        source_report_cut(self->from, "packet %" PRIu64, self->packets + 1);
    } else if (result < 0) {
        context_report(self->into->in, INPUT_ERROR, 0, "damaged at packet %" PRIu64 ": %s",
                       self->packets + 1, pcap_geterr(self->handle));
    }
    return result >= 0 && taken > 0;
}

static void classic_close(reader *base) {
    pcap_close(((classic_file *)base)->handle);
    free(base);
}

reader *pcap_reader(capture *into, source *from) {
    classic_file *self = must_resize(NULL, 1, sizeof *self);
    FILE *stream = stream_of(read_source, from);
    if (stream == NULL) {
        context_report(into->in, INPUT_ERROR, 0, "out of memory");
        free(self);
        return NULL;
    }
    // libpcap calls fread twice a packet, so the buffer's size counts.
    setvbuf(stream, self->buffer, _IOFBF, sizeof self->buffer);
    char error[PCAP_ERRBUF_SIZE];
    self->handle =
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, error);
    if (self->handle == NULL) {
        if (feof(stream)) {
            source_report_cut(from, "its pcap header");
        } else {
            context_report(into->in, INPUT_ERROR, 0, "not a pcap file: %s", error);
        }
        fclose(stream);
        free(self);
        return NULL;
    }
    self->base = (reader){classic_step, classic_close};
    self->into = into;
    self->from = from;
    self->packets = 0;
    capture_resume(into);
    return &self->base;
}
