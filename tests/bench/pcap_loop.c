// The baseline for reading: libpcap hands over every packet, and nothing is done with it.
#include <pcap/pcap.h>
#include <stdio.h>

int main(int argc, char **argv) {
    char error[PCAP_ERRBUF_SIZE] = "usage: pcap_loop FILE";
    pcap_t *capture = argc == 2 ? pcap_open_offline(argv[1], error) : NULL;
    if (capture == NULL) {
        fprintf(stderr, "%s\n", error);
        return 2;
    }
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    size_t packets = 0;
    while (pcap_next_ex(capture, &header, &bytes) == 1) {
        packets++;
    }
    pcap_close(capture);
    printf("%zu\n", packets);
    return 0;
}
