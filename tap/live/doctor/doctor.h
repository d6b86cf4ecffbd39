// Runs a search over a serial port or over TCP, with never more than one connection open.
//
//     doctor *self = doctor_open(&where, &limits, finder);
//     if (doctor_history(self)->trouble == TROUBLE_NONE) {
//         const watcher watchers[] = {doctor_start(self, sink, progress), session_alarm(session)};
//         loop_run(watchers, 2);
//         doctor_stop(self);
//     }
#ifndef OTSCOPE_LIVE_DOCTOR_DOCTOR_H
#define OTSCOPE_LIVE_DOCTOR_DOCTOR_H

#include "live/doctor/search.h"
#include "live/loop.h"
#include "port/port.h"

typedef enum {
    TROUBLE_NONE,
    TROUBLE_OPENING,    // the port would not open, or the host's name is not known
    TROUBLE_CONNECTING, // refused, or not answered
    TROUBLE_HANGING_UP, // each connection is closed before anything is sent
    TROUBLE_LOST,       // the port went away, or takes no more bytes
} link_trouble;

// What happened to the port or the connections.
typedef struct {
    link_trouble trouble; // which ended the search
    port_error error;
    bool was_connected;
    bool closes_after_reply;
    bool closes_unanswered; // it has closed a connection on a probe
} link_history;

typedef struct {
    void (*sent)(void *context, const probe *planned);
    void *context;
} progress_hook;

typedef struct doctor doctor;

// Opens the port or looks the host up, and sends nothing. Never NULL: see doctor_history.
doctor *doctor_open(const endpoint *where, const search_limits *limits, search *finder);
// The records that come of `sink` must go to search_hear. The watcher ends the loop when done.
watcher doctor_start(doctor *self, chunk_sink sink, progress_hook progress);
// Ends the link, which may give the last records, and closes the port.
void doctor_stop(doctor *self);
const link_history *doctor_history(const doctor *self);
void doctor_free(doctor *self);

#endif
