// Serves a simulator on an endpoint: a listener with many clients, a pty, a serial port, or a TCP
// connection that it makes.
#ifndef OTSCOPE_SIM_SERVER_H
#define OTSCOPE_SIM_SERVER_H

#include "live/loop.h"
#include "port/port.h"
#include "sim/sim.h"

// Further clients wait until one leaves.
enum { SIM_CLIENTS_MAX = 256 };

typedef struct sim_server sim_server;

// Makes the simulator too. `sink` is shown the traffic. NULL on failure.
sim_server *sim_server_open(const sim_config *config, const endpoint *where,
                            const port_options *options, chunk_sink sink, port_error *error);
// The path, or the address with the port that it took: "127.0.0.1:5000".
const char *sim_server_name(const sim_server *self);
// It ends the loop when its serial port or its own connection is lost.
watcher sim_server_watcher(sim_server *self);
// False, with the cause, if its serial port went away.
bool sim_server_close(sim_server *self, port_error *error);

#endif
