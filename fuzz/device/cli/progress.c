// How far a campaign is.
#include "device/cli/progress.h"

#include "base/message.h"
#include "base/writer.h"
#include "platform/clock.h"

#include <inttypes.h>

enum { TERMINAL_INTERVAL_MS = 100, LOG_INTERVAL_MS = 10000 };

progress_meter progress_start(uint64_t last) {
    const bool on_terminal = is_terminal(FD_STDERR);
    return (progress_meter){
        .last = last, .shown_ns = on_terminal ? 0 : clock_steady(), .on_terminal = on_terminal};
}

static void write_time_left(writer *line, const progress_meter *self, uint64_t cases) {
    const double each = (double)self->plain_ns / (double)self->plain_cases / (double)OTSC_NS_PER_S;
    const uint64_t seconds = (uint64_t)(each * (double)cases) + 1;
    if (seconds < 120) {
        write_format(line, ", about %" PRIu64 " s left", seconds);
    } else if (seconds < 7200) {
        write_format(line, ", about %" PRIu64 " min left", seconds / 60);
    } else {
        write_format(line, ", about %" PRIu64 " h left", seconds / 3600);
    }
}

void progress_step(progress_meter *self, const results *done, const char *doing, size_t size) {
    const int64_t now = clock_steady();
    const int64_t interval = self->on_terminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS;
    self->case_started_ns = now;
    if (now - self->shown_ns < interval * OTSC_NS_PER_MS && !(doing != NULL && self->on_terminal)) {
        return;
    }
    self->shown_ns = now;
    const size_t defects = results_confirmed(done);
    writer line = writer_to(WRITER_TO_MEMORY);
    write_format(&line, "case %" PRIu64 " of %" PRIu64 ", %zu defect%s", done->next, self->last,
                 defects, defects == 1 ? "" : "s");
    if (self->plain_cases > 0) {
        write_time_left(&line, self, self->last - done->next + 1);
    }
    if (doing != NULL) {
        write_format(&line, "; %s, with %zu bytes", doing, size);
    }
    if (self->on_terminal) {
        show_status(writer_string(&line));
    } else {
        complain("%s", writer_string(&line));
    }
    writer_free(&line);
}

void progress_case(progress_meter *self, const finished_case *done) {
    if (done->result == NULL || done->result->kind == NO_DEFECT) {
        self->plain_ns += clock_steady() - self->case_started_ns;
        self->plain_cases++;
    }
}
