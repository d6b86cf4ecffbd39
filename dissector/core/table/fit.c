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

// Only the longest match counts, so that a user's dialect can be for some models of a family.
static void match_model(otsc_fit_sets *fits, size_t *longest, const otsc_dialect *dialect,
                        const otsc_reading *reading, const otsc_frame *frame) {
    const otsc_topic topic = reading->command != NULL ? reading->command->topic : OTSC_NO_TOPIC;
    if (reading->op != OTSC_REPORT || !otsc_fits(reading->fit) ||
        reading->layout->fields[0].kind != OTSC_FIELD_TEXT ||
        reading->layout->fields[0].notation != OTSC_AS_TEXT ||
        (topic != OTSC_TOPIC_MODEL && topic != OTSC_NO_TOPIC)) {
        return;
    }
    for (const char *const *prefix = dialect->model_prefixes; *prefix != NULL; prefix++) {
        const size_t length = strlen(*prefix);
        if (length >= *longest && has_model_name(frame, *prefix)) {
            fits->named_by_model =
                reading->dialects | (length > *longest ? 0 : fits->named_by_model);
            *longest = length;
        }
    }
}

// A field that follows from the one before it may still have another value, but then the frame is
// more likely a slip in another dialect: AC 06 00 01 00 is not a BDM's "type HDMI, port VGA".
static bool is_a_sign(const otsc_reading *reading, const otsc_frame *frame) {
    if (reading->fit != OTSC_FIT_EXACT || reading->op == OTSC_STATUS || reading->command == NULL ||
        reading->command->doubtful || reading->command->undocumented) {
        return false;
    }
    for (size_t i = 1; i < reading->layout->field_count; i++) {
        const otsc_field *field = &reading->layout->fields[i];
        if (field->kind == OTSC_FIELD_UNUSED && otsc_field_size(field, frame) == 0) {
            return false; // the table allows that only because its size is not known
        }
        if (field->omission == OTSC_PREVIOUS_IF_OMITTED && field->kind == OTSC_FIELD_CHOICE &&
            otsc_field_get(field, frame) !=
                otsc_value_like(field - 1, otsc_field_get(field - 1, frame), field)) {
            return false;
        }
    }
    return true;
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

// A SICP Set may leave the volume or the input as it is.
static bool takes_effect(const otsc_reading *reading, const otsc_frame *frame) {
    return !otsc_is_sicp(frame) ||
           (otsc_field_counts(reading->layout, reading->layout->fields, frame) &&
            otsc_value_in_role(reading->layout, frame, OTSC_CHOICE_NO_EFFECT) == NULL);
}

static void add_valid_reading(otsc_fit_sets *fits, const otsc_catalog *catalog,
                              const otsc_reading *reading, const otsc_frame *frame) {
    const otsc_command *command = reading->command;
    const otsc_command *partner = command->partner;
    // The usual dialects agree on these. A further one need not, and is here for a reason.
    if ((reading->dialects & catalog->usual) == 0) {
        fits->on_topic = command->topic == fits->topic ? fits->on_topic : 0;
        fits->topic = OTSC_NO_TOPIC;
        fits->has_set = fits->says_off = false;
    }
    fits->doubtful |= command->doubtful ? reading->dialects : 0;
    if (command->topic != OTSC_NO_TOPIC && reading->op != OTSC_GET &&
        takes_effect(reading, frame)) {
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
    } else if (partner != NULL && !command->drifts) {
        fits->has_set = true;
        fits->set_code = partner->code;
    }
}

// Of the frame's own protocol.
static otsc_dialect_set others_than(otsc_dialect_set among, const otsc_catalog *catalog,
                                    const otsc_frame *frame) {
    return (otsc_is_sicp(frame) ? catalog->sicp : catalog->all) & ~among;
}

void otsc_judge_elsewhere(otsc_fit_sets *fits, const otsc_catalog *catalog, const otsc_frame *frame,
                          const otsc_frame *request) {
    const otsc_dialect_set others = others_than(fits->among, catalog, frame);
    for (size_t d = 0; otsc_set_reaches(others, d); d++) {
        if (!otsc_set_has(others, d) || otsc_catalog_row(catalog, d, frame->code) == NULL) {
            continue;
        }
        const otsc_reading reading = otsc_decode(catalog, d, frame, request);
        fits->elsewhere |= otsc_fits(reading.fit) ? reading.dialects : 0;
        fits->signs |= is_a_sign(&reading, frame) ? reading.dialects : 0;
    }
}

static void match_models_elsewhere(otsc_fit_sets *fits, size_t *longest,
                                   const otsc_catalog *catalog, const otsc_frame *frame,
                                   const otsc_frame *request) {
    const otsc_dialect_set others = others_than(fits->among, catalog, frame);
    for (size_t d = 0; otsc_set_reaches(others, d); d++) {
        if (otsc_set_has(others, d) && otsc_catalog_row(catalog, d, frame->code) != NULL) {
            const otsc_reading reading = otsc_decode(catalog, d, frame, request);
            match_model(fits, longest, catalog->dialects[d], &reading, frame);
        }
    }
}

static otsc_fit_sets judge_afresh(const otsc_catalog *catalog, otsc_dialect_set among,
                                  const otsc_frame *frame, const otsc_frame *request) {
    otsc_fit_sets fits = {.among = among};
    otsc_dialect_set by_op[OTSC_STATUS + 1] = {0};
    const bool is_text = frame->kind == OTSC_REPLY && frame->size > 1 &&
                         otsc_is_printable(frame->data[0]) && otsc_is_printable(frame->data[1]);
    size_t longest = 0;
    for (size_t d = 0; otsc_set_reaches(among, d); d++) {
        if (!otsc_set_has(among, d)) {
            continue;
        }
        otsc_readings readings;
        otsc_decode_all(catalog, otsc_set_of(d), frame, request, &readings);
        const otsc_reading *reading = &readings.items[0];
        for (size_t fit = 0; fit <= reading->fit; fit++) {
            fits.at_least[fit] |= reading->dialects;
        }
        by_op[reading->op] |= reading->dialects;
        const bool is_clear = readings.count == 1 && reading->command != NULL;
        if (is_text && (is_clear || !otsc_set_has(catalog->usual, d))) {
            match_model(&fits, &longest, catalog->dialects[d], reading, frame);
        }
        if (otsc_fits(reading->fit) && is_clear && reading->op != OTSC_STATUS) {
            add_valid_reading(&fits, catalog, reading, frame);
        }
    }
    if (is_text) {
        match_models_elsewhere(&fits, &longest, catalog, frame, request);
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

otsc_fit_sets otsc_judge_among(otsc_fit_cache *cache, const otsc_catalog *catalog,
                               otsc_dialect_set among, const otsc_frame *frame,
                               const otsc_frame *request) {
    // A status under the code 00 reads the same whatever it answers.
    request = request != NULL && request->code == frame->code ? request : NULL;
    if (frame->size > KEY_DATA_MAX || (request != NULL && request->size > KEY_REQUEST_DATA_MAX)) {
        return judge_afresh(catalog, among, frame, request);
    }
    const uint64_t data = packed(frame->data, frame->size);
    uint64_t rest = (uint64_t)frame->framing << 20 | (uint64_t)frame->kind << 16 |
                    (uint64_t)frame->code << 8 | frame->size;
    if (request != NULL) {
        rest |= (request->size + UINT64_C(1)) << 24 | packed(request->data, request->size) << 32;
    }
    const uint64_t hash = (data * UINT64_C(0x9E3779B97F4A7C15) + rest + ((uint64_t)among << 28)) *
                          UINT64_C(0xD6E8FEB86659FD93);
    const size_t slot = (size_t)(hash >> 40) % OTSC_FIT_CACHE_SIZE;
    if (cache->entries[slot].key[0] != rest || cache->entries[slot].key[1] != data ||
        cache->entries[slot].fits.among != among) {
        cache->entries[slot].key[0] = rest;
        cache->entries[slot].key[1] = data;
        cache->entries[slot].fits = judge_afresh(catalog, among, frame, request);
    }
    return cache->entries[slot].fits;
}
