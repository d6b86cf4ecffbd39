// The top of the report: what needs attention, each with a bar that shows when.
#include <math.h>

#include "output/report/html.h"

enum { ROWS_MAX = 100 };

static double percent_of(const time_axis *axis, record_time when) {
    const int64_t at = axis->timed ? when.time_ns : (int64_t)when.n;
    return fmin(100, 100 * (double)time_between(axis->origin, at) / fmax((double)axis->extent, 1));
}

static void write_row(writer *out, const report *self, const summary *totals,
                      const attention_item *item, const display_ranking *ranking) {
    const incident *what = &item->what;
    const double start = percent_of(&self->axis, what->when.start);
    phrase text;
    write_format(out, "<div class=\"incident %s\"><div>",
                 otsc_severity_name(incident_severity(what->kind)));
    write_kind_badge(out, what->kind);
    write_string(out, "</div><div><b>");
    const bool is_linked = is_detailed(ranking, item->tally);
    if (is_linked) {
        write_format(out, "<a href=\"#d%zu\">", item->tally->index);
    }
    write_between(out, "", say_display(&text, item->tally->display), is_linked ? "</a>" : "");
    write_string(out, "</b> <span class=faint>");
    write_incident_time(out, what);
    write_between(out, "</span><br>", say_incident(&text, totals, item->tally, what), "</div>");
    write_format(out, "<div class=when><i style=\"left:%.1f%%;width:%.1f%%\"></i></div></div>\n",
                 fmin(start, 98), fmax(percent_of(&self->axis, what->when.end) - start, 2));
}

void write_attention(writer *out, const report *self, const summary *totals,
                     const attention_list *list, const display_ranking *ranking) {
    if (list->count == 0) {
        write_string(out, is_fleet(totals) ? "<p><b>" NO_LASTING_PROBLEM "</b>\n" : "");
        return;
    }
    write_format(out, "<section class=\"verdict %s\" id=attention><h2>",
                 otsc_severity_name(incident_severity(list->items[0].what.kind)));
    write_attention_title(out, totals, list);
    write_string(out, ".</h2>\n");
    for (size_t i = 0; i < list->count && i < ROWS_MAX; i++) {
        write_row(out, self, totals, &list->items[i], ranking);
    }
    if (list->total > ROWS_MAX) {
        write_string(out, "<p class=faint>");
        write_count(out, list->total - ROWS_MAX, "more is", "more are");
        write_string(out, " left out; <code>otscope read --summary</code> lists them.\n");
    }
    write_string(out, "</section>\n");
}
