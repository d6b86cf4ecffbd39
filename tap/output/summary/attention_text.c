// Incidents in words: what was seen, then what to check.
#include <inttypes.h>

#include "output/health/health.h"
#include "output/summary/attention.h"

const char *incident_kind_name(incident_kind kind) {
    static const char *const NAMES[INCIDENT_KINDS] = {
        [INCIDENT_UNREACHABLE] = "unreachable", [INCIDENT_SILENT] = "silent",
        [INCIDENT_REFUSING] = "refusing",       [INCIDENT_UNRELIABLE] = "unreliable",
        [INCIDENT_SLOWING] = "slowing",         [INCIDENT_REPLACED] = "replaced",
    };
    return NAMES[kind];
}

otsc_severity incident_severity(incident_kind kind) {
    if (is_outage(kind)) {
        return OTSC_ERROR;
    }
    return kind == INCIDENT_REPLACED ? OTSC_NOTE : OTSC_WARNING;
}

void write_attention_title(writer *out, const summary *totals, const attention_list *list) {
    const bool is_narrowed = totals->filter != NULL && filter_narrows(totals->filter);
    if (totals->display_count > list->displays && !is_narrowed) {
        write_grouped(out, list->displays);
        write_string(out, " of ");
        write_count(out, totals->display_count, "display", "displays");
    } else {
        write_count(out, list->displays, "display", "displays");
    }
    write_string(out, list->displays == 1 ? " needs attention" : " need attention");
}

void write_incident_kinds(writer *out, const incident *list, size_t count, const char *separator) {
    bool written[INCIDENT_KINDS] = {false};
    for (size_t i = 0; i < count; i++) {
        if (!written[list[i].kind]) {
            write_format(out, "%s%s", i > 0 ? separator : "", incident_kind_name(list[i].kind));
            written[list[i].kind] = true;
        }
    }
}

// With its date, unless that is the one on the clock.
static void write_moment(writer *out, wall_clock *clock, record_time when) {
    if (when.time_ns == OTSC_NO_TIME) {
        write_format(out, "#%" PRIu64, when.n);
        return;
    }
    const wall_clock before = *clock;
    clock_set(clock, when.time_ns);
    if (clock->date[0] != '\0' && strcmp(before.date, clock->date) != 0) {
        write_format(out, "%s ", clock->date);
    }
    write_string(out, clock->time);
}

void write_incident_time(writer *out, const incident *which) {
    wall_clock clock = {0};
    const bool is_change = which->kind == INCIDENT_REPLACED;
    write_string(out, is_change ? "between " : "from ");
    write_moment(out, &clock, which->when.start);
    write_string(out, is_change ? " and " : " to ");
    write_moment(out, &clock, which->when.end);
    if (!is_change && period_length(&which->when) > 0) {
        write_string(out, " (");
        write_duration(out, period_length(&which->when), 0);
        write_string(out, which->ongoing ? ", ongoing)" : ")");
    }
}

static void write_outage(writer *out, const display_tally *tally, const incident *which) {
    static const char *const SEEN[FAILURE_CAUSES] = {
        [NO_ANSWER] = "it did not answer commands",
        [CONNECTION_REFUSED] = "connections were refused",
        [CONNECTION_UNANSWERED] = "nothing answered the connection requests",
        [CONNECTION_RESET] = "it reset the connections",
    };
    static const char *const CHECKS[FAILURE_CAUSES] = {
        [NO_ANSWER] = "its power, its cable and its Power Save mode",
        [CONNECTION_REFUSED] = "its Power Save mode, and whether its menu selects LAN",
        [CONNECTION_UNANSWERED] =
            "its power, its network cable, its address and its Power Save mode",
        [CONNECTION_RESET] = "whether another controller is connected to it",
    };
    const bool never_answered = tally->watch->log.rounds == 0;
    write_count(out, which->when.failures, "attempt", "attempts");
    write_format(out, " in a row failed: %s.", SEEN[which->cause]);
    if (which->overslept) {
        write_string(out, " It was switched off before, and has not come back as others have.");
    } else if (never_answered) {
        write_string(out, " It never answered.");
    }
    write_format(out, " Check %s.",
                 never_answered && which->cause == NO_ANSWER
                     ? "the monitor id, the cable, and whether its menu selects RS-232 or LAN"
                     : CHECKS[which->cause]);
}

static void write_refused_command(writer *out, const otsc_catalog *catalog, const incident *which) {
    phrase room;
    otsc_text text = phrase_text(&room);
    otsc_readings readings;
    otsc_decode_all(catalog, which->refused.dialects, &which->refused.command, NULL, &readings);
    if (which->refused.any_value && otsc_readings_name(&readings) != NULL) {
        otsc_text_capitalised(&text, otsc_op_name(readings.items[0].command->op));
        otsc_text_char(&text, ' ');
        otsc_name_text(&text, otsc_readings_name(&readings));
    } else {
        otsc_readings_text(&text, catalog, &readings, &which->refused.command);
    }
    write_format(out, "\"%s\"%s", room.chars,
                 which->refused.any_value ? " with several values" : "");
}

static void write_share(writer *out, const failure_period *when) {
    write_grouped(out, when->failures);
    write_string(out, " of ");
    write_grouped(out, when->failures + when->successes);
}

static void write_refusing(writer *out, const otsc_catalog *catalog, const otsc_display *display,
                           const incident *which) {
    write_string(out, "It refused ");
    write_refused_command(out, catalog, which);
    write_char(out, ' ');
    if (which->when.successes > 0) {
        write_share(out, &which->when);
        write_string(out, " times.");
    } else {
        write_count(out, which->when.failures, "time in a row.", "times in a row.");
    }
    const otsc_dialect_set own = otsc_display_dialects(display, catalog);
    if (which->ongoing && own != 0 && (own & otsc_controller_dialects(display, catalog)) == 0) {
        phrase fit;
        write_format(out, " %s", say_dialect_fit(&fit, display, catalog));
    }
}

static void write_slowing(writer *out, const incident *which) {
    write_string(out, "Its reply time grew from about ");
    write_duration(out, which->pace.usual_ns, 0);
    write_string(out, " to as much as ");
    write_duration(out, which->pace.worst_ns, 0);
    write_char(out, '.');
}

static void write_replaced(writer *out, const otsc_catalog *catalog, const incident *which) {
    phrase rooms[2];
    for (size_t i = 0; i < 2; i++) {
        if (which->change.sign == CHANGED_DIALECT) {
            say_dialects(&rooms[i], catalog, which->change.dialects[i]);
        } else {
            const otsc_frame *report = &which->change.reports[i];
            otsc_text text = phrase_text(&rooms[i]);
            otsc_text_escaped(&text, report->data, label_size(report));
        }
    }
    if (which->change.sign == CHANGED_DIALECT) {
        write_format(out, "Its reports changed from %s to %s, so it is probably another model.",
                     rooms[0].chars, rooms[1].chars);
    } else {
        write_format(out, "Its %s changed from %s to %s.",
                     which->change.sign == CHANGED_MODEL ? "model" : "serial number",
                     rooms[0].chars, rooms[1].chars);
    }
}

const char *say_incident(phrase *room, const summary *totals, const display_tally *tally,
                         const incident *which) {
    writer out = writer_to(WRITER_TO_MEMORY);
    if (is_outage(which->kind)) {
        write_outage(&out, tally, which);
    } else if (which->kind == INCIDENT_REFUSING) {
        write_refusing(&out, totals->catalog, tally->display, which);
    } else if (which->kind == INCIDENT_UNRELIABLE) {
        write_string(&out, "About ");
        write_share(&out, &which->when);
        write_string(&out, " attempts got no answer, while the others did.");
    } else if (which->kind == INCIDENT_SLOWING) {
        write_slowing(&out, which);
    } else {
        write_replaced(&out, totals->catalog, which);
    }
    if (which->folded > 0) {
        write_string(&out, " The times also cover ");
        write_count(&out, which->folded, "later problem", "later problems");
        write_string(&out, " of this kind.");
    }
    otsc_text text = phrase_text(room);
    otsc_text_add(&text, writer_string(&out));
    writer_free(&out);
    return room->chars;
}
