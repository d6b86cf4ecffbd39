// Asks a display that has answered what it is, one command at a time as the manuals want.
#ifndef OTSCOPE_LIVE_DOCTOR_INTERVIEW_H
#define OTSCOPE_LIVE_DOCTOR_INTERVIEW_H

#include "live/doctor/plan.h"
#include "live/doctor/questions.h"

typedef struct {
    uint8_t monitor;
    uint8_t reply_id;          // the id in its replies, which should be `monitor`
    const otsc_display *known; // what the analyzer has learnt; NULL if nothing
    const question *first;     // which it answered
    int64_t busy_until;        // earlier probes may be answered until then
    int64_t reply_ns;          // the slowest of the interview; before that, an upper bound

    // From the interview.
    const question *working; // the first that got a report; or NULL
    bool has_answered;       // with a report or a status
    bool dropped_some;       // a question was answered only when it was asked again
} found_display;

typedef struct {
    const search_limits *limits;
    const question_list *questions;
    found_display *display;
    const question *asking; // NULL between questions
    bool asked[QUESTIONS_MAX];
    unsigned attempts;
    unsigned extras; // questions asked only to find the dialect
    int64_t first_asked_at;
    int64_t asked_at;
    int64_t pause_ns; // after a reply
    // A reply has come soon after a retry. If the first try was only slow, another will follow.
    const question *retried;
    int64_t first_try_ns;
} interview;

void interview_begin(interview *self, const search_limits *limits, const question_list *questions,
                     found_display *display);
// Call it when the last wait is over. Returns what to ask now and how long to wait, or NULL.
const question *interview_ask(interview *self, int64_t now, int64_t *wait_ns);
// Takes a good reply. If that changes how long to wait from now on, returns it; else 0.
int64_t interview_hear(interview *self, const otsc_frame *reply, bool is_report, int64_t now);

#endif
