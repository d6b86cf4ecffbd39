// Turns what happens to a link into records, and keeps its consequences off the devices.
#include "core/track/events.h"

#include "core/track/advice.h"
#include "core/track/exchange.h"
#include "core/track/lane.h"
#include "core/track/tracker.h"

static void begin_event(otsc_analyzer *analyzer, otsc_link *link, uint8_t lane, otsc_event event,
                        otsc_stamp stamp, otsc_record *record) {
    otsc_begin_record(analyzer, link, lane, record);
    record->type = OTSC_RECORD_EVENT;
    record->event = event;
    record->direction = link->lanes[lane].role;
    record->piece.stamp = stamp;
    record->piece.shape = OTSC_SHAPE_JUNK;
}

void otsc_track_no_reply(otsc_analyzer *analyzer, otsc_link *link, otsc_waiting *command,
                         otsc_event event, otsc_stamp stamp) {
    otsc_record record;
    begin_event(analyzer, link, command->lane, event, stamp, &record);
    command->timed_out = true;
    record.direction = OTSC_NO_DIRECTION;
    record.findings = otsc_finding_bit(OTSC_FINDING_NO_REPLY);
    record.display = command->display;
    record.request = command->request;
    record.dialects = record.known = command->request.dialects;
    record.piece.has_monitor = record.piece.has_code = true;
    record.piece.frame.monitor = command->request.frame.monitor;
    record.piece.frame.code = command->request.frame.code;
    otsc_blame_protocol(analyzer, &record);
    otsc_put_out(analyzer, &record);
}

void otsc_settle_link(otsc_analyzer *analyzer, otsc_link *link) {
    const uint8_t first = otsc_stamp_is_later(link->lanes[0].heard, link->lanes[1].heard);
    otsc_track_settle(analyzer, link, first, OTSC_SETTLE_ALL);
    otsc_track_settle(analyzer, link, (uint8_t)(1 - first), OTSC_SETTLE_ALL);
}

// Bytes of the lane went by unseen.
static void lose_track(const otsc_analyzer *analyzer, otsc_link *link, uint8_t index) {
    otsc_lane *lane = &link->lanes[index];
    lane->tail_end = lane->framer.offset + OTSC_FRAME_MAX - 1;
    // A lost command may be answered, and take the place of the last one that we saw.
    otsc_exchange_excuse(link);
    if (lane->role != OTSC_REPLY) {
        link->command_missed = true;
        link->missed_at = link->address->disturbed_at = analyzer->records;
    }
}

static void track_loss(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk,
                       otsc_event event) {
    if (link->lanes[chunk->lane].role != OTSC_COMMAND) {
        otsc_track_settle(analyzer, link, (uint8_t)(1 - chunk->lane), OTSC_SETTLE_FINISHED);
    }
    otsc_track_settle(analyzer, link, chunk->lane, OTSC_SETTLE_AT_GAP);
    otsc_record record;
    begin_event(analyzer, link, chunk->lane, event, chunk->stamp, &record);
    record.circumstances.amount = (uint32_t)(chunk->size < UINT32_MAX ? chunk->size : UINT32_MAX);
    record.findings = event == OTSC_EVENT_REPLUGGED ? 0 : otsc_finding_bit(OTSC_FINDING_GAP);
    link->lanes[chunk->lane].unplugged = event == OTSC_EVENT_UNPLUGGED;
    lose_track(analyzer, link, chunk->lane);
    otsc_put_out(analyzer, &record);
}

static void track_break(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk) {
    otsc_track_settle(analyzer, link, chunk->lane, OTSC_SETTLE_ALL);
    otsc_record record;
    begin_event(analyzer, link, chunk->lane, OTSC_EVENT_BREAK, chunk->stamp, &record);
    record.findings = otsc_lane_blame_break(&record);
    otsc_put_out(analyzer, &record);
}

static void track_failure(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk) {
    otsc_settle_link(analyzer, link);
    const bool refused = chunk->kind == OTSC_CHUNK_REFUSED;
    const bool by_controller = link->lanes[chunk->lane].role == OTSC_COMMAND;
    const otsc_waiting *owed = otsc_exchange_owed(link);
    otsc_record record;
    begin_event(analyzer, link, chunk->lane, refused ? OTSC_EVENT_REFUSED : OTSC_EVENT_RESET,
                chunk->stamp, &record);
    record.circumstances.unanswered = refused && by_controller;
    if (owed != NULL) {
        record.request = owed->request;
    }
    // Many controllers end every connection with a reset once they have their answer.
    if (refused || !by_controller || owed != NULL) {
        record.findings = otsc_finding_bit(refused ? OTSC_FINDING_CONNECTION_REFUSED
                                                   : OTSC_FINDING_CONNECTION_RESET);
    }
    otsc_exchange_end(link);
    otsc_put_out(analyzer, &record);
}

static void track_close(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk) {
    otsc_settle_link(analyzer, link);
    otsc_waiting *owed = NULL;
    while ((owed = otsc_exchange_owed(link)) != NULL && owed->lane != chunk->lane) {
        otsc_track_no_reply(analyzer, link, owed, OTSC_EVENT_CLOSED_UNANSWERED, chunk->stamp);
    }
    otsc_exchange_end(link);
}

void otsc_track_news(otsc_analyzer *analyzer, otsc_link *link, const otsc_chunk *chunk) {
    switch (chunk->kind) {
    case OTSC_CHUNK_GAP:
        track_loss(analyzer, link, chunk, OTSC_EVENT_GAP);
        break;
    case OTSC_CHUNK_UNPLUGGED:
        track_loss(analyzer, link, chunk, OTSC_EVENT_UNPLUGGED);
        break;
    case OTSC_CHUNK_REPLUGGED:
        track_loss(analyzer, link, chunk, OTSC_EVENT_REPLUGGED);
        break;
    case OTSC_CHUNK_BREAK:
        track_break(analyzer, link, chunk);
        break;
    case OTSC_CHUNK_CLOSED:
        track_close(analyzer, link, chunk);
        break;
    default:
        track_failure(analyzer, link, chunk);
        break;
    }
}
