// Leads each piece past the lane, the exchanges and the dialects, and puts out its record.
#include "core/track/tracker.h"

#include "core/frame/frame_check.h"
#include "core/track/advice.h"
#include "core/track/candidates.h"
#include "core/track/circumstances.h"
#include "core/track/exchange.h"
#include "core/track/interpret.h"
#include "core/track/lane.h"
#include "core/track/sicp_form.h"

typedef struct {
    otsc_analyzer *analyzer;
    otsc_link *link;
    uint8_t lane;
    bool other_is_busy; // its framer is in the middle of a call
} source;

static void take_piece(void *context, otsc_piece *piece);

void otsc_begin_record(otsc_analyzer *analyzer, otsc_link *link, uint8_t lane,
                       otsc_record *record) {
    const otsc_settings *settings = &analyzer->settings;
    const otsc_dialect_set named = settings->dialect | settings->sicp;
    const otsc_dialect_set dialects = named != 0 ? named : settings->catalog->usual;
    *record = (otsc_record){
        .n = ++analyzer->records,
        .catalog = settings->catalog,
        .link = link,
        .lane = lane,
        .candidates = settings->catalog->usual | settings->dialect,
        .dialects = dialects,
        .known = dialects,
        .latency_ns = OTSC_NO_TIME,
        .circumstances = {.amount = (uint32_t)(settings->timeout_ns / OTSC_NS_PER_MS),
                          .display_dialects = dialects,
                          .forced = named != 0},
    };
}

void otsc_put_out(const otsc_analyzer *analyzer, otsc_record *record) {
    if (record->findings != 0) {
        otsc_note_circumstances(record);
    }
    analyzer->settings.on_record(analyzer->settings.context, record);
}

// Noise can make up any id, so a frame with a wrong XOR finds a display but makes none.
static otsc_display *display_of(otsc_analyzer *analyzer, otsc_link *link, const otsc_piece *piece) {
    const uint8_t monitor = piece->frame.monitor;
    if (!piece->has_monitor || monitor == OTSC_BROADCAST) {
        return NULL;
    }
    otsc_display *display = link->last_display;
    if (display == NULL || display->monitor != monitor) {
        display = otsc_find_display(link->address, monitor);
    }
    const bool doubtful = link->address->displays != NULL &&
                          (piece->shape == OTSC_SHAPE_BAD_CHECKSUM || !piece->has_code);
    if (display == NULL && doubtful) {
        return NULL;
    }
    if (analyzer->scratch != NULL) {
        *analyzer->scratch = display != NULL ? *display : (otsc_display){.monitor = monitor};
        analyzer->scratch->address = link->address;
        return analyzer->scratch;
    }
    if (display == NULL) {
        display =
            analyzer->settings.new_display(analyzer->settings.context, link->address, monitor);
        if (display == NULL) {
            return NULL;
        }
        display->monitor = monitor;
        display->power = link->address->power;
        display->address = link->address;
        display->next = link->address->displays;
        link->address->displays = display;
    }
    link->last_display = display;
    return display;
}

static bool size_is_known(otsc_analyzer *analyzer, const otsc_address *address,
                          const otsc_frame *frame) {
    const otsc_settings *settings = &analyzer->settings;
    const otsc_dialect_set among = settings->catalog->usual | settings->dialect | address->joined;
    const otsc_fit_sets fits =
        otsc_judge_among(&analyzer->fit_cache, settings->catalog, among, frame, NULL);
    return fits.at_least[OTSC_FIT_WRONG_VALUE] != 0;
}

// Set HDMI 1 ends in 00 00, so without its last byte its XOR still closes. The tables tell such a
// truncated frame from one with a wrong Length.
static void reconsider_length(otsc_analyzer *analyzer, const otsc_address *address,
                              otsc_piece *piece) {
    const otsc_direction kind = piece->frame.kind;
    const uint8_t length = piece->bytes[otsc_length_offset(kind)];
    if (!otsc_length_in_bounds(length) ||
        otsc_declared_size(kind, piece->bytes, piece->size) <= piece->size) {
        return;
    }
    otsc_frame as_declared = piece->frame;
    as_declared.size = (uint8_t)(length - OTSC_LENGTH_MIN);
    if (piece->cut_off || (!size_is_known(analyzer, address, &piece->frame) &&
                           size_is_known(analyzer, address, &as_declared))) {
        piece->shape = OTSC_SHAPE_TRUNCATED;
        otsc_read_frame(piece->bytes, piece->size, piece);
    }
}

// What the other side sent before this piece should come out before it.
static void settle_other_lane(const source *from, const otsc_piece *piece) {
    source other = {from->analyzer, from->link, (uint8_t)(1 - from->lane), true};
    otsc_lane *lane = &from->link->lanes[other.lane];
    if (from->other_is_busy || lane->framer.size == 0 ||
        otsc_stamp_is_later(lane->heard, piece->stamp)) {
        return;
    }
    // A reply with nothing else to answer shows that the pending bytes were all of the command.
    const bool is_answered =
        piece->frame.kind == OTSC_REPLY && !otsc_exchange_expects(from->link, piece);
    otsc_framer_settle(&lane->framer, is_answered ? OTSC_SETTLE_ALL : OTSC_SETTLE_FINISHED,
                       take_piece, &other);
}

static void track_command(otsc_analyzer *analyzer, otsc_record *record, bool intact) {
    otsc_fit_sets fits = {.topic = OTSC_NO_TOPIC};
    if (record->piece.has_code) {
        fits = otsc_interpret_command(analyzer, record, intact);
    } else {
        record->link->address->disturbed_at = record->n;
    }
    otsc_exchange_open(record, &fits, intact, analyzer->settings.timeout_ns);
}

static void track_reply(otsc_analyzer *analyzer, otsc_record *record, bool intact) {
    otsc_waiting asked;
    const bool answers = otsc_exchange_close(record, intact, analyzer->settings.timeout_ns, &asked);
    if (record->piece.has_code) {
        otsc_interpret_reply(analyzer, record, answers ? &asked : NULL, intact);
    }
    if (answers && intact &&
        otsc_is_sicp(&asked.request.frame) != otsc_is_sicp(&record->piece.frame)) {
        otsc_blame_protocol(analyzer, record);
    }
    if (record->display != NULL) {
        record->display->has_answered = true;
        record->link->address->answering = record->display->monitor;
    }
}

// Junk may be what is left of a command, which a display may answer, or of a reply.
static void track_junk(otsc_analyzer *analyzer, otsc_record *record) {
    if (record->piece.shape == OTSC_SHAPE_LINE_ENDING || record->piece.shape == OTSC_SHAPE_TELNET) {
        return;
    }
    if (record->direction != OTSC_COMMAND) {
        otsc_exchange_excuse(record->link);
    }
    if (record->direction != OTSC_REPLY) {
        track_command(analyzer, record, false);
    }
}

// An echo is read as the frame that it repeats, and teaches nothing.
static void track_echo(otsc_analyzer *analyzer, otsc_record *record) {
    record->findings = otsc_finding_bit(OTSC_FINDING_ECHO);
    if (record->piece.frame.kind == OTSC_COMMAND) {
        (void)otsc_interpret_command(analyzer, record, false);
    } else {
        otsc_interpret_reply(analyzer, record, NULL, false);
    }
}

// With a byte too few or too many, the others are out of place. Once it is known which, the frame
// is read as it was meant.
static void advise_on_damage(otsc_analyzer *analyzer, otsc_record *record) {
    otsc_note_candidates(analyzer, record);
    otsc_advise(analyzer, record);
    const otsc_advice *advice = &record->advice;
    otsc_piece *piece = &record->piece;
    if (advice->outcome >= OTSC_ADVICE_NO_TWIN && advice->slip >= OTSC_SLIP_LEFT_OUT &&
        advice->slip <= OTSC_SLIP_PADDING &&
        (otsc_shape_is_in_place(piece->shape) || piece->shape == OTSC_SHAPE_SLIPPED)) {
        piece->shape = OTSC_SHAPE_SLIPPED;
        piece->frame = advice->meant;
        piece->has_code = true;
        piece->odd_fixed = false;
        record->display = display_of(analyzer, record->link, piece);
    }
}

static void take_piece(void *context, otsc_piece *piece) {
    const source *from = context;
    otsc_analyzer *analyzer = from->analyzer;
    if (piece->shape == OTSC_SHAPE_BAD_LENGTH && !otsc_is_sicp(&piece->frame)) {
        reconsider_length(analyzer, from->link->address, piece);
    } else if (piece->shape == OTSC_SHAPE_TELNET && from->link->traits.serial) {
        piece->shape = OTSC_SHAPE_JUNK; // a wrong baud rate is far likelier there
    }
    const bool is_sicp = otsc_is_sicp(&piece->frame);
    if (is_sicp && from->link->lanes[1 - from->lane].framer.size > 0) {
        otsc_settle_sicp_form(analyzer, from->link, from->lane, piece); // whether it is a reply
    }
    settle_other_lane(from, piece);
    if (is_sicp) { // what was pending there may be the command that tells its form
        otsc_settle_sicp_form(analyzer, from->link, from->lane, piece);
    }

    otsc_record record;
    otsc_begin_record(analyzer, from->link, from->lane, &record);
    record.type = otsc_shape_is_frame(piece->shape) ? OTSC_RECORD_FRAME : OTSC_RECORD_JUNK;
    record.piece = *piece;
    record.circumstances.at_start =
        piece->offset == 0 && from->link->traits.start != OTSC_START_CLEAN;
    record.display = display_of(analyzer, from->link, piece);
    const bool echo = otsc_lane_direct(&record);
    record.findings = otsc_lane_blame(&record);
    const bool intact = piece->shape == OTSC_SHAPE_GOOD && !piece->line_error;
    if (!echo && piece->shape != OTSC_SHAPE_GOOD && (record.findings & OTSC_DAMAGE_FINDINGS) != 0) {
        advise_on_damage(analyzer, &record);
    }
    if (echo) {
        track_echo(analyzer, &record);
    } else if (record.type == OTSC_RECORD_JUNK) {
        track_junk(analyzer, &record);
    } else if (record.direction == OTSC_COMMAND) {
        track_command(analyzer, &record, intact);
    } else {
        track_reply(analyzer, &record, intact);
    }
    const otsc_finding_set mendable =
        OTSC_DAMAGE_FINDINGS | (record.direction == OTSC_COMMAND
                                    ? OTSC_CONTENT_FINDINGS | otsc_finding_bit(OTSC_FINDING_SICP)
                                    : 0);
    if (intact && (record.findings & mendable) != 0) {
        otsc_advise(analyzer, &record);
    }
    otsc_put_out(analyzer, &record);
}

void otsc_track_bytes(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk) {
    source from = {analyzer, link, chunk->lane, false};
    link->lanes[chunk->lane].heard = chunk->stamp;
    link->lanes[chunk->lane].busy = false;
    otsc_framer_feed(&link->lanes[chunk->lane].framer, chunk, take_piece, &from);
}

void otsc_track_settle(otsc_analyzer *analyzer, otsc_link *link, uint8_t lane, otsc_settling how) {
    source from = {analyzer, link, lane, false};
    otsc_framer_settle(&link->lanes[lane].framer, how, take_piece, &from);
}
