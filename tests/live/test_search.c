// The doctor's search on a simulated clock, against displays with the habits of real ones.
#include "live/doctor/search.h"
#include "support/unit.h"

#include "base/random.h"
#include "dialects/dialects.h"
#include "session/session.h"
#include "sim/sim.h"

#define MS OTSC_NS_PER_MS
#define SECONDS OTSC_NS_PER_S

enum { QUEUE_MAX = 64, GET_POWER = 0x19, GET_MODEL = 0xA1 };

typedef struct {
    const char *dialect; // NULL for iiyama
    uint8_t ids[4];      // ends with 0
    uint32_t baud;       // 0 over TCP
    int reply_ms;        // 0 means 20
    int rest_ms;         // it drops a command that follows another sooner
    bool drops_when_busy;
    bool refuses;
    bool ignores_id;
    bool late_replies_survive; // a change of rate, as on a pty
    uint64_t babble;           // unless 0, the seed of the random bytes that it sends
    uint8_t only_code;
    uint8_t id_error; // added to the id of each reply
} habits;

typedef struct {
    int64_t due;
    uint32_t baud;
    size_t size;
    uint8_t bytes[SIM_WRITE_MAX];
} queued_reply;

static struct {
    habits far;
    otsc_catalog catalog;
    search *finder;
    session *analysis;
    chunk_sink sink;
    void *link;
    sim *displays;
    sim_line *line;
    uint32_t baud;
    int64_t now;
    int64_t commanded_at;
    size_t queued;
    queued_reply queue[QUEUE_MAX];
    int64_t answered_at[MONITOR_IDS];
    bool sent_codes[256];
} rig;

static void hear(void *context, const otsc_record *record) {
    (void)context;
    search_hear(rig.finder, record, rig.now);
}

static void note_answer(void *context, const found_display *display) {
    (void)context;
    rig.answered_at[display->monitor] = rig.now;
}

static void skip_display(void *context, const found_display *display) {
    (void)context;
    (void)display;
}

static void forbid_clue(void *context, clue which) {
    (void)context;
    if (rig.far.babble == 0) {
        fail_msg("clue %d on a clean line", (int)which);
    }
}

static void feed(uint8_t lane, const uint8_t *bytes, size_t size) {
    const otsc_chunk chunk = {.lane = lane, .stamp.time_ns = rig.now, .bytes = bytes, .size = size};
    rig.sink.feed(rig.sink.context, rig.link, &chunk);
}

static void set_id(uint8_t *bytes, size_t size, unsigned id) {
    bytes[size - 1] ^= (uint8_t)(bytes[1] ^ id);
    bytes[1] = (uint8_t)id;
}

// A reply under any id and code, which may be damaged.
static void babble(uint8_t id, uint8_t code) {
    const uint64_t dice = random_next(&rig.far.babble);
    otsc_frame frame = {.kind = OTSC_REPLY,
                        .monitor = (uint8_t)((dice & 1) != 0 ? id : dice >> 8),
                        .code = (uint8_t)((dice & 2) != 0 ? code : (dice >> 16) % 2 * 0xAD),
                        .size = (uint8_t)((dice >> 24) % 6)};
    for (size_t i = 0; i < frame.size; i++) {
        frame.data[i] = (uint8_t)(random_next(&rig.far.babble) % 16);
    }
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(&frame, bytes);
    bytes[(dice >> 32) % size] ^= (dice & 12) == 0 ? (uint8_t)(dice >> 40) : 0;
    feed(1, bytes, (dice & 48) == 0 ? size : 0);
}

static void deliver_probe(search_step step) {
    const habits *far = &rig.far;
    const uint8_t id = step.bytes[1];
    const uint8_t code = step.bytes[7];
    const bool is_early = rig.commanded_at != 0 && rig.now - rig.commanded_at < far->rest_ms * MS;
    assert_int_not_equal(id, OTSC_BROADCAST);
    rig.sent_codes[code] = true;
    rig.commanded_at = rig.now;
    if (far->babble != 0) {
        babble(id, code);
    }
    if (far->ids[0] == 0 || step.baud != far->baud || is_early ||
        (far->drops_when_busy && rig.queued > 0) ||
        (far->only_code != 0 && code != far->only_code)) {
        return;
    }
    set_id(step.bytes, step.size, far->ignores_id ? far->ids[0] : id);
    sim_receive(rig.line, step.bytes, step.size, rig.now);
    assert_true(rig.queued < QUEUE_MAX);
    queued_reply *reply = &rig.queue[rig.queued];
    reply->due = rig.now + (far->reply_ms != 0 ? far->reply_ms : 20) * MS;
    reply->baud = step.baud;
    reply->size = sim_transmit(rig.line, rig.now, reply->bytes);
    if (reply->size > 0 && far->refuses) {
        const otsc_frame refusal = {
            .kind = OTSC_REPLY, .monitor = id, .code = 0x00, .size = 1, .data = {0x03}};
        reply->size = otsc_frame_write(&refusal, reply->bytes);
    }
    if (reply->size > 0) {
        set_id(reply->bytes, reply->size, (id + far->id_error) % 256U);
        rig.queued++;
    }
}

static void wait_until(int64_t until) {
    if (rig.queued == 0 || rig.queue[0].due > until) {
        rig.now = until;
        return;
    }
    const queued_reply reply = rig.queue[0];
    memmove(rig.queue, rig.queue + 1, --rig.queued * sizeof reply);
    rig.now = reply.due;
    if (reply.baud == rig.baud || rig.far.late_replies_survive) {
        feed(1, reply.bytes, reply.size);
    }
}

static int end_search(void **state) {
    (void)state;
    if (rig.finder != NULL) {
        search_free(rig.finder);
        session_free(rig.analysis);
        sim_disconnect(rig.line);
        sim_free(rig.displays);
    }
    memset(&rig, 0, sizeof rig);
    return 0;
}

static const search_result *search_at_pace(habits far, int pace_ms) {
    end_search(NULL);
    rig.far = far;
    otsc_load_dialects(&rig.catalog);
    const char *name = far.dialect != NULL ? far.dialect : "iiyama";
    rig.displays = sim_new(&(sim_config){
        .catalog = &rig.catalog,
        .dialect = otsc_set_first(otsc_catalog_find(&rig.catalog, name)),
        .monitors = rig.far.ids,
        .monitor_count = strlen((const char *)far.ids),
    });
    rig.line = sim_connect(rig.displays, 0);
    const search_limits limits = {
        .serial = far.baud != 0, .pace_ns = pace_ms * MS, .patience_ns = DOCTOR_PATIENCE_MS * MS};
    rig.finder = search_new(&limits, &rig.catalog, rig.catalog.all,
                            (search_hooks){note_answer, skip_display, forbid_clue, NULL});
    rig.analysis = session_new(&rig.catalog, 0, 0, hear, NULL);
    rig.sink = session_sink(rig.analysis);
    rig.link = rig.sink.open(
        rig.sink.context,
        &(link_info){"line", "line", .traits = {.lane0 = OTSC_COMMAND, .both_sides = true}});
    rig.now = 1;
    for (search_step step; (step = search_next(rig.finder, rig.now)).action != SEARCH_DONE;) {
        assert_true(rig.now < 600 * SECONDS);
        if (step.action == SEARCH_WAIT) {
            wait_until(step.until);
        } else {
            rig.baud = step.baud;
            feed(0, step.bytes, step.size);
            deliver_probe(step);
        }
    }
    return search_outcome(rig.finder);
}

static const search_result *search_for(habits far) { return search_at_pace(far, DOCTOR_PACE_MS); }

static const found_display *expect_all_found(habits far) {
    const search_result *result = search_for(far);
    assert_int_equal(result->count, strlen((const char *)far.ids));
    assert_int_equal(result->baud, far.baud);
    for (size_t i = 0; i < result->count; i++) {
        assert_non_null(strchr((const char *)far.ids, result->displays[i].monitor));
        assert_true(result->displays[i].has_answered);
    }
    return &result->displays[0];
}

static bool knows(const found_display *display, otsc_topic topic) {
    return topic_is_known(&rig.catalog, display->known, topic);
}

TEST(id_1_is_reported_within_2_seconds_at_either_rate) {
    static const uint32_t rates[] = {0, 9600, 115200};
    for (size_t i = 0; i < 3; i++) {
        expect_all_found((habits){.ids = {1}, .baud = rates[i], .reply_ms = 300});
        assert_in_range(rig.answered_at[1], 1, 2 * SECONDS);
    }
}

TEST(any_id_is_found_in_time_and_the_search_is_over_by_then) {
    static const uint8_t ids[] = {2, 4, 13, 66, 173, 253, 255};
    for (size_t i = 0; i < sizeof ids; i++) {
        expect_all_found((habits){.ids = {ids[i]}, .rest_ms = 100});
        assert_in_range(rig.now, 1, 39 * SECONDS);
        expect_all_found((habits){.ids = {ids[i]}, .baud = 115200, .rest_ms = 100});
        assert_in_range(rig.now, 1, 78 * SECONDS);
    }
}

TEST(a_slow_display_is_found_at_its_own_rate) {
    static const uint32_t rates[] = {0, 9600, 115200};
    static const uint8_t ids[] = {1, 3, 253};
    for (int reply_ms = 600; reply_ms < 3000; reply_ms += 760) {
        for (size_t i = 0; i < 18; i++) {
            const found_display *display =
                expect_all_found((habits){.ids = {ids[i % 3]},
                                          .baud = rates[i / 3 % 3],
                                          .reply_ms = reply_ms,
                                          .late_replies_survive = i > 8});
            assert_int_equal(display->reply_ns, reply_ms * MS);
            assert_true(knows(display, OTSC_TOPIC_MODEL) && !display->dropped_some);
        }
    }
}

TEST(a_busy_display_does_not_hide_those_after_it) {
    expect_all_found((habits){.ids = {20, 21, 22}, .reply_ms = 700, .drops_when_busy = true});
    expect_all_found((habits){.ids = {1, 40, 255}, .baud = 115200, .drops_when_busy = true});
    expect_all_found((habits){.ids = {20, 21, 23}, .baud = 9600, .reply_ms = 900});
}

TEST(a_display_that_wants_the_manuals_pace_is_found_at_a_low_id_or_at_that_pace) {
    const found_display *display = expect_all_found((habits){.ids = {1, 9}, .rest_ms = 500});
    assert_true(display->dropped_some && knows(display, OTSC_TOPIC_MODEL));
    expect_all_found((habits){.ids = {12}, .baud = 9600, .rest_ms = 500});
    const habits high = {.ids = {200}, .rest_ms = 500};
    assert_int_equal(search_for(high)->count, 0);
    assert_int_equal(search_at_pace(high, DOCTOR_MANUAL_PACE_MS)->count, 1);
}

TEST(id_1_leads_to_every_id_at_an_unusual_rate) {
    expect_all_found((habits){.ids = {1, 99}, .baud = 19200});
    expect_all_found((habits){.ids = {1, 99}, .baud = 2400});
}

TEST(a_display_may_answer_one_get_or_only_refuse) {
    const found_display *display = expect_all_found((habits){.ids = {1}, .only_code = GET_MODEL});
    assert_true(knows(display, OTSC_TOPIC_MODEL) && !knows(display, OTSC_TOPIC_POWER));
    display = expect_all_found((habits){.ids = {77}, .only_code = GET_POWER});
    assert_int_equal(display->working->frame.code, GET_POWER);
    display = expect_all_found((habits){.ids = {77}, .baud = 9600, .refuses = true});
    assert_null(display->working);
}

TEST(each_released_dialect_is_named) {
    static const char *const names[] = {"iiyama", "qx", "ifp", "pd"};
    for (size_t i = 0; i < 4; i++) {
        const found_display *display = expect_all_found((habits){.ids = {5}, .dialect = names[i]});
        assert_int_equal(otsc_display_dialects(display->known, &rig.catalog),
                         otsc_catalog_find(&rig.catalog, names[i]));
        assert_true(knows(display, OTSC_TOPIC_MODEL) && knows(display, OTSC_TOPIC_INPUT));
    }
}

TEST(a_display_that_ignores_or_mistakes_its_id_is_one_display) {
    expect_all_found((habits){.ids = {1}, .ignores_id = true});
    assert_true(search_outcome(rig.finder)->ignores_id);
    assert_int_equal(expect_all_found((habits){.ids = {30}, .id_error = 1})->reply_id, 31);
    assert_int_equal(expect_all_found((habits){.ids = {1}, .id_error = 255})->reply_id, 0);
}

TEST(silence_ends_and_no_probe_is_a_set_in_any_dialect) {
    assert_int_equal(search_for((habits){.baud = 9600})->count, 0);
    assert_in_range(rig.now, 1, 95 * SECONDS);
    question_list all;
    questions_gather(&all, &rig.catalog, rig.catalog.all);
    assert_true(rig.sent_codes[GET_POWER] && all.count > all.basic_count);
    for (size_t i = 0; i < all.count; i++) {
        for (size_t d = 0; otsc_set_has(rig.catalog.all, d); d++) {
            const otsc_command *row = otsc_catalog_row(&rig.catalog, d, all.items[i].frame.code);
            assert_true(row == NULL || row->op == OTSC_GET);
        }
    }
}

TEST(stray_replies_neither_hold_the_search_up_nor_hide_a_display) {
    for (uint64_t seed = 1; seed <= 20; seed++) {
        const search_result *result = search_for((habits){.ids = {200}, .babble = seed});
        assert_true(result->is_complete && rig.answered_at[200] != 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(id_1_is_reported_within_2_seconds_at_either_rate),
        cmocka_unit_test(any_id_is_found_in_time_and_the_search_is_over_by_then),
        cmocka_unit_test(a_slow_display_is_found_at_its_own_rate),
        cmocka_unit_test(a_busy_display_does_not_hide_those_after_it),
        cmocka_unit_test(
            a_display_that_wants_the_manuals_pace_is_found_at_a_low_id_or_at_that_pace),
        cmocka_unit_test(id_1_leads_to_every_id_at_an_unusual_rate),
        cmocka_unit_test(a_display_may_answer_one_get_or_only_refuse),
        cmocka_unit_test(each_released_dialect_is_named),
        cmocka_unit_test(a_display_that_ignores_or_mistakes_its_id_is_one_display),
        cmocka_unit_test(stray_replies_neither_hold_the_search_up_nor_hide_a_display),
        cmocka_unit_test(silence_ends_and_no_probe_is_a_set_in_any_dialect),
    };
    return cmocka_run_group_tests(tests, NULL, end_search);
}
