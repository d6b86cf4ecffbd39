// pcap and pcapng files, gzipped or not, and everything behind them up to the sink.
//
// The input is a byte of options and then the file.
#include "readers/reading.h"

#include "core/frame/heuristic.h"

#include <pcap/pcap.h>
#include <stdio.h>
#include <string.h>

enum { FORMAT_MASK = 0x03, FORCES_PORT = 0x04, READS_TWICE = 0x08 };

// libpcap refuses much that we read. Where both read a file to its end, they count alike.
static void compare_with_libpcap(fuzz_input file, uint64_t ours) {
    char error[PCAP_ERRBUF_SIZE];
    FILE *stream = fmemopen(NULL, file.size + 1, "w+");
    REQUIRE(stream != NULL && fwrite(file.data, 1, file.size, stream) == file.size);
    rewind(stream);
    pcap_t *handle = pcap_fopen_offline(stream, error);
    if (handle == NULL) {
        fclose(stream);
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const formats[] = {NULL, "pcap", "pcapng", "auto"};
    static const uint16_t port = OTSC_TCP_PORT + 1;
    fuzz_input file = {data, size};
    const uint8_t choice = take_byte(&file);
    const input_options options = {.format = formats[choice & FORMAT_MASK],
                                   .ports = &port,
                                   .port_count = (choice & FORCES_PORT) != 0};
    const reading first = read_at_once(file, options);
    if (first.stats.format == NULL || strncmp(first.stats.format, "pcap", 4) != 0) {
        return 0;
    }
    if (first.whole && (choice & READS_TWICE) != 0) {
        const reading both = read_from_pipes(file, 2, options);
        REQUIRE(both.whole && both.stats.packets == 2 * first.stats.packets);
    } else {
        const reading piped = read_from_pipes(file, 1, options);
        REQUIRE(readings_agree(&first, &piped));
    }
    if (first.whole) {
        compare_with_libpcap(file, first.stats.packets);
    }
    return 0;
}
