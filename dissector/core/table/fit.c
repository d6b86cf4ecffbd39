// Judges a frame in every dialect, and remembers the result.
#include "core/table/fit.h"

#include <string.h>

// What a key can hold of a frame and of its request.
enum { KEY_DATA_MAX = 8, KEY_REQUEST_DATA_MAX = 4 };

static bool has_model_name(const otsc_frame *frame, const char *prefix) {
    const bool anywhere = *prefix == '*';
    const size_t length = strlen(prefix + anywhere);
    for (size_t at = 0; at + length <= frame->size && (anywhere || at == 0); at++) {
        if (memcmp(frame->data + at, prefix + anywhere, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool names_its_model(const otsc_dialect *dialect, const otsc_reading *reading,
                            const otsc_frame *frame) {
    const otsc_topic topic = reading->command->topic;
    if (reading->layout->fields[0].kind != OTSC_FIELD_TEXT ||
        (topic != OTSC_TOPIC_MODEL && topic != OTSC_NO_TOPIC)) {
        return false;
    }
    for (const char *const *prefix = dialect->model_prefixes; *prefix != NULL; prefix++) {
        if (has_model_name(frame, *prefix)) {
            return true;
        }
    }
    return false;
}

// A Get's own field, such as a schedule's page, or else its item, picks one of several settings.
static uint8_t page_of(const otsc_command *get, const otsc_reading *reading,
                       const otsc_frame *frame) {
    if (get == NULL || get->request->field_count == 0) {
        return get != NULL ? get->item : 0;
    }
    const otsc_field *field = otsc_layout_find(reading->layout, get->request->fields[0].key);
    return field != NULL ? (uint8_t)otsc_field_get(field, frame) : 0;
}

static void add_valid_reading(otsc_fit_sets *fits, const otsc_catalog *catalog, size_t dialect,
                              const otsc_reading *reading, const otsc_frame *frame) {
    const otsc_command *command = reading->command;
    const otsc_command *partner = command->partner;
    if (command->topic != OTSC_NO_TOPIC && reading->op != OTSC_GET) {
        fits->topic = (uint8_t)command->topic;
        fits->on_topic |= reading->dialects;
    }
    if (command->topic == OTSC_TOPIC_POWER && reading->op != OTSC_GET) {
        const otsc_field *state = &reading->layout->fields[0];
        const otsc_choice *choice = otsc_field_choice(state, otsc_field_get(state, frame));
        fits->says_off = choice != NULL && otsc_same_name(otsc_choice_family(choice), "off");
    }
    if (reading->op != OTSC_REPORT) {
        fits->sweeping |= command->sweeping;
        fits->page = page_of(reading->op == OTSC_GET ? command : partner, reading, frame);
        return;
    }
    if (names_its_model(catalog->dialects[dialect], reading, frame)) {
        fits->named_by_model |= reading->dialects;
    }
    if (partner != NULL && !command->drifts) {
        fits->has_set = true;
        fits->set_code = partner->code;
    }
}

static otsc_fit_sets judge_afresh(const otsc_catalog *catalog, const otsc_frame *frame,
                                  const otsc_frame *request) {
    otsc_fit_sets fits = {.topic = OTSC_NO_TOPIC};
    otsc_dialect_set by_op[OTSC_STATUS + 1] = {0};
    for (size_t d = 0; d < catalog->count; d++) {
        otsc_readings readings;
        otsc_decode_all(catalog, otsc_set_of(d), frame, request, &readings);
        const otsc_reading *reading = &readings.items[0];
        for (size_t fit = 0; fit <= reading->fit; fit++) {
            fits.at_least[fit] |= reading->dialects;
        }
        by_op[reading->op] |= reading->dialects;
        if (readings.count == 1 && otsc_fits(reading->fit) && reading->command != NULL &&
            reading->op != OTSC_STATUS) {
            add_valid_reading(&fits, catalog, d, reading, frame);
        }
    }
    fits.gets = by_op[OTSC_GET];
    fits.sets = by_op[OTSC_SET];
    fits.reports = by_op[OTSC_REPORT];
    fits.statuses = by_op[OTSC_STATUS];
    return fits;
}

static uint64_t packed(const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

otsc_fit_sets otsc_judge(otsc_fit_cache *cache, const otsc_catalog *catalog,
                         const otsc_frame *frame, const otsc_frame *request) {
    // A status under the code 00 reads the same whatever it answers.
    request = request != NULL && request->code == frame->code ? request : NULL;
    if (frame->size > KEY_DATA_MAX || (request != NULL && request->size > KEY_REQUEST_DATA_MAX)) {
        return judge_afresh(catalog, frame, request);
    }
    const uint64_t data = packed(frame->data, frame->size);
    uint64_t rest = (uint64_t)frame->kind << 16 | (uint64_t)frame->code << 8 | frame->size;
    if (request != NULL) {
        rest |= (request->size + UINT64_C(1)) << 24 | packed(request->data, request->size) << 32;
    }
    const uint64_t hash =
        (data * UINT64_C(0x9E3779B97F4A7C15) + rest) * UINT64_C(0xD6E8FEB86659FD93);
    const size_t slot = (size_t)(hash >> 40) % OTSC_FIT_CACHE_SIZE;
    if (cache->entries[slot].key[0] != rest || cache->entries[slot].key[1] != data) {
        cache->entries[slot].key[0] = rest;
        cache->entries[slot].key[1] = data;
        cache->entries[slot].fits = judge_afresh(catalog, frame, request);
    }
    return cache->entries[slot].fits;
}
