// Turns a script into chunks, and records into text.
#include "talk.h"

#include "core/describe/describe.h"
#include "support/samples.h"

#include <stdio.h>
#include <string.h>

enum { STEP_MAX = 2048 };

typedef struct {
    talk_options options;
    chunk_sink sink;
    void *link;
    otsc_stamp now;
} player;

talk_options clean_connection(void) {
    return (talk_options){
        .traits = {.lane0 = OTSC_COMMAND, .start = OTSC_START_CLEAN, .both_sides = true}};
}

static void keep_record(void *context, const otsc_record *record) {
    talk *self = context;
    assert_true(self->count < TALK_RECORDS_MAX);
    heard *kept = &self->records[self->count++];
    kept->record = *record;
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    otsc_text text = otsc_text_over(kept->summary, sizeof kept->summary);
    otsc_summary_text(&text, record, &readings);

    text = otsc_text_over(kept->finding_texts, sizeof kept->finding_texts);
    otsc_text ids = {self->findings, sizeof self->findings, strlen(self->findings)};
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (otsc_has_finding(record->findings, finding)) {
            otsc_finding_text(&text, record, finding);
            otsc_text_format(&ids, "%s%u:%s", ids.length > 0 ? " " : "", (unsigned)record->n,
                             otsc_finding_about(finding)->id);
        }
    }
    text = otsc_text_over(kept->mend, sizeof kept->mend);
    otsc_frame mend;
    if (otsc_record_mend(record, &mend)) {
        otsc_text_frame(&text, &mend);
    }
}

// Built by the manuals' rule, not by the encoder.
static size_t short_frame(const char *words, bool is_reply, uint8_t *out) {
    const char *at = strchr(words, '@');
    const size_t length_at = is_reply ? 4 : 5;
    memset(out, 0, length_at);
    out[0] = is_reply ? 0x21 : 0xA6;
    out[1] = at != NULL ? (uint8_t)strtoul(words, NULL, 10) : 1;
    out[length_at + 1] = 0x01;
    out[length_at + 2] = (uint8_t)strtoul(at != NULL ? at + 1 : words, NULL, 16);
    const size_t data_size = from_hex(strchr(words, ':') + 1, out + length_at + 3, OTSC_DATA_MAX);
    out[length_at] = (uint8_t)(data_size + 3);
    const size_t size = length_at + 3 + data_size;
    out[size] = 0;
    for (size_t i = 0; i < size; i++) {
        out[size] ^= out[i];
    }
    return size + 1;
}

static void send_bytes(const player *self, otsc_chunk chunk, const char *words) {
    uint8_t bytes[STEP_MAX];
    size_t size = 0;
    if (strchr(words, '"') != NULL) {
        const char *text = strchr(words, '"') + 1;
        size = (size_t)(strrchr(words, '"') - text);
        memcpy(bytes, text, size);
    } else if (strchr(words, ':') != NULL) {
        size = short_frame(words, chunk.lane == 1, bytes);
    } else {
        size = from_hex(words, bytes, sizeof bytes);
    }
    const size_t most = self->options.chunk_size > 0 ? self->options.chunk_size : size;
    for (size_t at = 0; at < size; at += most) {
        chunk.bytes = bytes + at;
        chunk.size = size - at < most ? size - at : most;
        self->sink.feed(self->sink.context, self->link, &chunk);
    }
}

static void open_link(player *self) {
    const link_info info = {.name = "link", .address = "display", .traits = self->options.traits};
    self->link = self->sink.open(self->sink.context, &info);
}

static void pass_time(player *self, int64_t span_ns) {
    self->now.time_ns = self->options.no_clock ? OTSC_NO_TIME : self->now.time_ns + span_ns;
}

static void take_step(player *self, const char *step) {
    static const char *const news[] = {
        [OTSC_CHUNK_SETTLE] = "settle",       [OTSC_CHUNK_GAP] = "gap",
        [OTSC_CHUNK_BREAK] = "break",         [OTSC_CHUNK_REFUSED] = "refused",
        [OTSC_CHUNK_RESET] = "reset",         [OTSC_CHUNK_CLOSED] = "closed",
        [OTSC_CHUNK_UNPLUGGED] = "unplugged", [OTSC_CHUNK_REPLUGGED] = "replugged"};
    if (strncmp(step, "wait", 4) == 0) {
        pass_time(self, (int64_t)(strtod(step + 4, NULL) * 1e9));
        self->sink.advance(self->sink.context, self->now);
        return;
    }
    if (strncmp(step, "reconnect", 9) == 0) {
        self->sink.end(self->sink.context, self->link);
        open_link(self);
        return;
    }
    pass_time(self, 20 * OTSC_NS_PER_MS);
    self->now.packet++;
    const char *side = strpbrk(step, "<>");
    otsc_chunk chunk = {.lane = *side == '<', .stamp = self->now};
    if (side == step) {
        chunk.kind = side[1] == '!' ? OTSC_CHUNK_BAD_BYTES : OTSC_CHUNK_BYTES;
        send_bytes(self, chunk, side + 2);
        return;
    }
    for (chunk.kind = OTSC_CHUNK_SETTLE;
         strncmp(step, news[chunk.kind], (size_t)(side - step - 1)) != 0;) {
        chunk.kind++;
        assert_true(chunk.kind <= OTSC_CHUNK_REPLUGGED);
    }
    chunk.size = strtoul(side + 1, NULL, 10);
    self->sink.feed(self->sink.context, self->link, &chunk);
}

const talk *play_with(talk_options options, const char *script) {
    static talk played;
    session_free(played.analysis);
    played.count = 0;
    played.findings[0] = '\0';
    const otsc_dialect_set dialect =
        options.dialect != NULL ? otsc_catalog_find(sample_catalog(), options.dialect) : 0;
    played.analysis = session_new(sample_catalog(), dialect, 0, keep_record, &played);
    player self = {.options = options, .sink = session_sink(played.analysis)};
    open_link(&self);
    for (const char *at = script; *at != '\0'; at += strspn(at, "| ")) {
        char step[STEP_MAX];
        const size_t length = strcspn(at, "|");
        snprintf(step, sizeof step, "%.*s", (int)length, at);
        take_step(&self, step);
        at += length;
    }
    session_finish(played.analysis);
    return &played;
}

const talk *play(const char *script) { return play_with(clean_connection(), script); }

static const char *names_of(otsc_dialect_set set) {
    static char names[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(names, sizeof names);
    otsc_text_dialects(&text, sample_catalog(), set, "or");
    return names;
}

const char *display_dialects(const talk *played, size_t display) {
    return names_of(
        otsc_display_dialects(session_display(played->analysis, display), sample_catalog()));
}

const char *controller_dialects(const talk *played, size_t display) {
    return names_of(
        otsc_controller_dialects(session_display(played->analysis, display), sample_catalog()));
}

void assert_contains(const char *text, const char *part) {
    if (strstr(text, part) == NULL) {
        fail_msg("\"%s\" is not in \"%s\"", part, text);
    }
}
