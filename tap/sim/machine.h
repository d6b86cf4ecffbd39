// The state that the simulator's files share. Private to this library.
#ifndef OTSCOPE_SIM_MACHINE_H
#define OTSCOPE_SIM_MACHINE_H

#include "core/frame/framer.h"
#include "core/table/fit.h"
#include "sim/display.h"
#include "sim/firmware.h"

typedef struct queued_write {
    struct queued_write *next;
    int64_t due;
    int64_t byte_gap_ns; // negative if it goes whole
    size_t sent;
    size_t size;
    uint8_t bytes[];
} queued_write;

struct sim_line {
    sim *owner;
    sim_line *next;
    void *firmware_state;
    queued_write *first;
    queued_write *last;
    size_t backlog;
    int64_t heard;     // when the last byte came
    int64_t settle_at; // or OTSC_NEVER
    bool forgets;      // the framer starts afresh before it is next used
    bool hangs_up;
    otsc_framer framer;
};

struct sim {
    sim_config config;
    uint8_t monitors[UINT8_MAX];
    sim_display displays[UINT8_MAX];
    sim_line *lines;
    void *firmware_state;
    uint64_t random;
    int64_t deaf_until;
    int64_t unreachable_until;
    int64_t vacated_at; // when the last client left
    int64_t first_command_at;
    bool has_had_command;
    bool remote_is_used;
    otsc_fit_cache fit_cache;
};

// Queues a write behind all that waits on the line.
void line_queue(sim_line *line, const uint8_t *bytes, size_t size, int64_t due,
                int64_t byte_gap_ns);
// Hangs up every line and takes no new one until then.
void sim_leave_network(sim *self, int64_t until);

// Whether the display's power setting says off.
bool sim_is_off(sim *self, const sim_display *display);

// Answers a frame that was meant for this monitor id and came damaged.
void sim_reject(const sim_moment *at, const otsc_frame *command);

// Draws whether the fault strikes this time.
bool fault_strikes(sim *self, sim_fault fault);
int64_t fault_ns(const sim *self, sim_fault fault);
// Sends the reply to a command, through the firmware's hook and the faults.
void deliver(const sim_moment *at, const otsc_frame *command, otsc_frame reply);

#endif
