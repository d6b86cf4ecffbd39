// Results for people and for scripts: text, or one JSON object a line.
#ifndef OTSCOPE_DEVICE_REPORT_REPORT_H
#define OTSCOPE_DEVICE_REPORT_REPORT_H

#include "base/writer.h"
#include "device/run/campaign.h"

typedef struct {
    const char *target;
    const results *done;
    uint64_t seed;
    bool is_replay;
    trial_end end;
    int64_t elapsed_ns;
} ending;

// "finished", "interrupted", ...
const char *ending_name(trial_end end);

typedef struct {
    // A Get of the baseline that a dry run would send, to a display of these dialects.
    void (*planned_get)(writer *out, const otsc_catalog *catalog, otsc_dialect_set dialects,
                        const otsc_command *row, const otsc_frame *get);
    void (*planned_case)(writer *out, uint64_t number, const char *origin, const script *steps);
    void (*survey)(writer *out, const tester *display, const char *target);
    void (*baseline)(writer *out, const tester *display, const char *target);
    void (*finished)(writer *out, const finished_case *done);
    void (*defect)(writer *out, const defect *found);
    void (*summary)(writer *out, const ending *end);
} report_format;

extern const report_format TEXT_REPORT;
extern const report_format JSON_REPORT;

// A test case for each family that passed, and one for each defect.
void write_junit(writer *out, const ending *end);

// For the formats.

typedef struct {
    size_t listed; // Gets that are of the display's dialect, or that it answered nonetheless
    size_t by_answer[ANSWER_UNREACHABLE + 1];
    size_t departures;
} baseline_counts;

bool probe_is_listed(const tester *display, const probe *asked);
baseline_counts baseline_count(const tester *display);
// "works", "refused", "damaged" or "silent"
const char *probe_result_name(const probe *asked);
// Says how the answers depart from the manual. False if they do not.
bool probe_departure(const tester *self, const probe *asked, otsc_text *text);
// The Get as words: "schedule 3".
void probe_name(otsc_text *text, const probe *asked);
// What the display said: "On", "parse error"; nothing if it was no good reply.
void probe_value(otsc_text *text, const tester *display, const probe *asked);
// The display's model or firmware. False if it did not tell.
bool baseline_topic(otsc_text *text, const tester *display, otsc_topic topic);

#endif
