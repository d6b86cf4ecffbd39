// Writes a benchmark capture to stdout: make_capture mixed|reconnecting|modbus PACKETS
//
// 200 simulated displays of all dialects answer random commands with random values, one in five a
// Set. In "mixed" and "modbus" every packet after the handshakes carries a frame.
#include "sim/sim.h"
#include "support/samples.h"

#include <pcap/pcap.h>
#include <stdlib.h>
#include <string.h>

enum { HOSTS = 200, MODBUS_PORT = 502, HEADERS_SIZE = 54, ETHERNET_MIN = 60, PACKET_GAP_US = 500 };
enum { FIN = 0x01, SYN = 0x02, PSH = 0x08, ACK = 0x10 };

typedef struct {
    const otsc_dialect *dialect;
    sim *display;
    sim_line *line;
    uint8_t number;
    uint16_t port[2]; // by side: the controller's, then the display's
    uint32_t sequence[2];
} host;

typedef struct {
    pcap_dumper_t *file;
    uint64_t packets;
    uint64_t random;
} capture;

static void put_number(uint8_t *at, uint32_t value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        at[i] = (uint8_t)(value >> 8 * (size - 1 - i));
    }
}

static void send_packet(capture *out, host *peer, size_t side, uint8_t flags,
                        const uint8_t *payload, size_t size) {
    uint8_t packet[HEADERS_SIZE + SIM_WRITE_MAX] = {
        [0] = 2, [6] = 2, [12] = 0x08, [14] = 0x45, [22] = 64, [23] = 6, [46] = 0x50, [48] = 0xFF};
    const uint32_t address[2] = {0xC0000201, 0xC6336400U + peer->number}; // documentation ranges
    put_number(packet + 16, (uint32_t)(40 + size), 2);
    put_number(packet + 26, address[side], 4);
    put_number(packet + 30, address[1 - side], 4);
    put_number(packet + 34, peer->port[side], 2);
    put_number(packet + 36, peer->port[1 - side], 2);
    put_number(packet + 38, peer->sequence[side], 4);
    put_number(packet + 42, (flags & ACK) != 0 ? peer->sequence[1 - side] : 0, 4);
    packet[47] = flags;
    if (size > 0) {
        memcpy(packet + HEADERS_SIZE, payload, size);
    }
    peer->sequence[side] += (uint32_t)size + ((flags & (SYN | FIN)) != 0);

    const uint64_t micros = out->packets++ * PACKET_GAP_US;
    const uint32_t length =
        (uint32_t)(HEADERS_SIZE + size < ETHERNET_MIN ? ETHERNET_MIN : HEADERS_SIZE + size);
    const struct pcap_pkthdr header = {.ts = {.tv_sec = 1700000000 + (time_t)(micros / 1000000),
                                              .tv_usec = (suseconds_t)(micros % 1000000)},
                                       .caplen = length,
                                       .len = length};
    pcap_dump((u_char *)out->file, &header, packet);
}

static void connect_to(capture *out, host *peer) {
    peer->port[0] = (uint16_t)(32768 + (peer->port[0] + 1) % 28000);
    peer->sequence[0] = (uint32_t)random_next(&out->random);
    peer->sequence[1] = (uint32_t)random_next(&out->random);
    send_packet(out, peer, 0, SYN, NULL, 0);
    send_packet(out, peer, 1, SYN | ACK, NULL, 0);
    send_packet(out, peer, 0, ACK, NULL, 0);
}

static void hang_up(capture *out, host *peer) {
    send_packet(out, peer, 0, FIN | ACK, NULL, 0);
    send_packet(out, peer, 1, FIN | ACK, NULL, 0);
    send_packet(out, peer, 0, ACK, NULL, 0);
}

static void exchange_frames(capture *out, host *peer) {
    const otsc_op op = random_below(&out->random, 5) == 0 ? OTSC_SET : OTSC_GET;
    const otsc_command *row = NULL;
    do {
        row = &peer->dialect
                   ->commands[random_below(&out->random, (uint32_t)peer->dialect->command_count)];
    } while (row->op != op || row->risk > OTSC_RISK_ACTION);
    const otsc_frame command = random_command(row, 1, &out->random);
    uint8_t bytes[SIM_WRITE_MAX];
    const size_t size = otsc_frame_write(&command, bytes);
    const int64_t now = (int64_t)out->packets * PACKET_GAP_US * 1000;
    send_packet(out, peer, 0, PSH | ACK, bytes, size);
    sim_receive(peer->line, bytes, size, now);
    send_packet(out, peer, 1, PSH | ACK, bytes, sim_transmit(peer->line, now, bytes));
}

// Read Holding Registers, for two registers.
static void exchange_modbus(capture *out, host *peer) {
    uint8_t query[] = {0, 0, 0, 0, 0, 6, 1, 3, 0, (uint8_t)random_next(&out->random), 0, 2};
    uint8_t response[] = {0, 0, 0, 0, 0, 7, 1, 3, 4, 0, (uint8_t)random_next(&out->random), 0, 1};
    put_number(query, peer->sequence[0] / (uint32_t)sizeof query, 2);
    memcpy(response, query, 2);
    send_packet(out, peer, 0, PSH | ACK, query, sizeof query);
    send_packet(out, peer, 1, PSH | ACK, response, sizeof response);
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: make_capture mixed|reconnecting|modbus PACKETS\n", stderr);
        return 2;
    }
    const bool modbus = strcmp(argv[1], "modbus") == 0;
    const bool reconnecting = strcmp(argv[1], "reconnecting") == 0;
    const uint64_t packets = strtoull(argv[2], NULL, 10);
    pcap_t *kind = pcap_open_dead(DLT_EN10MB, UINT16_MAX);
    capture out = {.file = pcap_dump_fopen(kind, stdout), .random = 1};
    static host hosts[HOSTS];
    for (size_t i = 0; i < HOSTS; i++) {
        const sim_config config = {.catalog = sample_catalog(),
                                   .dialect = i % (otsc_set_last(sample_catalog()->usual) + 1)};
        hosts[i] = (host){.dialect = sample_catalog()->dialects[config.dialect],
                          .display = sim_new(&config),
                          .number = (uint8_t)(i + 1),
                          .port = {(uint16_t)(i * 100), modbus ? MODBUS_PORT : OTSC_TCP_PORT}};
        hosts[i].line = sim_connect(hosts[i].display, 0);
        if (!reconnecting) {
            connect_to(&out, &hosts[i]);
        }
    }
    while (out.packets < packets) {
        host *peer = &hosts[random_below(&out.random, HOSTS)];
        if (reconnecting) {
            connect_to(&out, peer);
        }
        (modbus ? exchange_modbus : exchange_frames)(&out, peer);
        if (reconnecting) {
            hang_up(&out, peer);
        }
    }
    const int status = pcap_dump_flush(out.file) == 0 ? 0 : 2;
    pcap_dump_close(out.file);
    pcap_close(kind);
    return status;
}
