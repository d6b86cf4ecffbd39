// One packet of a recording, written and parsed.
#include "stream/recording.h"

#include <string.h>

#include "stream/base64.h"
#include "stream/exported_pdu.h"

// Offsets in the table of what the standard tags cannot say.
enum {
    AT_VERSION = 0,
    AT_KIND = 1,
    AT_LANE = 2,
    AT_FLAGS = 3,
    AT_LANE0 = 4,
    AT_START = 5,
    AT_ENDED_COUNT = 6,
    AT_LINK = 7,
    AT_RESOLUTION = 15,
    AT_BAUD = 23,
    AT_LOST = 27,
    AT_ENDED = 31,
    BUSY_SIZE = 9,
    TABLE_MAX = AT_ENDED + 8 * RECORDING_ENDED_MAX + 2 * LINK_NAME_MAX + 1 +
                BUSY_SIZE * RECORDING_BUSY_MAX + 8,
};

enum {
    FLAG_CUT_OFF = 1,
    FLAG_UNTIMED = 2,
    FLAG_BOTH_SIDES = 4,
    FLAG_SERIAL = 8,
    FLAG_JUNK = 16,
    FLAG_EARLY = 32,
    FLAG_TCP = 64,
    FLAG_SHOWS_ACKS = 128,
};

// In the place of a busy lane's number.
enum { NEWS_ACKED = 2, NEWS_RESENT = 3 };

static const char DISSECTOR[] = "otsc";
// The table is the text of a standard tag, because Wireshark puts a warning on every packet with a
// tag that it does not know. In version 1 it follows the NUL of the dissector's name.
static const char TABLE_MARK[8] = {'o', 't', 's', 'c', 'o', 'p', 'e', ':'};

// A file holds the index into one of these, so that the core's enums are free to change.
static const uint8_t KINDS[] = {
    OTSC_CHUNK_BYTES,     OTSC_CHUNK_BAD_BYTES, OTSC_CHUNK_SETTLE, OTSC_CHUNK_GAP,
    OTSC_CHUNK_BREAK,     OTSC_CHUNK_REFUSED,   OTSC_CHUNK_RESET,  OTSC_CHUNK_CLOSED,
    OTSC_CHUNK_UNPLUGGED, OTSC_CHUNK_REPLUGGED,
};
static const uint8_t DIRECTIONS[] = {OTSC_NO_DIRECTION, OTSC_COMMAND, OTSC_REPLY};
static const uint8_t STARTS[] = {OTSC_START_UNKNOWN, OTSC_START_CLEAN, OTSC_START_MIDSTREAM};

static uint8_t index_of(const uint8_t *table, size_t count, unsigned value) {
    uint8_t index = 0;
    while (index + 1U < count && table[index] != value) {
        index++;
    }
    return index;
}

static void put_number(uint8_t *out, size_t size, uint64_t number) {
    for (size_t i = size; i > 0; i--, number >>= 8) {
        out[i - 1] = (uint8_t)number;
    }
}

static uint64_t get_number(const uint8_t *bytes, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number = number << 8 | bytes[i];
    }
    return number;
}

// Heads and pads a tag whose value is in place. Returns where the next tag starts.
static uint8_t *seal_tag(uint8_t *tag, unsigned type, size_t size) {
    const size_t padded = (size + 3) & ~(size_t)3;
    put_number(tag, 2, type);
    put_number(tag + 2, 2, padded);
    memset(tag + TAG_HEAD_SIZE + size, 0, padded - size);
    return tag + TAG_HEAD_SIZE + padded;
}

static uint8_t *put_number_tag(uint8_t *tag, unsigned type, uint32_t number) {
    put_number(tag + TAG_HEAD_SIZE, sizeof number, number);
    return seal_tag(tag, type, sizeof number);
}

static size_t put_name(uint8_t *out, const char *name) {
    size_t size = 0;
    for (; size + 1 < LINK_NAME_MAX && name[size] != '\0'; size++) {
        out[size] = (uint8_t)name[size];
    }
    out[size] = 0;
    return size + 1;
}

static uint8_t number_of_news(const busy_lane *news) {
    if (news->kind == OTSC_CHUNK_ACKED || news->kind == OTSC_CHUNK_RESENT) {
        return news->kind == OTSC_CHUNK_ACKED ? NEWS_ACKED : NEWS_RESENT;
    }
    return news->lane;
}

static busy_lane news_of_number(uint64_t link, uint8_t number) {
    if (number == NEWS_ACKED || number == NEWS_RESENT) {
        return (busy_lane){link, 0, number == NEWS_ACKED ? OTSC_CHUNK_ACKED : OTSC_CHUNK_RESENT};
    }
    return (busy_lane){link, number != 0, OTSC_CHUNK_BUSY};
}

static size_t put_table(uint8_t *value, const recorded_packet *packet) {
    const otsc_link_traits *traits = &packet->info.traits;
    const size_t lost = packet->chunk.kind == OTSC_CHUNK_GAP ? packet->chunk.size : 0;
    value[AT_VERSION] = RECORDING_VERSION;
    value[AT_KIND] = index_of(KINDS, sizeof KINDS, packet->chunk.kind);
    value[AT_LANE] = packet->chunk.lane;
    value[AT_FLAGS] =
        (uint8_t)((packet->junk ? FLAG_JUNK : 0) | (packet->cut_off ? FLAG_CUT_OFF : 0) |
                  (packet->untimed ? FLAG_UNTIMED : 0) | (packet->early_ns != 0 ? FLAG_EARLY : 0) |
                  (traits->both_sides ? FLAG_BOTH_SIDES : 0) | (traits->serial ? FLAG_SERIAL : 0) |
                  (traits->tcp ? FLAG_TCP : 0) | (traits->shows_acks ? FLAG_SHOWS_ACKS : 0));
    value[AT_LANE0] = index_of(DIRECTIONS, sizeof DIRECTIONS, traits->lane0);
    value[AT_START] = index_of(STARTS, sizeof STARTS, traits->start);
    value[AT_ENDED_COUNT] = (uint8_t)packet->ended_count;
    put_number(value + AT_LINK, 8, packet->link);
    put_number(value + AT_RESOLUTION, 8, (uint64_t)traits->resolution_ns);
    put_number(value + AT_BAUD, 4, traits->baud);
    put_number(value + AT_LOST, 4, lost < UINT32_MAX ? lost : UINT32_MAX);
    size_t size = AT_ENDED;
    for (size_t i = 0; i < packet->ended_count; i++, size += 8) {
        put_number(value + size, 8, packet->ended[i]);
    }
    size += put_name(value + size, packet->info.name);
    size += put_name(value + size, packet->info.address);
    value[size++] = (uint8_t)packet->busy_count;
    for (size_t i = 0; i < packet->busy_count; i++, size += BUSY_SIZE) {
        put_number(value + size, 8, packet->busy[i].link);
        value[size + 8] = number_of_news(&packet->busy[i]);
    }
    if (packet->early_ns != 0) {
        put_number(value + size, 8, 0 - (uint64_t)packet->early_ns);
        size += 8;
    }
    return size;
}

static uint8_t *put_own_tags(uint8_t *tag, const recorded_packet *packet) {
    memcpy(tag + TAG_HEAD_SIZE, DISSECTOR, sizeof DISSECTOR);
    tag = seal_tag(tag, TAG_DISSECTOR, sizeof DISSECTOR);
    uint8_t table[TABLE_MAX];
    uint8_t *text = memcpy(tag + TAG_HEAD_SIZE, TABLE_MARK, sizeof TABLE_MARK);
    const size_t size = base64_encode(table, put_table(table, packet), text + sizeof TABLE_MARK);
    return seal_tag(tag, TAG_PROTOCOL_TEXT, sizeof TABLE_MARK + size);
}

static uint8_t *put_ends(uint8_t *tag, const link_ends *ends, uint8_t lane) {
    const bool v4 = ends->version == ENDPOINT_IP_V4;
    const size_t size = v4 ? 4 : 16;
    for (unsigned side = 0; side < OTSC_LANES; side++) {
        memcpy(tag + TAG_HEAD_SIZE, ends->address[lane ^ side], size);
        tag = seal_tag(tag, (v4 ? TAG_IPV4_SOURCE : TAG_IPV6_SOURCE) + side, size);
    }
    tag = put_number_tag(tag, TAG_PORT_TYPE, PORT_TYPE_TCP);
    tag = put_number_tag(tag, TAG_SOURCE_PORT, ends->port[lane]);
    return put_number_tag(tag, TAG_DESTINATION_PORT, ends->port[lane ^ 1U]);
}

size_t recording_write_tags(const recorded_packet *packet, uint8_t out[RECORDING_TAGS_MAX]) {
    uint8_t *tag = put_own_tags(out, packet);
    if (packet->info.ends.version != ENDPOINT_IP_NONE) {
        tag = put_ends(tag, &packet->info.ends, packet->chunk.lane);
    }
    if (packet->direction != OTSC_NO_DIRECTION) {
        tag = put_number_tag(tag, TAG_DIRECTION, packet->direction == OTSC_REPLY);
    }
    return (size_t)(seal_tag(tag, TAG_END, 0) - out);
}

// Returns the offset after the name, or 0 if it does not end in time.
static size_t take_name(const uint8_t *value, size_t at, size_t size, char name[LINK_NAME_MAX]) {
    for (size_t i = 0; i < LINK_NAME_MAX && at + i < size; i++) {
        name[i] = (char)value[at + i];
        if (name[i] == '\0') {
            return at + i + 1;
        }
    }
    return 0;
}

static bool take_lists(const uint8_t *value, size_t size, recorded_packet *packet) {
    packet->ended_count = value[AT_ENDED_COUNT];
    size_t at = take_name(value, AT_ENDED + 8 * packet->ended_count, size, packet->name);
    at = at != 0 ? take_name(value, at, size, packet->address) : 0;
    if (at == 0 || at == size || packet->ended_count > RECORDING_ENDED_MAX ||
        value[at] > RECORDING_BUSY_MAX || size - at <= (size_t)value[at] * BUSY_SIZE) {
        return false;
    }
    for (size_t i = 0; i < packet->ended_count; i++) {
        packet->ended[i] = get_number(value + AT_ENDED + 8 * i, 8);
    }
    packet->busy_count = value[at++];
    for (size_t i = 0; i < packet->busy_count; i++, at += BUSY_SIZE) {
        packet->busy[i] = news_of_number(get_number(value + at, 8), value[at + 8]);
    }
    packet->early_ns = 0;
    if ((value[AT_FLAGS] & FLAG_EARLY) != 0) {
        packet->early_ns =
            size - at >= 8 ? recording_time_before_1970(get_number(value + at, 8)) : OTSC_NO_TIME;
    }
    return true;
}

static bool take_table(const uint8_t *value, size_t size, recorded_packet *packet) {
    if (size < AT_ENDED || value[AT_KIND] >= sizeof KINDS || value[AT_LANE] >= OTSC_LANES ||
        value[AT_LANE0] >= sizeof DIRECTIONS || value[AT_START] >= sizeof STARTS ||
        !take_lists(value, size, packet) ||
        get_number(value + AT_RESOLUTION, 8) > (uint64_t)OTSC_NS_PER_S * 86400) {
        return false;
    }
    const unsigned flags = value[AT_FLAGS];
    packet->link = get_number(value + AT_LINK, 8);
    packet->direction = OTSC_NO_DIRECTION;
    packet->cut_off = (flags & FLAG_CUT_OFF) != 0;
    packet->junk = (flags & FLAG_JUNK) != 0;
    packet->untimed = (flags & FLAG_UNTIMED) != 0;
    packet->chunk = (otsc_chunk){.kind = KINDS[value[AT_KIND]],
                                 .lane = value[AT_LANE],
                                 .size = (size_t)get_number(value + AT_LOST, 4)};
    packet->info = (link_info){
        .name = packet->name,
        .address = packet->address,
        .traits = {.lane0 = DIRECTIONS[value[AT_LANE0]],
                   .start = STARTS[value[AT_START]],
                   .both_sides = (flags & FLAG_BOTH_SIDES) != 0,
                   .serial = (flags & FLAG_SERIAL) != 0,
                   .tcp = (flags & FLAG_TCP) != 0,
                   .shows_acks = (flags & FLAG_SHOWS_ACKS) != 0,
                   .baud = (uint32_t)get_number(value + AT_BAUD, 4),
                   .resolution_ns = (int64_t)get_number(value + AT_RESOLUTION, 8)},
    };
    return true;
}

static bool holds_piece(const recorded_packet *packet) {
    return packet->chunk.kind == OTSC_CHUNK_BYTES || packet->chunk.kind == OTSC_CHUNK_BAD_BYTES;
}

// The value of the tag at `at`, as far as the packet holds it. Empty if it is of another type.
static size_t value_size(const uint8_t *bytes, size_t size, size_t at, unsigned type) {
    if (size < at + TAG_HEAD_SIZE || get_number(bytes + at, 2) != type) {
        return 0;
    }
    const size_t length = (size_t)get_number(bytes + at + 2, 2);
    return length < size - at - TAG_HEAD_SIZE ? length : size - at - TAG_HEAD_SIZE;
}

static recording_result take_own_tags(const uint8_t *bytes, size_t size, recorded_packet *packet) {
    const size_t name_size = value_size(bytes, size, 0, TAG_DISSECTOR);
    if (name_size <= sizeof DISSECTOR ||
        memcmp(bytes + TAG_HEAD_SIZE, DISSECTOR, sizeof DISSECTOR) != 0) {
        return RECORDING_FOREIGN;
    }
    uint8_t decoded[TABLE_MAX];
    const uint8_t *table = bytes + TAG_HEAD_SIZE + sizeof DISSECTOR;
    size_t table_size = name_size - sizeof DISSECTOR;
    unsigned version = 1;
    if (table[AT_VERSION] == 0) {
        const size_t at = TAG_HEAD_SIZE + name_size;
        const size_t text_size = value_size(bytes, size, at, TAG_PROTOCOL_TEXT);
        if (text_size < sizeof TABLE_MARK ||
            memcmp(bytes + at + TAG_HEAD_SIZE, TABLE_MARK, sizeof TABLE_MARK) != 0) {
            return RECORDING_FOREIGN;
        }
        table = decoded;
        table_size = base64_decode(bytes + at + TAG_HEAD_SIZE + sizeof TABLE_MARK,
                                   text_size - sizeof TABLE_MARK, decoded, sizeof decoded);
        version = RECORDING_VERSION;
    }
    if (table_size > 0 && table[AT_VERSION] > version) {
        return RECORDING_TOO_NEW;
    }
    return take_table(table, table_size, packet) ? RECORDING_PARSED : RECORDING_DAMAGED;
}

recording_result recording_parse(const uint8_t *bytes, size_t size, recorded_packet *packet) {
    const recording_result result = take_own_tags(bytes, size, packet);
    if (result != RECORDING_PARSED) {
        return result;
    }
    exported_tags tags;
    if (!exported_tags_read(bytes, size, &tags)) {
        return RECORDING_DAMAGED;
    }
    packet->info.ends = ends_from_side(&tags.ends, packet->chunk.lane);
    packet->info.traits.tcp |= tags.ends.version != ENDPOINT_IP_NONE; // version 1 has no flag
    if (tags.has_direction) {
        packet->direction = tags.direction == 0 ? OTSC_COMMAND : OTSC_REPLY;
    }
    if (holds_piece(packet)) {
        packet->chunk.bytes = bytes + tags.size;
        packet->chunk.size = size - tags.size;
    }
    return RECORDING_PARSED;
}

otsc_chunk recording_busy_chunk(const busy_lane *busy) {
    return (otsc_chunk){.kind = busy->kind, .lane = busy->lane, .stamp = {.time_ns = OTSC_NO_TIME}};
}

size_t recording_chunks(const recorded_packet *packet, otsc_stamp stamp,
                        otsc_chunk chunks[RECORDING_CHUNKS_MAX]) {
    const uint8_t lane = packet->chunk.lane;
    const bool only_time = packet->chunk.kind == OTSC_CHUNK_SETTLE;
    size_t count = 0;
    stamp.time_ns = packet->early_ns != 0 ? packet->early_ns : stamp.time_ns;
    stamp.time_ns = packet->untimed ? OTSC_NO_TIME : stamp.time_ns;
    // No bytes say that both sides are heard. A reply says so itself, but not before its time.
    if (packet->info.traits.both_sides &&
        (!holds_piece(packet) || packet->direction != OTSC_REPLY)) {
        chunks[count++] = (otsc_chunk){
            .kind = OTSC_CHUNK_BYTES, .lane = lane, .stamp = {OTSC_NO_TIME, stamp.packet}};
    }
    if (only_time) {
        // A time-out is stamped with the last moment that was still in time.
        if (count > 0 && !packet->untimed && stamp.time_ns < OTSC_NEVER) {
            chunks[count] = chunks[0];
            chunks[count++].stamp.time_ns = stamp.time_ns + 1;
        }
        return count;
    }
    chunks[count] = packet->chunk;
    chunks[count++].stamp = stamp;
    if (holds_piece(packet) && !packet->cut_off) {
        chunks[count++] =
            (otsc_chunk){.kind = packet->junk ? OTSC_CHUNK_SETTLE_JUNK : OTSC_CHUNK_SETTLE,
                         .lane = lane,
                         .stamp = {OTSC_NO_TIME, stamp.packet}};
    }
    return count;
}
