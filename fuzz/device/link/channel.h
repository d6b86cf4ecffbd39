// The conversation with the display. Every byte that is sent goes through its guard.
#ifndef OTSCOPE_DEVICE_LINK_CHANNEL_H
#define OTSCOPE_DEVICE_LINK_CHANNEL_H

#include "device/link/telnet_client.h"
#include "device/link/transcript.h"
#include "device/safety/guard.h"

typedef struct {
    wire line;
    chunk_sink sink; // is shown all the traffic
    int64_t timeout_ns;
    guard stream;
    telnet_client telnet;
    otsc_framer framer;
    void *link; // the sink's; NULL while there is no connection
    transcript log;
    port_error error;    // of the last connection that failed
    int64_t sent_at;     // when the last byte left the line
    int64_t closed_at;   // when the last connection ended
    int64_t handover_ns; // how long after that the display takes the next
    bool split;          // since the last answer, a write has ended before some frame's code
    bool unsure;         // and the display may have missed the bytes that followed
    bool one_shot;       // the display hangs up after each answer
    bool dropped;        // the display has ended a connection; the caller clears it
    bool broken;         // the serial port is gone
} channel;

typedef enum {
    ANSWER_REPORT,
    ANSWER_STATUS,
    ANSWER_DAMAGED,
    ANSWER_SILENCE,
    ANSWER_UNREACHABLE, // no connection came up, or stayed up
} answer_kind;

typedef struct {
    answer_kind kind;
    heard reply; // unless there was none
    int64_t latency_ns;
} answer;

void channel_init(channel *self, const wire *line, const chunk_sink *sink, const policy *rules,
                  int64_t timeout_ns);
void channel_free(channel *self);
int64_t channel_now(const channel *self);

// Takes in what has arrived, and makes sure of a connection.
bool channel_ready(channel *self);
// Takes up a new connection as soon as the display allows. A serial port stays as it is.
bool channel_reconnect(channel *self);
// Ends a connection whose bytes may not have reached the display.
void channel_abandon(channel *self);

// False if the guard refuses the bytes or the connection is lost.
bool channel_send(channel *self, const uint8_t *bytes, size_t size);
bool channel_send_filler(channel *self, size_t count);

// Logs replies until the deadline.
void channel_listen(channel *self, int64_t deadline);
// The same, but only until the log has more than `known` replies or the connection ends.
bool channel_await(channel *self, size_t known, int64_t deadline);

// Sends a good frame and waits for its answer. With `only_report`, a status may belong to earlier
// bytes and does not end the wait.
answer channel_ask(channel *self, const otsc_frame *frame, bool only_report);

#endif
