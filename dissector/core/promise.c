// Compares what a display acknowledged with what it then reports.
#include "core/promise.h"

#include "core/encoder.h"

#include <string.h>

static void remove_promise(otsc_display *display, size_t index) {
    display->promises[index] = display->promises[--display->promise_count];
}

void otsc_promises_disturb(otsc_display *display, const otsc_frame *set,
                           const otsc_verdict *verdict) {
    for (size_t i = display->promise_count; i > 0; i--) {
        const otsc_promise *promise = &display->promises[i - 1];
        // Each input has its own picture settings, but power and volume are the display's.
        const bool spared = verdict->topic == OTSC_TOPIC_INPUT && promise->topic != OTSC_NO_TOPIC;
        if ((promise->code == set->code && promise->page == verdict->page) ||
            (verdict->sweeping && !spared)) {
            remove_promise(display, i - 1);
        }
    }
}

void otsc_promise_make(otsc_display *display, const otsc_waiting *set) {
    const otsc_frame *frame = &set->request.frame;
    otsc_promises_disturb(display, frame, &set->verdict);
    if (frame->size > OTSC_PROMISE_DATA_MAX) {
        return;
    }
    if (display->promise_count == OTSC_PROMISES_MAX) {
        remove_promise(display, 0);
    }
    otsc_promise *promise = &display->promises[display->promise_count++];
    *promise = (otsc_promise){.n = set->request.n,
                              .code = frame->code,
                              .page = set->verdict.page,
                              .topic = set->verdict.topic,
                              .size = frame->size};
    memcpy(promise->data, frame->data, OTSC_PROMISE_DATA_MAX);
}

otsc_frame otsc_promised_frame(const otsc_promise *promise, uint8_t monitor) {
    otsc_frame frame = {
        .kind = OTSC_COMMAND, .monitor = monitor, .code = promise->code, .size = promise->size};
    memcpy(frame.data, promise->data, OTSC_PROMISE_DATA_MAX);
    return frame;
}

static bool is_broken_in(const otsc_record *report, size_t dialect, const otsc_frame *set) {
    const otsc_frame *frame = &report->piece.frame;
    const otsc_reading promised = otsc_decode(report->catalog, dialect, set, NULL);
    const otsc_reading found = otsc_decode(report->catalog, dialect, frame, NULL);
    if (!otsc_fits(promised.fit) || !otsc_fits(found.fit) || found.op != OTSC_REPORT) {
        return false;
    }
    for (size_t i = 0; i < found.layout->field_count; i++) {
        const otsc_field *field = &found.layout->fields[i];
        if (otsc_field_says_nothing(field, otsc_field_get(field, frame))) {
            return false;
        }
    }
    otsc_frame expected = *frame;
    return otsc_copy_values(promised.layout, set, found.layout, &expected);
}

static bool is_broken(const otsc_record *report, const otsc_promise *promise) {
    const otsc_frame *frame = &report->piece.frame;
    if (promise->size == frame->size && memcmp(promise->data, frame->data, frame->size) == 0) {
        return false;
    }
    const otsc_frame set = otsc_promised_frame(promise, frame->monitor);
    for (size_t d = 0; d < report->catalog->count; d++) {
        if (otsc_set_has(report->dialects, d) && !is_broken_in(report, d, &set)) {
            return false;
        }
    }
    return true;
}

void otsc_promise_check(otsc_record *report, const otsc_verdict *verdict, uint8_t page) {
    otsc_display *display = report->display;
    for (size_t i = 0; verdict->has_set && i < display->promise_count; i++) {
        const otsc_promise promise = display->promises[i];
        if (promise.code != verdict->set_code || promise.page != page ||
            promise.n > report->request.n) {
            continue;
        }
        remove_promise(display, i);
        if (promise.n > report->link->address->disturbed_at && is_broken(report, &promise)) {
            report->findings |= otsc_finding_bit(OTSC_FINDING_NOT_APPLIED);
            report->circumstances.broken = promise;
        }
        return;
    }
}
