// The Gets that the doctor may send, and which of them are worth sending to a display.
#ifndef OTSCOPE_LIVE_DOCTOR_QUESTIONS_H
#define OTSCOPE_LIVE_DOCTOR_QUESTIONS_H

#include "core/track/display.h"

enum { QUESTIONS_MAX = 128 };

typedef struct {
    const otsc_command *row; // in the first dialect that has it
    size_t dialect;          // that dialect
    otsc_frame frame;
    otsc_dialect_set knowing; // the dialects in which the frame is a valid Get
    otsc_dialect_set meaning; // those in which it is on the topic of `row`
} question;

// Those on power, input and model come first.
typedef struct {
    const otsc_catalog *catalog;
    size_t sicp_start; // the basic ones of SICP come after the others
    size_t basic_count;
    size_t count;
    question items[QUESTIONS_MAX];
} question_list;

// Takes the Gets of these dialects that are harmless in every dialect of their protocol.
void questions_gather(question_list *self, const otsc_catalog *catalog, otsc_dialect_set dialects);

otsc_frame question_frame(const question *asked, uint8_t monitor);
// The index of the first question in that framing; `count` if there is none.
size_t first_question_in(const question_list *self, otsc_framing framing);
// Whether the reply, by its code, may be the answer.
bool question_is_answered_by(const question *asked, const otsc_frame *reply);

// Whether the answer would give the power, input or model where that is not known.
bool question_fills_a_gap(const question_list *self, const question *asked,
                          const otsc_display *known);
// Whether the answer may rule out a dialect that the display could still speak.
bool question_tells_dialects_apart(const question_list *self, const question *asked,
                                   const otsc_display *known);

// Whether the display has reported on the topic, in a dialect that it may still speak.
bool topic_is_known(const otsc_catalog *catalog, const otsc_display *known, otsc_topic topic);
bool is_switched_off(const otsc_catalog *catalog, const otsc_display *known);

#endif
