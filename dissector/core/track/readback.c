// Compares what a display acknowledged with what it then reports.
#include "core/track/readback.h"

#include "core/table/encoder.h"

#include <string.h>

static void remove_readback(otsc_display *display, size_t index) {
    display->readbacks[index] = display->readbacks[--display->readback_count];
}

void otsc_readback_disturb(otsc_display *display, const otsc_frame *set,
                           const otsc_fit_sets *fits) {
    for (size_t i = display->readback_count; i > 0; i--) {
        const otsc_readback *readback = &display->readbacks[i - 1];
        // Each input has its own picture settings, but power and volume are the display's.
        const bool spared = fits->topic == OTSC_TOPIC_INPUT && readback->topic != OTSC_NO_TOPIC;
        if ((readback->code == set->code && readback->page == fits->page) ||
            (fits->sweeping && !spared)) {
            remove_readback(display, i - 1);
        }
    }
}

void otsc_readback_expect(otsc_display *display, const otsc_waiting *set) {
    const otsc_frame *frame = &set->request.frame;
    otsc_readback_disturb(display, frame, &set->fits);
    if (frame->size > OTSC_READBACK_DATA_MAX) {
        return;
    }
    if (display->readback_count == OTSC_READBACKS_MAX) {
        remove_readback(display, 0);
    }
    otsc_readback *readback = &display->readbacks[display->readback_count++];
    *readback = (otsc_readback){.n = set->request.n,
                                .code = frame->code,
                                .page = set->fits.page,
                                .topic = set->fits.topic,
                                .size = frame->size};
    memcpy(readback->data, frame->data, OTSC_READBACK_DATA_MAX);
}

otsc_frame otsc_readback_frame(const otsc_readback *readback, uint8_t monitor) {
    otsc_frame frame = {
        .kind = OTSC_COMMAND, .monitor = monitor, .code = readback->code, .size = readback->size};
    memcpy(frame.data, readback->data, OTSC_READBACK_DATA_MAX);
    return frame;
}

static bool is_broken_in(const otsc_record *report, size_t dialect, const otsc_frame *set) {
    const otsc_frame *frame = &report->piece.frame;
    const otsc_reading wanted = otsc_decode(report->catalog, dialect, set, NULL);
    const otsc_reading found = otsc_decode(report->catalog, dialect, frame, NULL);
    if (!otsc_fits(wanted.fit) || !otsc_fits(found.fit) || found.op != OTSC_REPORT) {
        return false;
    }
    for (size_t i = 0; i < found.layout->field_count; i++) {
        const otsc_field *field = &found.layout->fields[i];
        if (field->omission == OTSC_REQUIRED &&
            otsc_field_says_nothing(field, otsc_field_get(field, frame))) {
            return false;
        }
    }
    otsc_frame expected = *frame;
    return otsc_copy_values(wanted.layout, set, found.layout, &expected);
}

static bool is_broken(const otsc_record *report, const otsc_readback *readback) {
    const otsc_frame *frame = &report->piece.frame;
    if (readback->size == frame->size && memcmp(readback->data, frame->data, frame->size) == 0) {
        return false;
    }
    const otsc_frame set = otsc_readback_frame(readback, frame->monitor);
    for (size_t d = 0; d < report->catalog->count; d++) {
        if (otsc_set_has(report->dialects, d) && !is_broken_in(report, d, &set)) {
            return false;
        }
    }
    return true;
}

void otsc_readback_check(otsc_record *report, const otsc_fit_sets *fits, uint8_t page) {
    otsc_display *display = report->display;
    for (size_t i = 0; fits->has_set && i < display->readback_count; i++) {
        const otsc_readback readback = display->readbacks[i];
        if (readback.code != fits->set_code || readback.page != page ||
            readback.n > report->request.n) {
            continue;
        }
        remove_readback(display, i);
        if (readback.n > report->link->address->disturbed_at && is_broken(report, &readback)) {
            report->findings |= otsc_finding_bit(OTSC_FINDING_NOT_APPLIED);
            report->circumstances.broken = readback;
        }
        return;
    }
}
