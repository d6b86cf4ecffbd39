// The response time table and the statistics tree. The tap gets an array of entries a packet.
#include "statistics.h"

#include "core/describe/describe.h"

#include <epan/proto_data.h>
#include <epan/srt_table.h>
#include <epan/stats_tree.h>

#define OTHER_COMMAND "Unknown or ambiguous"
#define BY_DISPLAY "Commands by display"
#define BY_COMMAND "Commands"
#define BY_FINDING "Findings"

static int tap_otsc = -1;

// The rows of the response time table: "Get power", "Set power", ...
static wmem_array_t *row_titles;
static wmem_map_t *rows_by_title;

void statistics_count(packet_info *pinfo, const entry *item) {
    if (item == NULL || !have_tap_listener(tap_otsc)) {
        return;
    }
    // One array, because Wireshark queues only so many taps for a packet.
    wmem_array_t *tapped = p_get_proto_data(pinfo->pool, pinfo, proto_otsc, PACKET_KEY_TAPPED);
    if (tapped == NULL) {
        tapped = wmem_array_new(pinfo->pool, sizeof(entry));
        p_add_proto_data(pinfo->pool, pinfo, proto_otsc, PACKET_KEY_TAPPED, tapped);
        tap_queue_packet(tap_otsc, pinfo, tapped);
    }
    wmem_array_append(tapped, item, 1);
}

// wmem has no way to read an array through a pointer to const.
static const entry *tapped_entries(const void *tapped, guint *count) {
    union {
        const void *given;
        wmem_array_t *array;
    } view = {tapped};
    *count = wmem_array_get_count(view.array);
    return wmem_array_get_raw(view.array);
}

nstime_t statistics_latency(const entry *item) {
    return (nstime_t){(time_t)(item->latency_ns / OTSC_NS_PER_S),
                      (int)(item->latency_ns % OTSC_NS_PER_S)};
}

static char *title_of(wmem_allocator_t *scope, otsc_op op, const char *name) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    otsc_text_capitalised(&text, otsc_op_name(op));
    otsc_text_char(&text, ' ');
    otsc_name_text(&text, name);
    return wmem_strdup(scope, text.chars);
}

static const char *command_title(packet_info *pinfo, const entry *command) {
    const otsc_record record = history_record(command);
    otsc_readings readings;
    otsc_record_readings(&record, &readings);
    const char *name = otsc_readings_name(&readings);
    if (name == NULL || (record.op != OTSC_GET && record.op != OTSC_SET)) {
        return OTHER_COMMAND;
    }
    return title_of(pinfo->pool, record.op, name);
}

static bool is_timed_answer(const entry *item) {
    return item->request != NULL && item->latency_ns != OTSC_NO_TIME;
}

static void add_row(const char *title) {
    if (!wmem_map_contains(rows_by_title, title)) {
        wmem_map_insert(rows_by_title, title, GUINT_TO_POINTER(wmem_array_get_count(row_titles)));
        wmem_array_append(row_titles, &title, 1);
    }
}

static void srt_begin(struct register_srt *registration, GArray *tables) {
    (void)registration;
    int count = (int)wmem_array_get_count(row_titles);
    const char **titles = wmem_array_get_raw(row_titles);
    srt_stat_table *table =
        init_srt_table(PROTOCOL_SHORT_NAME " commands", NULL, tables, count, "Command", NULL, NULL);
    for (int row = 0; row < count; row++) {
        init_srt_table_row(table, row, titles[row]);
    }
}

static tap_packet_status srt_packet(void *context, packet_info *pinfo, epan_dissect_t *dissection,
                                    const void *tapped, tap_flags_t flags) {
    (void)dissection;
    (void)flags;
    const srt_data_t *data = context;
    guint count = 0;
    const entry *entries = tapped_entries(tapped, &count);
    for (guint i = 0; i < count; i++) {
        const entry *item = &entries[i];
        if (is_timed_answer(item)) {
            const char *title = command_title(pinfo, item->request);
            const nstime_t wait = statistics_latency(item);
            nstime_t asked;
            nstime_delta(&asked, &pinfo->abs_ts, &wait);
            add_srt_table_data(g_array_index(data->srt_array, srt_stat_table *, 0),
                               GPOINTER_TO_INT(wmem_map_lookup(rows_by_title, title)), &asked,
                               pinfo);
        }
    }
    return TAP_PACKET_REDRAW;
}

// Counts one under the parent, and returns the node. Its name must be unique in the tree if it is
// to have children.
static int tick(stats_tree *tree, int parent, const char *name) {
    return tick_stat_node(tree, name, parent, TRUE);
}

static void tree_begin(stats_tree *tree) {
    static const char *const branches[] = {BY_DISPLAY, BY_COMMAND, BY_FINDING};
    for (size_t i = 0; i < G_N_ELEMENTS(branches); i++) {
        stats_tree_create_node(tree, branches[i], 0, STAT_DT_INT, TRUE);
    }
}

static void count_findings(stats_tree *tree, otsc_finding_set findings, const char *display) {
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        if (otsc_has_finding(findings, finding)) {
            int node = tick(tree, tick(tree, 0, BY_FINDING), otsc_finding_about(finding)->id);
            tick_stat_node(tree, display, node, FALSE);
        }
    }
}

static void count_entry(stats_tree *tree, packet_info *pinfo, const entry *item) {
    const otsc_record record = history_record(item);
    const char *display = item->address;
    if (record.piece.has_monitor) {
        display = wmem_strdup_printf(pinfo->pool, "%s ID %u", display, record.piece.frame.monitor);
    }
    if (record.type == OTSC_RECORD_FRAME && record.direction == OTSC_COMMAND) {
        const char *title = command_title(pinfo, item);
        tick_stat_node(tree, title, tick(tree, tick(tree, 0, BY_DISPLAY), display), FALSE);
        tick_stat_node(tree, title, tick(tree, 0, BY_COMMAND), FALSE);
    }
    count_findings(tree, record.findings, display);
}

static tap_packet_status tree_packet(stats_tree *tree, packet_info *pinfo,
                                     epan_dissect_t *dissection, const void *tapped,
                                     tap_flags_t flags) {
    (void)dissection;
    (void)flags;
    guint count = 0;
    const entry *entries = tapped_entries(tapped, &count);
    for (guint i = 0; i < count; i++) {
        count_entry(tree, pinfo, &entries[i]);
    }
    return TAP_PACKET_REDRAW;
}

void statistics_register(void) {
    row_titles = wmem_array_new(wmem_epan_scope(), sizeof(const char *));
    rows_by_title = wmem_map_new(wmem_epan_scope(), g_str_hash, g_str_equal);
    add_row(OTHER_COMMAND);
    for (size_t d = 0; d < plugin_catalog.count; d++) {
        const otsc_dialect *dialect = plugin_catalog.dialects[d];
        for (size_t row = 0; row < dialect->command_count; row++) {
            const otsc_command *command = &dialect->commands[row];
            add_row(title_of(wmem_epan_scope(), command->op, command->name));
        }
    }
    tap_otsc = register_tap(PROTOCOL_FILTER_NAME);
    register_srt_table(proto_otsc, NULL, 1, srt_packet, srt_begin, NULL);
}

void statistics_register_tree(void) {
    stats_tree_register_plugin(PROTOCOL_FILTER_NAME, PROTOCOL_FILTER_NAME,
                               PROTOCOL_SHORT_NAME " Display Control", 0, tree_packet, tree_begin,
                               NULL);
}
