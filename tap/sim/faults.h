// The ways in which a simulated display misbehaves on request: NAME[=MS][@PERCENT].
#ifndef OTSCOPE_SIM_FAULTS_H
#define OTSCOPE_SIM_FAULTS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef enum {
    SIM_FAULT_DELAY,
    SIM_FAULT_JITTER,
    SIM_FAULT_DROP,
    SIM_FAULT_SPLIT,
    SIM_FAULT_CORRUPT,
    SIM_FAULT_TRUNCATE,
    SIM_FAULT_NOISE,
    SIM_FAULT_DUPLICATE,
    SIM_FAULT_WRONG_ID,
    SIM_FAULT_ECHO,
    SIM_FAULT_REFUSE,
    SIM_FAULT_IGNORE_SET,
    SIM_FAULT_ANSWER_BROADCAST,
    SIM_FAULT_CLOSE,
    SIM_FAULT_CLOSE_IN_STANDBY,
    SIM_FAULT_STANDBY_SILENT,
    SIM_FAULT_STANDBY_REFUSE,
    SIM_FAULT_ONE_CLIENT,
    SIM_FAULT_ONE_CLIENT_CLOSE,
    SIM_FAULT_ONE_CLIENT_SILENT,
    SIM_FAULT_TELNET,
    SIM_FAULT_DRIFT,
    SIM_FAULT_REMOTE,
    SIM_FAULT_COUNT,
} sim_fault;

typedef struct {
    uint8_t percent[SIM_FAULT_COUNT]; // of the commands that it strikes
    uint32_t ms[SIM_FAULT_COUNT];     // of those that take a time
} sim_faults;

// A fault or a bug.
typedef struct {
    const char *name;
    const char *effect;
    uint32_t usual_ms; // 0 if it takes no time
} sim_misbehaviour;

const sim_misbehaviour *sim_fault_about(sim_fault fault);

// The index of the one of this name; or `count`, with an error that lists them as `kind`s.
size_t sim_find_misbehaviour(const sim_misbehaviour *all, size_t count, const char *kind,
                             const char *name, port_error *error);

// Adds one fault, or several with commas between: "delay=700@10,split".
bool sim_faults_parse(sim_faults *faults, const char *text, port_error *error);

#endif
