// Capture files of every format, gzipped or not, and everything behind them up to the sink.
//
// The input is a byte of options and then the file.
#include "readers/reading.h"

#include "core/frame/heuristic.h"
#include "input/capture/pcap_file.h"
#include "input/detect.h"

#include <pcap/pcap.h>
#include <stdio.h>
#include <string.h>

enum { FORMAT_MASK = 0x03, FORCES_PORT = 0x04, READS_TWICE = 0x08 };
enum { OWN_READER, PIPES, LIBPCAP, THREAD, TURNS };

// NULL if libpcap refuses the file.
static pcap_t *open_with_libpcap(fuzz_input file) {
    char error[PCAP_ERRBUF_SIZE];
    FILE *stream = fmemopen(NULL, file.size + 1, "w+");
    REQUIRE(stream != NULL && fwrite(file.data, 1, file.size, stream) == file.size);
    rewind(stream);
    pcap_t *handle =
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, error);
    if (handle == NULL) {
        fclose(stream);
    }
    return handle;
}

// libpcap refuses much that we read. Where both read a file to its end, they count alike.
static void compare_with_libpcap(fuzz_input file, uint64_t ours) {
    pcap_t *handle = open_with_libpcap(file);
    if (handle == NULL) {
        return;
    }
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    uint64_t theirs = 0;
    int result = 0;
    while ((result = pcap_next_ex(handle, &header, &bytes)) == 1) {
        theirs++;
    }
    REQUIRE(result == PCAP_ERROR_BREAK ? theirs == ours : theirs <= ours);
    pcap_close(handle);
}

static void compare_packets(pcap_t *handle, classic_pcap *own) {
    // libpcap has numbers of its own for some early link types, and rewrites some pseudo-headers.
    const uint32_t type = own->link_type;
    const bool renumbered = (type > LINK_PPP && type < LINK_LINUX_SLL) || type > LINK_IPV6;
    const bool rewritten =
        type == DLT_USB_LINUX_MMAPPED || (own->big_endian && type >= LINK_LINUX_SLL);
    REQUIRE(renumbered || (uint32_t)pcap_datalink(handle) == type);
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    packet ours;
    int result = 0;
    while ((result = pcap_next_ex(handle, &header, &bytes)) == 1) {
        REQUIRE(classic_pcap_next(own, &ours) && ours.size == header->caplen);
        REQUIRE(ours.stamp.time_ns ==
                (uint32_t)header->ts.tv_sec * OTSC_NS_PER_S + (uint32_t)header->ts.tv_usec);
        REQUIRE(rewritten ||
                (ours.wire_size == header->len && memcmp(ours.bytes, bytes, ours.size) == 0));
    }
    REQUIRE(!classic_pcap_next(own, &ours) && own->from->in->failed == (result == PCAP_ERROR));
}

// The reader for systems without libpcap takes the same files, and gives the same packets.
static void compare_own_reader(fuzz_input file) {
    if (file.size < sizeof(struct pcap_file_header) || file.data[0] == '\n') { // that is pcapng
        return;
    }
    input_context in = {0};
    source *from = source_of_memory(&in, file.data, file.size);
    classic_pcap own;
    const bool opened = classic_pcap_open(&own, from);
    pcap_t *handle = open_with_libpcap(file);
    // Only newer releases of libpcap refuse a link type that has reserved bits set.
    REQUIRE(opened == (handle != NULL) || (opened && own.link_type > UINT16_MAX));
    if (handle != NULL) {
        compare_packets(handle, &own);
        pcap_close(handle);
    }
    source_free(from);
}

static void compare_with_pipes(fuzz_input file, input_options options, const reading *first,
                               bool twice) {
    const reading piped = read_from_pipes(file, twice ? 2 : 1, options);
    REQUIRE(twice ? piped.whole && piped.stats.packets == 2 * first->stats.packets
                  : readings_agree(first, &piped));
}

// Other files are the text harness's. Here they would draw the fuzzer away from captures.
static bool is_read_as_capture(fuzz_input file, const char *format) {
    if (format != NULL && strcmp(format, "auto") != 0) {
        return true;
    }
    input_context in = {0};
    source *from = detect_packing(source_of_memory(&in, file.data, file.size));
    const bool found = detect_capture(from) != NULL;
    source_free(from);
    return found;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const formats[] = {NULL, "pcap", "pcapng", "auto"};
    static const uint16_t port = OTSC_TCP_PORT + 1;
    fuzz_input file = {data, size};
    const uint8_t choice = take_byte(&file);
    if (!is_read_as_capture(file, formats[choice & FORMAT_MASK])) {
        return 0;
    }
    const input_options options = {.format = formats[choice & FORMAT_MASK],
                                   .ports = &port,
                                   .port_count = (choice & FORCES_PORT) != 0};
    if (has_turn(size, OWN_READER, TURNS)) {
        compare_own_reader(file);
    }
    const reading first = read_at_once(file, options);
    if (has_turn(size, THREAD, TURNS)) {
        compare_with_thread(file, options, &first);
    }
    if (first.stats.format == NULL || strncmp(first.stats.format, "pcap", 4) != 0) {
        return 0;
    }
    if (has_turn(size, PIPES, TURNS)) {
        compare_with_pipes(file, options, &first, first.whole && (choice & READS_TWICE) != 0);
    }
    if (has_turn(size, LIBPCAP, TURNS) && first.whole) {
        compare_with_libpcap(file, first.stats.packets);
    }
    return 0;
}
