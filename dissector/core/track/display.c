// What is known of a display, as sets and as text.
#include "core/track/display.h"

#include "core/table/decoder.h"

otsc_display *otsc_find_display(const otsc_address *address, uint8_t monitor) {
    otsc_display *display = address->displays;
    while (display != NULL && display->monitor != monitor) {
        display = display->next;
    }
    return display;
}

void otsc_display_reconsider(otsc_display *display, const otsc_catalog *catalog) {
    const otsc_dialect_set allowed = otsc_score_allows(&display->own, catalog);
    const otsc_dialect_set candidates = otsc_display_candidates(display, catalog);
    const bool is_unknown = otsc_is_unknown_family(&display->tally, candidates, allowed);
    display->ruled_out =
        ~(is_unknown ? 0 : otsc_least_refused(&display->tally, candidates, allowed));
}

otsc_dialect_set otsc_controller_dialects(const otsc_display *display,
                                          const otsc_catalog *catalog) {
    if (display->framings.asked_in != OTSC_FRAMING_A6) {
        return otsc_sicp_name(catalog, display->framings.table);
    }
    const otsc_dialect_score *score = &display->controller.score;
    const otsc_dialect_set best = otsc_score_allows(score, catalog);
    const otsc_dialect_set own = otsc_display_allows(display, catalog);
    if ((best & own) != 0) {
        return best;
    }
    return best |
           (own & otsc_score_within(score, catalog, otsc_decisive_weight(&display->controller)));
}

otsc_dialect_set otsc_display_could_be(const otsc_display *display, const otsc_catalog *catalog) {
    if (display == NULL || otsc_display_dialects(display, catalog) == 0) {
        return catalog->all;
    }
    // A display may depart from its manual, so one telling reply is too little to go by.
    return otsc_score_within(&display->own, catalog, 2 * OTSC_WEIGHT_FRAME) |
           (catalog->all & ~otsc_display_candidates(display, catalog) &
            ~display->further.dismissed);
}

otsc_dialect_set otsc_display_drafts(const otsc_display *display) {
    const otsc_further_dialects *further = &display->further;
    return otsc_set_prefer(further->hinted & ~further->doubted & ~display->own.joined,
                           ~further->unspoken);
}

// The field that holds the topic's value in a frame that is on that topic in this dialect.
static const otsc_field *topic_field(const otsc_catalog *catalog, size_t dialect,
                                     const otsc_frame *frame, otsc_topic topic) {
    const otsc_command *row = otsc_catalog_row(catalog, dialect, frame->code);
    while (row->topic != topic) {
        row = otsc_next_row(catalog->dialects[dialect], row);
    }
    return &(frame->kind == OTSC_REPLY ? row->report : row->request)->fields[0];
}

const otsc_choice *otsc_display_input(const otsc_display *display, const otsc_catalog *catalog) {
    const otsc_known_value *known = &display->state[OTSC_TOPIC_INPUT];
    if (known->dialects == 0) {
        return NULL;
    }
    const size_t dialect = otsc_set_first(otsc_set_prefer(known->dialects, ~display->ruled_out));
    const otsc_field *field = topic_field(catalog, dialect, &known->frame, OTSC_TOPIC_INPUT);
    const uint16_t value = otsc_field_get(field, &known->frame);
    return otsc_field_says_nothing(field, value) ? NULL : otsc_field_choice(field, value);
}

bool otsc_display_state_text(otsc_text *text, const otsc_display *display,
                             const otsc_catalog *catalog, otsc_topic topic) {
    const otsc_known_value *known = &display->state[topic];
    const otsc_dialect_set dialects = otsc_set_prefer(known->dialects, ~display->ruled_out);
    char values[OTSC_DIALECTS_MAX][4 * OTSC_DATA_MAX + 1];
    size_t count = 0;
    for (size_t d = 0; d < catalog->count; d++) {
        if (!otsc_set_has(dialects, d)) {
            continue;
        }
        otsc_text value = otsc_text_over(values[count], sizeof values[count]);
        otsc_field_text(&value, topic_field(catalog, d, &known->frame, topic), &known->frame);
        size_t same = 0;
        while (!otsc_same_name(values[same], values[count])) {
            same++;
        }
        if (same == count) {
            otsc_text_format(text, "%s%s", count > 0 ? " or " : "", values[count]);
            count++;
        }
    }
    return count > 0;
}

static void speaks_text(otsc_text *text, const char *who, const otsc_catalog *catalog,
                        otsc_dialect_set set) {
    otsc_text_format(text, "%s ", who);
    otsc_text_dialects(text, catalog, set, "or");
}

void otsc_display_verdict_text(otsc_text *text, const otsc_display *display,
                               const otsc_catalog *catalog) {
    const otsc_dialect_set own = otsc_display_dialects(display, catalog);
    const otsc_dialect_set controller = otsc_controller_dialects(display, catalog);
    const otsc_dialect_set all = otsc_display_candidates(display, catalog);
    if (own == 0) {
        otsc_text_add(text, "The display is of a family that otscope does not know");
    } else if (own == all && controller == all) {
        otsc_text_add(text, display->has_answered ? "Nothing so far tells the dialects apart"
                                                  : "No reply from this display was seen");
    } else if (own == all && display->framings.answers_a6 && (controller & catalog->sicp) != 0) {
        otsc_text_add(text,
                      "The controller speaks sicp, but the display answers in the A6 protocol");
    } else if (own == all) {
        speaks_text(text, "The controller speaks", catalog, controller);
        otsc_text_add(text, display->has_answered ? "; the display has not shown its dialect"
                                                  : "; no reply from the display was seen");
    } else if (controller == all && (own & catalog->sicp) != 0) {
        const bool is_asked = display->controller.kinds > 0;
        speaks_text(text,
                    is_asked ? "The controller sends A6 frames, but the display speaks"
                             : "The display speaks",
                    catalog, own);
    } else if ((own & controller) == 0) {
        speaks_text(text, "The controller speaks", catalog, controller);
        speaks_text(text, ", but the display speaks", catalog, own);
    } else if (own == controller) {
        speaks_text(text, "The controller and the display both speak", catalog, own);
    } else {
        speaks_text(text, "The display speaks", catalog, own);
        if (controller != all) {
            speaks_text(text, ", and the controller speaks", catalog, controller);
        }
    }
    otsc_text_char(text, '.');
    otsc_try_drafts_text(text, catalog, "The traffic looks like", otsc_display_drafts(display));
    otsc_draft_caveat_text(text, catalog, display->own.joined);
}
