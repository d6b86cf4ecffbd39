// Judges the replies to a case by what the manuals require of its bytes.
//
// It goes by the bytes alone, so a shrunk or edited case is judged like a generated one.
#ifndef OTSCOPE_DEVICE_JUDGE_ORACLE_H
#define OTSCOPE_DEVICE_JUDGE_ORACLE_H

#include "device/judge/outcome.h"
#include "device/link/transcript.h"

// What the baseline showed. None of it is blamed on a case.
typedef struct {
    bool echoes;            // the line gives our own bytes back
    bool acknowledges_gets; // a status 00 comes before a report
    bool ignores[256];      // by code: a Get that is never answered
    bool misfits[256];      // by code: a report of another size than the manual's
} habits;

// What the bytes of a case call for.
typedef struct {
    flaw cause;
    bool answer_due;   // it is one whole command for this display
    bool silence_due;  // it is one whole command for another
    bool reconnects;   // so a reply may be cut short
    bool has_whole;    // some frame in it has a right Length and checksum
    size_t size;       // of its bytes
    size_t unfinished; // bytes for which a display that trusts Length may still be waiting
    bool codes[256];   // every code that can be read in it
} demands;

// For a sealed case with no health check inside.
void oracle_demands(const policy *rules, const habits *known, const script *steps, demands *due);

// `log` holds the case's bytes, then those of the health check, and the replies to both.
// The first `prompt` replies came before the health check began.
void oracle_judge(const policy *rules, const habits *known, const demands *due,
                  const transcript *log, size_t prompt, outcome *result);

#endif
