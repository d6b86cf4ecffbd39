// Serial ports, ptys, TCP connections and listeners behind one interface.
//
// Only port_open and port_send wait; every other call returns at once. A serial port is raw 8N1
// with no flow control. Its settings are put back, and a pty's link is removed, by port_close, at
// exit, and on a signal that ends the process. No call raises SIGPIPE.
#ifndef OTSCOPE_PORT_PORT_H
#define OTSCOPE_PORT_PORT_H

#include "platform/serial.h"
#include "port/marks.h"
#include "port/tcp.h"

typedef struct port port;

// All zero is the default.
typedef struct {
    uint32_t baud;    // of a serial port: any rate that its driver has; 0 means OTSC_BAUD_USUAL
    bool listen_only; // opens a serial port read-only
    int connect_ms;   // how long a TCP connection may take; 0 means PORT_CONNECT_MS
} port_options;

typedef enum {
    PORT_OK,
    PORT_AGAIN,  // nothing can be read or written now
    PORT_CLOSED, // the TCP peer has sent its last byte
    PORT_LOST,   // the connection was reset, or the adapter unplugged
} port_status;

// NULL on failure.
port *port_open(const endpoint *where, const port_options *options, port_error *error);
port *port_open_serial(const char *path, const port_options *options, port_error *error);
// Takes NULL too.
void port_close(port *self);

// Of a serial port. It drops what has come and was not read.
bool port_set_baud(port *self, uint32_t baud, port_error *error);

// The next client of a listener, or NULL if none waits.
port *port_accept(port *listener);

// The connection of a dial, once it is up; else as tcp_dial_step.
port *port_of_dial(tcp_dial *dial, int64_t now, port_error *error);
// When to look again for a serial port that went away; OTSC_NEVER if it cannot return.
int64_t serial_next_try(const char *path, int64_t now);

// For waiting. A listener is readable when a client waits.
int port_fd(const port *self);
// A listener's client is ENDPOINT_TCP.
endpoint_kind port_kind(const port *self);
// The path, the TCP peer ("192.0.2.7:5000"), or the address that a listener took.
const char *port_name(const port *self);
// The peer of a TCP connection, or the end that a listener took.
const tcp_end *port_tcp_end(const port *self);
// Whether the other end is on this machine: a pty, or a loopback address.
bool port_is_local(const port *self);

// With PORT_OK, `input` holds up to LINE_READ_MAX + 1 bytes; it may hold none. Else it is empty.
port_status port_read(port *self, line_input *input);
// For a TCP connection: adds to `input`, which must hold fewer than LINE_READ_MAX bytes.
port_status port_read_more(port *self, line_input *input);
// Writes what fits now. `written` is 0 unless the result is PORT_OK.
port_status port_write(port *self, const uint8_t *bytes, size_t size, size_t *written);
// Writes everything. PORT_AGAIN means that the deadline (clock_steady) came first.
port_status port_send(port *self, const uint8_t *bytes, size_t size, int64_t deadline);
// Waits until port_read has something to tell. False at the deadline or on a signal.
bool port_wait(const port *self, int64_t deadline);
// Tells a TCP peer that no more bytes will come.
void port_shutdown(port *self);
// Makes port_close reset a TCP connection.
void port_abort(port *self);

// Makes a TCP connection fail if the peer has not taken a byte within this time.
void port_limit_delay(port *self, int ms);
// For a pty that we made: drops what was written to it if no program has it open.
pty_unread port_drop_unread(port *self);

// Describes a conversation over the port, with the controller on lane 0. `we_are` is OTSC_COMMAND
// for a controller and OTSC_REPLY for a display. The names last as long as the port.
link_info port_link_info(const port *self, otsc_direction we_are);

// How to tell a sink, but for the stamp, that connecting to a display failed with this errno.
otsc_chunk port_connect_news(int code);

// Feeds what was read to a lane of a link, faults included.
void port_feed(const chunk_sink *sink, void *link, uint8_t lane, otsc_stamp stamp,
               const line_input *input);

#endif
