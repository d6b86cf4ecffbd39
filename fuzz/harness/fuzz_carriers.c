// One conversation in any carrier (TCP in a tunnel, USB, a debug log) comes out as it went in: each
// byte on its side, with its time and its packet or line.
//
// The input is the carrier, its style and the file's style, and then steps: a byte for the side and
// the pause, a byte of extras, a size, and that many bytes. A good exchange comes first.
#include "harness.h"

#include "core/frame/frame.h"
#include "input/input.h"
#include "readers/packets.h"
#include "readers/usb.h"
#include "stream/tcp/telnet.h"
#include "support/samples.h"

#include <time.h>

enum { STEPS_MAX = 64, LANE_MAX = STEPS_MAX * UINT8_MAX + OTSC_FRAME_MAX, LINE_ERROR = 0x80 };

typedef enum { BY_TCP, BY_USB, BY_LOG, CARRIERS } carrier;

typedef struct {
    otsc_stamp stamp;
    uint8_t value;
    bool is_bad;
} sent_byte;

typedef struct {
    carrier by;
    uint8_t style;
    capture_file file;
    usb_adapter adapter;
    int64_t now_ns;
    size_t count[OTSC_LANES];
    size_t shown[OTSC_LANES];
    sent_byte (*sent)[LANE_MAX];
} conversation;

static int64_t carry_by_tcp(conversation *self, uint8_t lane, fuzz_input bytes, uint8_t extras) {
    const uint16_t ports[][2] = {{40000, OTSC_TCP_PORT}, {OTSC_TCP_PORT, 40000}};
    const tcp_segment segment = {.bytes = bytes.data,
                                 .size = (uint32_t)bytes.size,
                                 .seq = (uint32_t)self->count[lane],
                                 .ack = (uint32_t)self->count[lane ^ 1U],
                                 .flags = TCP_ACK | TCP_PSH};
    const built_packet built = build_packet(self->style, ports[lane], &segment);
    return capture_file_add(&self->file, built.link_type, self->now_ns, extras, built.bytes,
                            built.size);
}

static int64_t carry_by_log(conversation *self, uint8_t lane, fuzz_input bytes) {
    static const struct {
        bool names_month;
        int zone_minutes;
        const char *point, *zone;
        const char *sides[OTSC_LANES], *before, *between, *closing;
    } layouts[] = {
        {false, 0, ".", "Z", {" [DBG] TX ", " [DBG] RX "}, "", "-", ""},
        {false,
         330,
         ",",
         " +05:30",
         {" DEBUG screen: sent b'", " DEBUG screen: received b'"},
         "\\x",
         "",
         "'"},
        {false,
         -480,
         ".",
         " -0800",
         {" kiosk[812]: wrote ", " kiosk[812]: read "},
         "",
         "",
         " (ok)"},
        {true, 0, ".", " UTC", {" uart: >>> ", " uart: <<< "}, "", ":", ""},
        {false, 60, ".", "+01:00", {" serial request [", " serial response ["}, "0x", ", ", "]"},
    };
    const size_t form = self->style % (sizeof layouts / sizeof *layouts);
    writer *out = &self->file.out;
    const time_t local =
        (time_t)(self->now_ns / OTSC_NS_PER_S + INT64_C(60) * layouts[form].zone_minutes);
    struct tm parts;
    char date[32];
    REQUIRE(gmtime_r(&local, &parts) != NULL);
    strftime(date, sizeof date, layouts[form].names_month ? "%d %b %Y %T" : "%F %T", &parts);
    write_format(out, "%s%s%03d%s%s", date, layouts[form].point,
                 (int)(self->now_ns / OTSC_NS_PER_MS % 1000), layouts[form].zone,
                 layouts[form].sides[lane]);
    for (size_t i = 0; i < bytes.size; i++) {
        write_format(out, "%s%s%02x", i > 0 ? layouts[form].between : "", layouts[form].before,
                     bytes.data[i]);
    }
    write_format(out, "%s\n", layouts[form].closing);
    self->file.records++;
    return self->now_ns - self->now_ns % OTSC_NS_PER_MS;
}

static void carry(conversation *self, uint8_t lane, fuzz_input bytes, uint8_t extras) {
    const bool is_bad = self->adapter.is_ftdi && lane == 1 && (extras & LINE_ERROR) != 0;
    int64_t time_ns = 0;
    if (self->by == BY_TCP) {
        time_ns = carry_by_tcp(self, lane, bytes, extras);
    } else if (self->by == BY_USB) {
        time_ns = usb_carry(&self->adapter, lane, bytes, is_bad, self->now_ns, extras);
    } else {
        time_ns = carry_by_log(self, lane, bytes);
    }
    for (size_t i = 0; i < bytes.size; i++) {
        self->sent[lane][self->count[lane]++] =
            (sent_byte){{time_ns, self->file.records}, bytes.data[i], is_bad};
    }
}

static void carry_frame(conversation *self, uint8_t lane, uint64_t seed) {
    const otsc_dialect *dialect = sample_catalog()->dialects[0];
    const otsc_command *row = &dialect->commands[seed % dialect->command_count];
    const otsc_frame frame =
        lane == 0 ? random_command(row, 1, &seed) : random_reply(dialect, row, 1, &seed);
    uint8_t bytes[OTSC_FRAME_MAX];
    carry(self, lane, (fuzz_input){bytes, otsc_frame_write(&frame, bytes)}, 0);
}

static void take_step(conversation *self, fuzz_input *steps) {
    const uint8_t choice = take_byte(steps);
    const uint8_t extras = take_byte(steps);
    const fuzz_input bytes = take_bytes(steps, take_byte(steps));
    const int64_t pause = 1 + choice / 2;
    self->now_ns += pause * pause * pause * 2000003;
    if (self->by == BY_LOG) { // fuzz_text.c has the lines that hold other bytes
        carry_frame(self, choice % 2, extras);
    } else if (!telnet_is_announced(bytes.data, bytes.size, false)) { // that is rightly taken out
        carry(self, choice % 2, bytes, extras);
    }
}

static void check_chunk(void *context, void *link, const otsc_chunk *chunk) {
    conversation *self = context;
    (void)link;
    REQUIRE(chunk->kind != OTSC_CHUNK_GAP && chunk->kind != OTSC_CHUNK_BREAK);
    for (size_t i = 0; chunk->bytes != NULL && i < chunk->size; i++) {
        REQUIRE(self->shown[chunk->lane] < self->count[chunk->lane]);
        const sent_byte *sent = &self->sent[chunk->lane][self->shown[chunk->lane]++];
        REQUIRE(chunk->bytes[i] == sent->value);
        REQUIRE((chunk->kind == OTSC_CHUNK_BAD_BYTES) == sent->is_bad);
        REQUIRE(chunk->stamp.time_ns == sent->stamp.time_ns);
        REQUIRE(chunk->stamp.packet == sent->stamp.packet);
    }
}

static void *open_link(void *context, const link_info *info) {
    REQUIRE(info->traits.lane0 == OTSC_COMMAND);
    return context;
}

static void end_link(void *context, void *link) { REQUIRE(link == context); }

static void check_time(void *context, otsc_stamp now) {
    REQUIRE(now.time_ns <= ((const conversation *)context)->now_ns);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static sent_byte sent[OTSC_LANES][LANE_MAX];
    fuzz_input steps = {data, size};
    conversation self = {.by = take_byte(&steps) % CARRIERS, .sent = sent};
    self.style = take_byte(&steps);
    self.file = capture_file_new(take_byte(&steps));
    self.now_ns =
        INT64_C(2147483600) * OTSC_NS_PER_S; // just before a signed time_t of 32 bits ends
    if (self.by == BY_USB) {
        self.adapter = usb_plug_in(&self.file, self.style, self.now_ns);
    }
    carry_frame(&self, 0, 0);
    carry_frame(&self, 1, 0);
    for (size_t i = 0; steps.size > 0 && i < STEPS_MAX; i++) {
        take_step(&self, &steps);
    }
    const bool is_spoilt = self.by != BY_LOG && capture_file_spoil(&self.file);

    const chunk_sink sink = {open_link, check_chunk, end_link, check_time, &self};
    input *reader = input_open_memory("file", (const uint8_t *)self.file.out.chars,
                                      self.file.out.length, &(input_options){0}, sink);
    while (input_step(reader)) {
    }
    input_stats stats;
    REQUIRE(input_close(reader, &stats) == !is_spoilt);
    REQUIRE(stats.links == 1 && stats.dropped == self.file.dropped);
    REQUIRE(self.shown[0] == self.count[0] && self.shown[1] == self.count[1]);
    writer_free(&self.file.out);
    return 0;
}
