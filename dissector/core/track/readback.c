// Compares what a display acknowledged with what it then reports.
#include "core/track/readback.h"

#include <string.h>

// An input takes a moment to switch. And the longer ago a Set was, the likelier a change by hand.
#define INPUT_SWITCH_NS (2 * OTSC_NS_PER_S)
#define BY_HAND_NS (60 * OTSC_NS_PER_S)
#define POWER_BY_HAND_NS (5 * BY_HAND_NS)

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

void otsc_readback_expect(otsc_display *display, const otsc_catalog *catalog,
                          const otsc_waiting *set) {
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
                                .time_ns = set->request.stamp.time_ns,
                                .code = frame->code,
                                .page = set->fits.page,
                                .topic = set->fits.topic,
                                .framing = frame->framing,
                                .size = frame->size};
    memcpy(readback->data, frame->data, OTSC_READBACK_DATA_MAX);
    const otsc_dialect_set valid = set->fits.sets & set->fits.at_least[OTSC_FIT_LOOSE];
    if (set->fits.sweeping && valid != 0 &&
        otsc_catalog_row(catalog, otsc_set_first(valid), frame->code)->limits != NULL) {
        display->limits = *readback;
    }
}

otsc_frame otsc_readback_frame(const otsc_readback *readback, uint8_t monitor) {
    otsc_frame frame = {.kind = OTSC_COMMAND,
                        .framing = readback->framing,
                        .monitor = monitor,
                        .code = readback->code,
                        .size = readback->size};
    memcpy(frame.data, readback->data, OTSC_READBACK_DATA_MAX);
    return frame;
}

static bool is_broken_in(const otsc_record *report, size_t dialect, const otsc_frame *set) {
    const otsc_frame *frame = &report->piece.frame;
    const otsc_reading wanted = otsc_decode(report->catalog, dialect, set, NULL);
    const otsc_reading found = otsc_decode(report->catalog, dialect, frame, NULL);
    if (!otsc_fits(wanted.fit) || !otsc_fits(found.fit) || found.op != OTSC_REPORT ||
        otsc_value_in_role(wanted.layout, set, OTSC_CHOICE_NO_EFFECT) != NULL) {
        return false;
    }
    bool differs = false;
    for (size_t i = 0; i < wanted.layout->field_count; i++) {
        const otsc_field *field = &wanted.layout->fields[i];
        const otsc_field *twin = otsc_layout_find(found.layout, field->key);
        if (twin == NULL || !otsc_field_counts(wanted.layout, field, set) ||
            !otsc_field_counts(found.layout, twin, frame)) {
            continue;
        }
        const uint16_t value = otsc_field_get(field, set);
        // Old SICP numbers the sources in one way in a Set, and in another in a report.
        const uint16_t due = otsc_is_sicp(set) ? otsc_value_like(field, value, twin) : value;
        differs |= due != otsc_field_get(twin, frame);
        // Once it is off, no manual says that the rest is kept.
        const otsc_choice *choice = otsc_field_choice(field, value);
        if (twin == found.layout->fields && choice != NULL &&
            otsc_same_name(otsc_choice_family(choice), "off")) {
            break;
        }
    }
    return differs;
}

// With no clock, a report of power may well have come at once.
static bool is_too_early(const otsc_record *report, const otsc_readback *readback, int64_t age) {
    if (readback->topic == OTSC_TOPIC_POWER) {
        return age < OTSC_START_UP_NS;
    }
    return otsc_power_at(&report->display->power, report->piece.stamp.time_ns) ==
               OTSC_POWER_STARTING ||
           (readback->topic == OTSC_TOPIC_INPUT && age != OTSC_NO_TIME && age < INPUT_SWITCH_NS);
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
        const int64_t age = otsc_elapsed_ns(readback.time_ns, report->piece.stamp.time_ns);
        const bool differs =
            readback.n > report->link->address->disturbed_at && is_broken(report, &readback);
        if (differs && is_too_early(report, &readback, age)) {
            return;
        }
        remove_readback(display, i);
        if (differs && age < (readback.topic == OTSC_TOPIC_POWER ? POWER_BY_HAND_NS : BY_HAND_NS)) {
            report->findings |= otsc_finding_bit(OTSC_FINDING_NOT_APPLIED);
            report->circumstances.broken = readback;
            report->circumstances.waited_ms = otsc_whole_ms(age);
        }
        return;
    }
}
