// The decoder, the tracker and the dialect evidence, on any conversation over two links.
//
// The input is a byte of settings, a byte of link traits, and then steps. A step is a byte that
// says what happens where and after how long; bytes follow their count. A frame may also stand
// bare in the input, as the mutator puts it there: it is then sent by its own side.
#include "harness.h"

#include "base/memory.h"
#include "core/frame/frame_check.h"
#include "core/track/analyzer.h"
#include "support/mutator.h"
#include "support/reference.h"
#include "support/samples.h"
#include "support/texts.h"

#include <stdlib.h>
#include <string.h>

enum { LINKS = 2, DISPLAYS_MAX = 3, RECORDS_MAX = 16384 };

typedef enum { TEXTS, SPANS, BY_BYTE, TEXTS_BY_BYTE, PREVIEWS, TURNS } turn;

typedef struct {
    turn checks;
    bool by_byte;
    otsc_analyzer *analyzer;
    otsc_address address;
    otsc_link *links;
    otsc_display displays[DISPLAYS_MAX];
    size_t display_count;
    uint64_t fed[LINKS][OTSC_LANES];
    uint64_t accounted[LINKS][OTSC_LANES];
    uint64_t records;
    uint64_t hash;
    bool is_command[RECORDS_MAX];
    bool is_answered[RECORDS_MAX];
    bool has_timed_out;
    otsc_record last; // but for its bytes
} run;

static otsc_display *new_display(void *context, otsc_address *address, uint8_t monitor) {
    run *self = context;
    REQUIRE(address == &self->address && monitor != OTSC_BROADCAST);
    return self->display_count < DISPLAYS_MAX ? &self->displays[self->display_count++] : NULL;
}

static bool is_intact(const otsc_record *record) {
    return record->type == OTSC_RECORD_FRAME && record->piece.shape == OTSC_SHAPE_GOOD &&
           !record->piece.line_error && !otsc_has_finding(record->findings, OTSC_FINDING_ECHO);
}

// What the manuals say of a reply: it has its command's id, and its code or that of a status.
static void check_answer(const run *self, const otsc_record *record) {
    const otsc_frame *reply = &record->piece.frame;
    const otsc_frame *asked = &record->request.frame;
    const otsc_frame *before = &self->last.piece.frame;
    if (!is_intact(record) || record->direction != OTSC_REPLY) {
        return;
    }
    if (record->is_answer && !record->request.damaged) {
        REQUIRE(reply->code == asked->code || reply->code == OTSC_STATUS_CODE);
        REQUIRE(otsc_has_finding(record->findings, OTSC_FINDING_WRONG_MONITOR) ==
                (otsc_is_to_one(asked) && asked->monitor != reply->monitor));
    }
    const bool follows_its_command =
        is_intact(&self->last) && self->last.direction == OTSC_COMMAND &&
        self->last.link == record->link && before->framing == reply->framing &&
        before->monitor == reply->monitor && before->code == reply->code &&
        !otsc_stamp_is_later(self->last.piece.stamp, record->piece.stamp);
    REQUIRE(record->is_answer || !follows_its_command);
}

static void check_pairing(run *self, const otsc_record *record) {
    const otsc_request *request = &record->request;
    REQUIRE(request->n < record->n && (request->n == 0 || self->is_command[request->n]));
    if (record->is_answer) {
        REQUIRE(record->direction == OTSC_REPLY && request->n > 0);
        // A second answer to a retry shows that the first was to the try before it.
        REQUIRE(!self->is_answered[request->n] || !otsc_is_to_one(&request->frame) ||
                self->has_timed_out);
        self->is_answered[request->n] = true;
    }
    if (otsc_has_finding(record->findings, OTSC_FINDING_NO_REPLY)) {
        REQUIRE(!self->is_answered[request->n] && !request->damaged);
        REQUIRE(record->event != OTSC_EVENT_TIMEOUT ||
                record->piece.stamp.time_ns - request->stamp.time_ns >=
                    self->analyzer->settings.timeout_ns);
        self->has_timed_out = true;
    }
    REQUIRE(record->latency_ns == OTSC_NO_TIME || (record->is_answer && record->latency_ns >= 0));
    self->is_command[record->n] =
        record->type != OTSC_RECORD_EVENT && record->direction != OTSC_REPLY;
}

static uint64_t hash_of_values(const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    const uint64_t values[] = {record->findings,
                               record->request.n,
                               record->dialects,
                               record->known,
                               record->op,
                               record->direction,
                               record->event,
                               (uint64_t)record->latency_ns,
                               record->advice.outcome,
                               piece->shape,
                               piece->size,
                               piece->frame.code,
                               piece->stamp.packet};
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof values / sizeof values[0]; i++) {
        hash = hash * 131 + values[i];
    }
    return hash;
}

static void check_record(void *context, const otsc_record *record) {
    run *self = context;
    const otsc_piece *piece = &record->piece;
    REQUIRE(record->n == ++self->records && record->n < RECORDS_MAX);
    REQUIRE(record->dialects != 0 && record->known != 0);
    REQUIRE((piece->size == 0) == (record->type == OTSC_RECORD_EVENT));
    if (piece->size > 0) {
        uint64_t *accounted = &self->accounted[record->link - self->links][record->lane];
        REQUIRE(piece->offset == *accounted);
        *accounted += piece->size;
    }
    if (record->type == OTSC_RECORD_FRAME &&
        !(otsc_is_sicp(&piece->frame) ? reference_is_sicp : reference_is_frame)(piece->bytes,
                                                                                piece->size)) {
        // A damaged frame is blamed for its damage or not at all, and never for its content.
        REQUIRE(piece->shape != OTSC_SHAPE_GOOD);
        REQUIRE((record->findings & (record->findings - 1)) == 0);
    }
    if (is_intact(record) && !piece->odd_fixed) {
        uint8_t again[OTSC_FRAME_MAX];
        REQUIRE(otsc_frame_write(&piece->frame, again) == piece->size);
        REQUIRE(memcmp(again, piece->bytes, piece->size) == 0);
    }
    check_pairing(self, record);
    check_answer(self, record);
    self->last = *record;
    self->hash = self->hash * 31 + hash_of_values(record);
    if (self->checks == TEXTS || self->checks == TEXTS_BY_BYTE) {
        self->hash += check_record_texts(record);
    } else if (self->checks == SPANS) {
        check_record_spans(record);
    }
}

static void check_preview(void *context, const otsc_record *record) {
    REQUIRE(record->n > ((const run *)context)->records);
    (void)check_record_texts(record);
    check_record_spans(record);
}

static void feed(run *self, size_t link, otsc_chunk chunk) {
    const bool has_bytes = chunk.bytes != NULL && chunk.size > 0;
    self->fed[link][chunk.lane] += has_bytes ? chunk.size : 0;
    if (self->by_byte && has_bytes) {
        const size_t size = chunk.size;
        chunk.size = 1;
        for (size_t i = 0; i < size; i++, chunk.bytes++) {
            otsc_analyzer_feed(self->analyzer, &self->links[link], &chunk);
        }
        if (self->checks == PREVIEWS) {
            otsc_analyzer_preview(self->analyzer, &self->links[link], chunk.lane,
                                  OTSC_SETTLE_FINISHED, check_preview, self);
        }
    } else {
        otsc_analyzer_feed(self->analyzer, &self->links[link], &chunk);
    }
}

static void take_step(run *self, fuzz_input *input, otsc_stamp *now) {
    static const int64_t waits_ms[] = {0, 20, 300, 70000};
    otsc_chunk chunk = {.kind = OTSC_CHUNK_BYTES};
    size_t wanted = otsc_good_frame_size(input->data, input->size);
    const unsigned bare_step = (input->data[0] == OTSC_REPLY_HEADER ? 0x10U : 0) | 0x40U;
    const unsigned step = wanted > 0 ? bare_step : take_byte(input);
    if ((step & 0x0F) <= OTSC_CHUNK_REPLUGGED) {
        chunk.kind = (otsc_chunk_kind)(step & 0x0F);
    }
    if (chunk.kind <= OTSC_CHUNK_BAD_BYTES) {
        const fuzz_input bytes = take_bytes(input, wanted > 0 ? wanted : take_byte(input));
        chunk.bytes = bytes.data;
        chunk.size = bytes.size;
    } else if (chunk.kind == OTSC_CHUNK_GAP) {
        chunk.size = take_byte(input);
    }
    now->packet++;
    now->time_ns += now->time_ns == OTSC_NO_TIME ? 0 : waits_ms[step >> 6] * OTSC_NS_PER_MS;
    chunk.lane = step >> 4 & 1;
    chunk.stamp = *now;
    feed(self, step >> 5 & 1, chunk);
}

static void play(run *self, fuzz_input input, turn checks, bool by_byte) {
    static otsc_analyzer analyzer;
    static const uint32_t bauds[] = {0, OTSC_BAUD_USUAL, OTSC_BAUD_FAST, 19200};
    const unsigned options = take_byte(&input);
    const unsigned known = take_byte(&input);
    const otsc_settings settings = {.catalog = sample_catalog(),
                                    .dialect = (options & 4) != 0 ? otsc_set_of(options & 3) : 0,
                                    .timeout_ns = (options & 8) != 0 ? 100 * OTSC_NS_PER_MS : 0,
                                    .on_record = check_record,
                                    .new_display = new_display,
                                    .context = self};
    const otsc_link_traits traits = {.lane0 = (known & 3) % 3,
                                     .start = (known >> 2 & 3) % 3,
                                     .both_sides = (known & 0x10) != 0,
                                     .serial = (known & 0x20) != 0,
                                     .baud = bauds[known >> 6],
                                     .resolution_ns = (options & 0x10) != 0 ? OTSC_NS_PER_S : 0};
    memset(self, 0, sizeof *self);
    self->checks = checks;
    self->by_byte = by_byte;
    self->analyzer = &analyzer;
    // Not zeroed, as in the programs, so that MemorySanitizer sees a read of what was never set.
    self->links = must_resize(NULL, LINKS, sizeof *self->links);
    otsc_analyzer_init(self->analyzer, &settings);
    for (size_t i = 0; i < LINKS; i++) {
        otsc_link_init(&self->links[i], &self->address, &traits);
    }
    otsc_stamp now = {.time_ns = (options & 0x20) != 0 ? OTSC_NO_TIME : 0};
    while (input.size > 0) {
        take_step(self, &input, &now);
    }
    otsc_analyzer_advance(self->analyzer, now);
    REQUIRE(otsc_analyzer_deadline(self->analyzer) > now.time_ns);
    for (size_t i = 0; i < LINKS; i++) {
        otsc_analyzer_end_link(self->analyzer, &self->links[i]);
    }
    REQUIRE(otsc_analyzer_deadline(self->analyzer) == OTSC_NEVER);
    REQUIRE(memcmp(self->fed, self->accounted, sizeof self->fed) == 0);
    for (size_t i = 0; i < self->display_count; i++) {
        check_display_texts(&self->displays[i], settings.catalog);
    }
    free(self->links);
}

USE_MUTATOR(mutate_frames)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static run whole;
    static run split;
    fuzz_input rest = {data, size};
    const fuzz_input input = take_bytes(&rest, RECORDS_MAX / 4);
    for (turn checks = 0; checks < TURNS; checks++) {
        if (has_turn(size, checks, TURNS)) {
            play(&whole, input, checks, false);
        }
        if (has_turn(size, checks, TURNS) && checks >= BY_BYTE) {
            play(&split, input, checks, true);
            REQUIRE(whole.records == split.records && whole.hash == split.hash);
        }
    }
    return 0;
}
