// The report's timelines and latency plot, as inline SVG.
#include <inttypes.h>
#include <math.h>

#include "output/report/html.h"

enum {
    WIDTH = 1000,
    LEFT = 84, // room for the labels
    SPAN = 900,
    LANE = 22,
    BAR = 16,
    AXIS_HEIGHT = 22,
    TICKS = 4,
    CHARACTER_WIDTH = 7,
    PLOT_TOP = 14,
    PLOT_HEIGHT = 180,
};

static size_t slices_used(const time_axis *axis) {
    return (size_t)(axis->extent >> axis->shift) + 1;
}

static double slice_x(const time_axis *axis, double slice) {
    return (double)LEFT + (double)SPAN * slice / (double)slices_used(axis);
}

static double place_x(const time_axis *axis, uint64_t place) {
    return slice_x(axis, (double)(place >> axis->shift));
}

static void write_tick_label(writer *out, const time_axis *axis, uint64_t place) {
    const int64_t at = (int64_t)((uint64_t)axis->origin + place);
    const bool days =
        is_another_day(axis->origin, (int64_t)((uint64_t)axis->origin + axis->extent));
    wall_clock clock = {0};
    if (!axis->timed) {
        write_format(out, "#%" PRId64, at);
    } else if (axis->extent < 60 * OTSC_NS_PER_S) {
        write_time(out, at, days);
    } else {
        clock_set(&clock, at);
        write_format(out, "%s %s", days ? clock.date : "", clock.time);
    }
}

static void begin_chart(writer *out, const time_axis *axis, int height, const char *label) {
    write_format(out, "<svg viewBox=\"0 0 %d %d\" role=img aria-label=\"%s\">", WIDTH,
                 height + AXIS_HEIGHT, label);
    const unsigned ticks = axis->extent < TICKS ? (unsigned)axis->extent : TICKS;
    for (unsigned tick = 0; tick <= ticks; tick++) {
        const double share = ticks > 0 ? (double)tick / ticks : 0;
        const uint64_t place =
            tick == ticks ? axis->extent : (uint64_t)(share * (double)axis->extent);
        const double x = slice_x(axis, (double)(place >> axis->shift) + 0.5);
        const char *anchor = tick == ticks ? "end" : "middle";
        write_format(out, "<path class=grid d=\"M%.0f 0V%d\"/><text x=%.0f y=%d text-anchor=%s>", x,
                     height + 3, x, height + AXIS_HEIGHT - 5, tick == 0 ? "start" : anchor);
        write_tick_label(out, axis, place);
        write_string(out, "</text>");
    }
}

static void begin_lane(writer *out, int lane, const char *label) {
    write_format(out, "<text x=%d y=%d text-anchor=end>%s</text>", LEFT - 8,
                 lane * LANE + LANE / 2 + 4, label);
    write_format(out, "<rect class=lane x=%d y=%d width=%d height=%d />", LEFT,
                 lane * LANE + (LANE - BAR) / 2, SPAN, BAR);
}

static void write_marks(writer *out, const time_axis *axis, const uint8_t marks[SLICES], mark kind,
                        int lane) {
    static const char *const CLASSES[] = {"command", "reply", "note", "warning", "error"};
    const size_t used = slices_used(axis);
    write_format(out, "<path class=%s d=\"", CLASSES[kind]);
    for (size_t start = 0, end = 0; start < used; start = end + 1) {
        for (end = start; end < used && (marks[end] >> kind & 1) != 0;) {
            end++;
        }
        if (end > start) {
            const double x = slice_x(axis, (double)start);
            write_format(out, "M%.0f %dv%dH%.0fv-%dz", x, lane * LANE + (LANE - BAR) / 2, BAR,
                         fmax(slice_x(axis, (double)end) - 1, x + 3), BAR);
        }
    }
    write_string(out, "\"/>");
}

static void write_state_bar(writer *out, double x, double end, int lane, const char *text) {
    const int y = lane * LANE + (LANE - BAR) / 2;
    write_format(out, "<rect class=state x=%.0f y=%d width=%.0f height=%d >", x, y,
                 fmax(end - x - 1, 2), BAR);
    write_between(out, "<title>", text, "</title></rect>");
    if ((double)(strlen(text) * CHARACTER_WIDTH + 6) < end - x) {
        write_format(out, "<text class=value x=%.0f y=%d >", x + 4, y + BAR - 4);
        write_between(out, "", text, "</text>");
    }
}

static void write_track(writer *out, const time_axis *axis, const state_track *track, int lane) {
    const double last = track->overflowed ? place_x(axis, track->known_until) : LEFT + SPAN;
    for (size_t i = 0; i < track->count; i++) {
        const double end = i + 1 < track->count ? place_x(axis, track->changes[i + 1].place) : last;
        const double x = place_x(axis, track->changes[i].place);
        if (track->changes[i].text[0] != '\0' && end > x) {
            write_state_bar(out, x, end, lane, track->changes[i].text);
        }
    }
    if (track->overflowed) {
        write_state_bar(out, last, LEFT + SPAN, lane, "(more changes are not shown)");
    }
}

void write_timeline(writer *out, const time_axis *axis, const uint8_t marks[SLICES],
                    const state_track tracks[TRACKS]) {
    static const char *const LABELS[] = {"commands", "replies", "findings"};
    int lanes = MARK_NOTE + 1;
    for (size_t i = 0; tracks != NULL && i < TRACKS; i++) {
        lanes += tracks[i].count > 0;
    }
    begin_chart(out, axis, lanes * LANE, "Timeline");
    int lane = 0;
    for (mark kind = 0; kind < MARK_KINDS; kind++) {
        if (kind <= MARK_NOTE) {
            begin_lane(out, lane++, LABELS[kind]);
        }
        write_marks(out, axis, marks, kind, lane - 1);
    }
    for (size_t i = 0; tracks != NULL && i < TRACKS; i++) {
        if (tracks[i].count > 0) {
            begin_lane(out, lane, otsc_topic_name((otsc_topic)(FIRST_TRACK + i)));
            write_track(out, axis, &tracks[i], lane++);
        }
    }
    write_string(out, "</svg>\n");
}

// In decades above 0.1 ms.
typedef struct {
    int low;
    int high;
} wait_range;

static double wait_y(wait_range range, double decades) {
    return (double)PLOT_TOP +
           (double)PLOT_HEIGHT * (range.high - decades) / (range.high - range.low);
}

static bool has_waits(const report *self, size_t row) {
    return memchr(self->waits[row], 1, SLICES) != NULL;
}

static wait_range range_of(const report *self, double timeout) {
    wait_range range = {(int)ceil(timeout) - 1, (int)floor(timeout) + 1};
    for (int row = 0; row < WAIT_ROWS; row++) {
        if (has_waits(self, (size_t)row)) {
            const int decade = row / WAIT_ROWS_IN_A_DECADE;
            range.low = decade < range.low ? decade : range.low;
            range.high = decade >= range.high ? decade + 1 : range.high;
        }
    }
    return range;
}

// A run of neighbouring slices is one stroke with round ends, and a lone one is a dot.
static void write_waits(writer *out, const report *self, size_t row, double y) {
    const uint8_t *slices = self->waits[row];
    for (size_t start = 0, end = 0; start < SLICES; start = end + 1) {
        for (end = start; end < SLICES && slices[end] != 0;) {
            end++;
        }
        if (end > start) {
            write_format(out, "M%.0f %.0fH%.0f", slice_x(&self->axis, (double)start + 0.5), y,
                         slice_x(&self->axis, (double)end - 0.5));
        }
    }
}

void write_latency_plot(writer *out, const report *self, int64_t timeout_ns) {
    const double timeout = log10((double)timeout_ns / 1e5);
    const wait_range range = range_of(self, timeout);
    begin_chart(out, &self->axis, PLOT_TOP + PLOT_HEIGHT + 4, "Reply times");
    for (int decade = range.low; decade <= range.high; decade++) {
        const double ms = pow(10, decade - 1);
        const double y = wait_y(range, decade);
        write_format(out,
                     "<path class=grid d=\"M%d %.0fh%d\"/><text x=%d y=%.0f text-anchor=end>"
                     "%g %s</text>",
                     LEFT, y, SPAN, LEFT - 8, y + 4, ms < 999 ? ms : ms / 1000,
                     ms < 999 ? "ms" : "s");
    }
    write_format(out, "<path class=limit d=\"M%d %.0fh%d\"/>", LEFT, wait_y(range, timeout), SPAN);
    write_format(out, "<text x=%d y=%.0f >time-out, ", LEFT + 8, wait_y(range, timeout) - 4);
    write_duration(out, timeout_ns, 0);
    write_string(out, "</text><path class=waits d=\"");
    for (size_t row = 0; row < WAIT_ROWS; row++) {
        write_waits(out, self, row, wait_y(range, (double)row / (double)WAIT_ROWS_IN_A_DECADE));
    }
    write_string(out, "\"/></svg>\n");
}
