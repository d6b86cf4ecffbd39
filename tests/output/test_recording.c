// A recording's packet against docs/recording.md, byte for byte.
#include <string.h>

#include "stream/recording.h"
#include "support/unit.h"

#define STANDARD_TAGS_AND_PIECE                                                                    \
    " 00 14 00 04 C0 00 02 07  00 15 00 04 C0 00 02 01  00 18 00 04 00 00 00 02"                   \
    " 00 19 00 04 00 00 13 88  00 1A 00 04 00 00 9C 41  00 23 00 04 00 00 00 01"                   \
    " 00 00 00 00  21 01"

static const char VERSION_1[] = "00 0C 00 3C  6F 74 73 63 00 01  01 01 0D 02 02 01"
                                " 00 00 00 00 00 00 01 02  00 00 00 00 3B 9A CA 00"
                                " 00 00 25 80  00 00 00 00  00 00 00 00 00 00 00 07  4C 00 41 00"
                                " 01  00 00 00 00 00 00 00 09 01  00 00" STANDARD_TAGS_AND_PIECE;
// The same table with its version at 2 and the flag for TCP, put into Base64 by Python.
static const char OWN_TAGS_2[] =
    "\0\x0C\0\x08otsc\0\0\0\0\0\x21\0\x50otscope:"
    "AgEBTQICAQAAAAAAAAECAAAAADuaygAAACWAAAAAAAAAAAAAAAAHTABBAAEAAAAAAAAACQE\0";
enum { PIECE_SIZE = 2, AT_KIND = 10, PACKET_MAX = 256 };

static size_t documented(int version, uint8_t bytes[PACKET_MAX]) {
    const size_t own = version == 1 ? 0 : sizeof OWN_TAGS_2 - 1;
    memcpy(bytes, OWN_TAGS_2, own);
    return own + from_hex(version == 1 ? VERSION_1 : STANDARD_TAGS_AND_PIECE, bytes + own,
                          PACKET_MAX - own);
}

static void parse_and_write(int version) {
    uint8_t bytes[PACKET_MAX];
    size_t size = documented(version, bytes);
    recorded_packet packet;
    assert_int_equal(recording_parse(bytes, size, &packet), RECORDING_PARSED);
    assert_int_equal(packet.link, 0x102);
    assert_int_equal(packet.chunk.kind, OTSC_CHUNK_BAD_BYTES);
    assert_int_equal(packet.chunk.lane, 1);
    assert_ptr_equal(packet.chunk.bytes, bytes + size - PIECE_SIZE);
    assert_true(packet.cut_off && !packet.untimed);
    assert_true(packet.ended_count == 1 && packet.ended[0] == 7);
    assert_true(packet.busy_count == 1 && packet.busy[0].link == 9 && packet.busy[0].lane == 1);
    assert_string_equal(packet.info.name, "L");
    assert_string_equal(packet.info.address, "A");
    assert_true(packet.info.ends.port[0] == 40001 && packet.info.ends.port[1] == 5000);
    assert_int_equal(packet.info.ends.address[1][3], 7);
    const otsc_link_traits *traits = &packet.info.traits;
    assert_true(traits->both_sides && traits->serial && traits->baud == 9600);
    assert_true(traits->lane0 == OTSC_REPLY && traits->start == OTSC_START_MIDSTREAM);
    assert_int_equal(traits->resolution_ns, OTSC_NS_PER_S);

    uint8_t written[RECORDING_TAGS_MAX];
    size = documented(RECORDING_VERSION, bytes);
    assert_int_equal(recording_write_tags(&packet, written), size - PIECE_SIZE);
    assert_memory_equal(written, bytes, size - PIECE_SIZE);
}

TEST(a_packet_is_parsed_and_written_as_documented) {
    parse_and_write(1);
    parse_and_write(2);
}

TEST(each_kind_keeps_its_number) {
    static const otsc_chunk_kind KINDS[] = {
        OTSC_CHUNK_BYTES,     OTSC_CHUNK_BAD_BYTES, OTSC_CHUNK_SETTLE, OTSC_CHUNK_GAP,
        OTSC_CHUNK_BREAK,     OTSC_CHUNK_REFUSED,   OTSC_CHUNK_RESET,  OTSC_CHUNK_CLOSED,
        OTSC_CHUNK_UNPLUGGED, OTSC_CHUNK_REPLUGGED};
    uint8_t bytes[128];
    const size_t size = from_hex(VERSION_1, bytes, sizeof bytes);
    recorded_packet packet;
    for (bytes[AT_KIND] = 0; bytes[AT_KIND] < sizeof KINDS / sizeof *KINDS; bytes[AT_KIND]++) {
        assert_int_equal(recording_parse(bytes, size, &packet), RECORDING_PARSED);
        assert_int_equal(packet.chunk.kind, KINDS[bytes[AT_KIND]]);
    }
    assert_int_equal(recording_parse(bytes, size, &packet), RECORDING_DAMAGED);
}

static void cut_everywhere(int version) {
    uint8_t bytes[PACKET_MAX];
    const size_t size = documented(version, bytes);
    for (size_t cut = 1; cut < size - PIECE_SIZE; cut++) {
        uint8_t *exact = malloc(cut);
        memcpy(exact, bytes, cut);
        recorded_packet packet;
        assert_int_not_equal(recording_parse(exact, cut, &packet), RECORDING_PARSED);
        free(exact);
    }
}

TEST(a_packet_that_is_cut_in_its_tags_is_never_taken) {
    cut_everywhere(1);
    cut_everywhere(2);
}

TEST(another_programs_packet_for_our_dissector_is_foreign) {
    uint8_t bytes[32];
    recorded_packet packet;
    size_t size = from_hex("00 0C 00 04 6F 74 73 63 00 23 00 04", bytes, sizeof bytes);
    assert_int_equal(recording_parse(bytes, size, &packet), RECORDING_FOREIGN);
    size = from_hex("00 0C 00 08 6F 74 73 63 00 00 00 00 00 00 00 00", bytes, sizeof bytes);
    assert_int_equal(recording_parse(bytes, size, &packet), RECORDING_FOREIGN);
}

TEST(the_largest_tags_fit_their_buffer) {
    char name[2 * LINK_NAME_MAX] = {0};
    memset(name, 'n', sizeof name - 1);
    const recorded_packet largest = {
        .info = {.name = name, .address = name, .ends = {.version = ENDPOINT_IP_V6}},
        .direction = OTSC_COMMAND,
        .early_ns = -1,
        .ended_count = RECORDING_ENDED_MAX,
        .busy_count = RECORDING_BUSY_MAX};
    uint8_t bytes[2 * RECORDING_TAGS_MAX];
    const size_t size = recording_write_tags(&largest, bytes);
    assert_in_range(size, 1, RECORDING_TAGS_MAX);
    recorded_packet packet;
    assert_int_equal(recording_parse(bytes, size, &packet), RECORDING_PARSED);
    assert_int_equal(strlen(packet.info.address), LINK_NAME_MAX - 1);
    assert_int_equal(packet.info.ends.version, ENDPOINT_IP_V6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_packet_is_parsed_and_written_as_documented),
        cmocka_unit_test(each_kind_keeps_its_number),
        cmocka_unit_test(a_packet_that_is_cut_in_its_tags_is_never_taken),
        cmocka_unit_test(another_programs_packet_for_our_dissector_is_foreign),
        cmocka_unit_test(the_largest_tags_fit_their_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
