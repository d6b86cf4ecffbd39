// What the formats of results share.
#include "device/report/report.h"

#include "core/describe/describe.h"
#include "device/run/baseline.h"

const char *ending_name(trial_end end) {
    static const char *const NAMES[] = {
        [TRIAL_DONE] = "finished",
        [TRIAL_UNSAFE] = "refused",
        [TRIAL_DISPLAY_GONE] = "display-gone",
        [TRIAL_NOT_RESTORED] = "not-restored",
        [TRIAL_STOPPED] = "interrupted",
    };
    return NAMES[end];
}

bool probe_is_listed(const tester *display, const probe *asked) {
    policy manual = display->rules;
    manual.dialects = display->dialects;
    return asked->first.kind == ANSWER_REPORT || asked->first.kind == ANSWER_DAMAGED ||
           otsc_fits(best_reading(&manual, &asked->get, NULL).fit);
}

baseline_counts baseline_count(const tester *display) {
    baseline_counts counts = {0};
    for (size_t i = 0; i < display->probe_count; i++) {
        const probe *asked = &display->probes[i];
        char chars[OTSC_TEXT_MAX];
        otsc_text departure = otsc_text_over(chars, sizeof chars);
        if (probe_is_listed(display, asked)) {
            counts.listed++;
            counts.by_answer[asked->first.kind < ANSWER_SILENCE ? asked->first.kind
                                                                : ANSWER_SILENCE]++;
            counts.departures += probe_departure(display, asked, &departure);
        }
    }
    return counts;
}

void probe_name(otsc_text *text, const probe *asked) {
    const otsc_layout *request = asked->row->request;
    otsc_text_add(text, asked->row->name);
    for (size_t i = 0; i < request->field_count; i++) {
        const otsc_field *field = &request->fields[i];
        if (!otsc_field_is_reserved(field)) {
            otsc_text_format(text, " %s=%u", field->key, otsc_field_get(field, &asked->get));
        }
    }
}

void probe_value(otsc_text *text, const tester *display, const probe *asked) {
    const otsc_frame *reply = &asked->first.reply.frame;
    if (asked->first.kind == ANSWER_STATUS) {
        otsc_field_text(text, &otsc_status_layout.fields[0], reply);
    } else if (asked->first.kind == ANSWER_REPORT) {
        const otsc_catalog *catalog = display->settings.catalog;
        otsc_readings readings;
        otsc_decode_all(catalog, display->dialects, reply, &asked->get, &readings);
        otsc_readings_text(text, catalog, &readings, reply);
    }
}

bool baseline_topic(otsc_text *text, const tester *display, otsc_topic topic) {
    const otsc_display *learnt = baseline_display(display);
    return learnt != NULL &&
           otsc_display_state_text(text, learnt, display->settings.catalog, topic);
}
