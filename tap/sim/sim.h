// Simulated displays as a pure state machine: bytes and time in, bytes out.
//
// It does no I/O and reads no clock; `now` is in nanoseconds on any clock that never steps back.
// One seed and one input give one output.
//
//     sim *displays = sim_new(&config);
//     sim_line *line = sim_connect(displays, now);
//     sim_receive(line, bytes, size, now);
//     size = sim_transmit(line, now, out);     // until it gives 0; again at sim_deadline(line)
#ifndef OTSCOPE_SIM_SIM_H
#define OTSCOPE_SIM_SIM_H

#include "sim/config.h"

sim *sim_new(const sim_config *config);
// Its lines must be disconnected first.
void sim_free(sim *self);

// False while the network port is down: during a restart, or in standby with that fault.
bool sim_is_reachable(const sim *self, int64_t now);

typedef enum { SIM_SERVES, SIM_RESETS, SIM_CLOSES, SIM_IGNORES } sim_welcome;

// What the network port does with a new connection. Only one that it serves gets a line.
sim_welcome sim_welcome_at(const sim *self, int64_t now);
// Tells the port that a client has left, which matters if it takes one at a time.
void sim_vacate(sim *self, int64_t now);

sim_line *sim_connect(sim *self, int64_t now);
void sim_disconnect(sim_line *line);

void sim_receive(sim_line *line, const uint8_t *bytes, size_t size, int64_t now);
// The next write that is due, or 0 if there is none.
size_t sim_transmit(sim_line *line, int64_t now, uint8_t out[SIM_WRITE_MAX]);
// When sim_transmit is next worth a call, or OTSC_NEVER.
int64_t sim_deadline(const sim_line *line);
// Whether so many writes wait that the caller should hold further bytes back.
bool sim_is_busy(const sim_line *line);
// Whether the display has hung up, once all is transmitted. It tells each hang-up once. A serial
// line cannot be hung up, and may go on being used.
bool sim_take_hang_up(sim_line *line);

#endif
