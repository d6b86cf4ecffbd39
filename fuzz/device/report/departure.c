// Says how the answers of the baseline differ from the manual.
#include "device/report/report.h"
#include "device/run/baseline.h"

const char *probe_result_name(const probe *asked) {
    static const char *const NAMES[] = {"works", "refused", "damaged", "silent", "silent"};
    return NAMES[asked->first.kind];
}

static void report_departure(const tester *self, const probe *asked, otsc_text *text) {
    policy manual = self->rules;
    manual.dialects = self->dialects;
    const otsc_frame *report = &asked->first.reply.frame;
    const otsc_reading reading = best_reading(&manual, report, &asked->get);
    if (!otsc_fits(best_reading(&manual, &asked->get, NULL).fit)) {
        otsc_text_add(text, "It answers a Get that is not in its manual. ");
    } else if (reading.fit == OTSC_FIT_WRONG_SIZE) {
        otsc_text_format(text, "The report has %u data bytes; the manual gives %u. ", report->size,
                         (reading.command != NULL ? reading.command : asked->row)->report->size);
    } else if (reading.fit == OTSC_FIT_WRONG_VALUE && reading.culprit != NULL) {
        otsc_text_format(text, "The manual has no %s of %u. ", reading.culprit->label,
                         otsc_field_get(reading.culprit, report));
    } else if (reading.fit == OTSC_FIT_WRONG_VALUE) {
        otsc_text_add(text, "The report's values contradict each other. ");
    } else if (reading.fit == OTSC_FIT_LOOSE) {
        otsc_text_add(text, "The report uses bits that the manual calls unused. ");
    }
}

static void answer_departure(const tester *self, const probe *asked, otsc_text *text) {
    const heard *reply = &asked->first.reply;
    if (asked->first.kind == ANSWER_REPORT) {
        report_departure(self, asked, text);
    } else if (asked->first.kind == ANSWER_DAMAGED) {
        otsc_text_add(text, reply->shape == OTSC_SHAPE_GOOD ? "The reply has another monitor id: "
                                                            : "The reply is damaged: ");
        otsc_text_bytes(text, reply->bytes, reply->size);
        otsc_text_add(text, ". ");
    } else if (probe_is_documented(self, asked) && !self->in_standby) {
        otsc_text_add(text, asked->first.kind == ANSWER_STATUS
                                ? "It refuses a Get that is in its manual. "
                                : "It ignores a Get that is in its manual. ");
    }
}

bool probe_departure(const tester *self, const probe *asked, otsc_text *text) {
    const size_t start = text->length;
    answer_departure(self, asked, text);
    if (asked->first.kind <= ANSWER_STATUS && asked->first.reply.odd_fixed) {
        otsc_text_add(text, "A fixed byte of the reply has another value. ");
    }
    if (asked->waits.count > 0 && asked->waits.count < asked->asked &&
        asked->first.kind != ANSWER_DAMAGED) {
        otsc_text_format(text, "It gave this answer only %u times in %u. ",
                         (unsigned)asked->waits.count, (unsigned)asked->asked);
    }
    if (asked->waits.worst_ns > OTSC_TIMEOUT_MS * OTSC_NS_PER_MS) {
        otsc_text_format(text, "It took more than %u ms. ", (unsigned)OTSC_TIMEOUT_MS);
    }
    if (text->length == start) {
        return false;
    }
    text->chars[--text->length] = '\0';
    return true;
}
