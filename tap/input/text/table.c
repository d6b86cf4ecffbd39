// Reads CSV by the names of its columns, whatever delimiter and decimal mark a spreadsheet chose.
#include "input/text/table.h"

#include <stdlib.h>

#include "base/memory.h"
#include "input/text/packet_rows.h"
#include "input/text/scan.h"

enum { TITLE_MAX = 64 };

struct held_row {
    held_row *next;
    uint64_t line;
    char text[];
};

static bool has(const table *self, column_role role) { return (self->seen >> role & 1U) != 0; }

static bool is_of_packets(const table *self) {
    return has(self, COLUMN_SOURCE) && has(self, COLUMN_DESTINATION);
}

const char *table_format_name(const table *self) { return is_of_packets(self) ? "csv" : "saleae"; }

// Cuts off the next cell, without its quotes and blanks. `*rest` is NULL after the last.
static char *take_cell(char **rest, char delimiter) {
    char *at = *rest + strspn(*rest, " ");
    char *cell = at;
    char *end = at;
    const bool has_quotes = *at == '"';
    for (bool quoted = false; *at != '\0' && (quoted || *at != delimiter); at++) {
        if (has_quotes && *at == '"' && !(quoted && at[1] == '"')) {
            quoted = !quoted;
        } else {
            *end++ = *at;
            at += has_quotes && *at == '"';
        }
    }
    *rest = *at != '\0' ? at + 1 : NULL;
    while (end > cell && is_blank(end[-1])) {
        end--;
    }
    *end = '\0';
    return cell + count_while(cell, is_blank);
}

// Cuts a unit such as " [ms]" or "_us" off a title. Returns its ticks a second, or 0.
static int64_t take_unit(char *title) {
    static const struct {
        const char *names;
        int64_t ticks_a_second;
    } units[] = {{"s sec seconds ", 1},
                 {"ms ", 1000},
                 {"us \xB5s \xC2\xB5s \xCE\xBCs ", 1000000},
                 {"ns ", 1000000000}};
    size_t end = strlen(title);
    end -= end > 0 && is_one_of(title[end - 1], ")]");
    size_t start = end;
    while (start > 0 && !is_one_of(title[start - 1], " _([/")) {
        start--;
    }
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (is_among(title + start, end - start, units[i].names)) {
            title[start] = '\0';
            return units[i].ticks_a_second;
        }
    }
    return strcmp(title, "start_time") == 0; // Logic 2 counts seconds
}

static column_role role_of(const char *title) {
    static const char *const names[] = {
        [COLUMN_TIME] = "time starttime timestamp clstime timeepoch timerelative timeutc ",
        [COLUMN_VALUE] = "value data hex bytes decodedprotocolresult datadata ",
        [COLUMN_CHANNEL] = "name analyzername channel direction ",
        [COLUMN_PAYLOAD] = "payload tcppayload ",
        [COLUMN_SOURCE] = "source src sourceaddress ipsrc ipv6src defsrc fromip ",
        [COLUMN_DESTINATION] = "destination dst destinationaddress ipdst ipv6dst defdst toip ",
        [COLUMN_SOURCE_PORT] = "sourceport srcport tcpsrcport fromport ",
        [COLUMN_DESTINATION_PORT] = "destinationport destport dstport tcpdstport toport ",
        [COLUMN_INFO] = "info ",
        [COLUMN_METHOD] = "method ",
        [COLUMN_ERROR] = "error parityerror framingerror ",
    };
    char letters[TITLE_MAX + 1] = "";
    size_t length = 0;
    for (; *title != '\0' && length < TITLE_MAX; title++) {
        letters[length] = *title;
        length += is_letter(*title) || is_digit(*title);
    }
    letters[length] = '\0';
    // tshark's titles are the names of fields.
    size_t start = starts_with_word(letters, "wscol") ? strlen("wscol") : 0;
    start = starts_with_word(letters, "frametime") ? strlen("frame") : start;
    for (column_role role = COLUMN_TIME; role <= COLUMN_ERROR; role++) {
        if (is_among(letters + start, length - start, names[role])) {
            return role;
        }
    }
    return COLUMN_OTHER;
}

static bool read_header(table *self, const char *line, char delimiter) {
    char *copy = must_allocate(strlen(line) + 1, 1);
    table found = {.delimiter = delimiter};
    memcpy(copy, line, strlen(line) + 1);
    char *rest = copy;
    for (; rest != NULL; found.columns++) {
        char *title = take_cell(&rest, delimiter);
        const int64_t unit = take_unit(title);
        const column_role role = role_of(title);
        if (found.columns >= TABLE_COLUMNS_MAX || (role != COLUMN_ERROR && has(&found, role))) {
            continue;
        }
        found.roles[found.columns] = role;
        found.ticks_a_second = role == COLUMN_TIME ? unit : found.ticks_a_second;
        found.seen |= 1U << role;
    }
    free(copy);
    const bool has_bytes = has(&found, COLUMN_VALUE) || has(&found, COLUMN_PAYLOAD);
    const bool fits = is_of_packets(&found) ? has_bytes || has(&found, COLUMN_INFO)
                                            : has_bytes && has(&found, COLUMN_TIME);
    found.ticks_a_second += found.ticks_a_second == 0 && is_of_packets(&found);
    if (fits) {
        *self = found;
    }
    return fits;
}

static bool is_header(table *self, const char *line) {
    const size_t length = strlen(line);
    if (is_digit(*line) || *line == '{' || strpbrk(line, ",;\t|") == NULL ||
        !(holds_word(line, line + length, "time") || holds_word(line, line + length, "src") ||
          holds_word(line, line + length, "source"))) {
        return false;
    }
    for (const char *delimiter = ",;\t|"; *delimiter != '\0'; delimiter++) {
        if (strchr(line, *delimiter) != NULL && read_header(self, line, *delimiter)) {
            return true;
        }
    }
    return false;
}

static int64_t known_unit(table *self, transcript *to) {
    if (self->ticks_a_second == 0) {
        self->ticks_a_second = 1;
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "the times are taken as seconds; a title such as \"Time [ms]\" gives "
                       "another unit");
    }
    return self->ticks_a_second;
}

static bool read_time(table *self, transcript *to, const char *cell) {
    written_time time;
    const size_t length = written_time_scan(cell, &time);
    if (length > 0 && cell[length] == '\0' && time.has_time) {
        transcript_set_time(to, &time);
    } else if (*cell == '\0') {
        to->stamp.time_ns = OTSC_NO_TIME;
    } else if (!ticks_parse(cell, known_unit(self, to), &to->stamp.time_ns)) {
        transcript_fault(to, "\"%.*s\" is not a time", quoted_length(strlen(cell)), cell);
        return false;
    }
    return true;
}

// Shown as ASCII, the digit 1 and the byte 1 look alike, so only numbers will do.
static void read_value(notation *values, transcript *to, char *cell, bool has_error) {
    const size_t length = strlen(cell);
    char *beside_ascii = strstr(cell, "(0x");
    if (beside_ascii != NULL) {
        cell = beside_ascii;
    } else if (*cell == '\'' || *cell == '\\' || (length == 1 && !is_digit(*cell))) {
        transcript_fault(to, "the value %.*s is shown as ASCII; export the values as hex",
                         quoted_length(length), cell);
        to->given_up = true;
        return;
    }
    notation_field(values, to, has_error ? OTSC_CHUNK_BAD_BYTES : OTSC_CHUNK_BYTES, cell);
    if (values->list.count == 0) { // a spreadsheet's "#N/A" would pass for a comment
        transcript_fault(to, "\"%.*s\" is not a byte", quoted_length(strlen(cell)), cell);
    }
}

static bool is_empty(const char *cells) { return cells[strspn(cells, ",;|\t \"")] == '\0'; }

static const char *or_empty(const char *cell) { return cell != NULL ? cell : ""; }

static void read_packet(table *self, notation *values, transcript *to, char *const *cells) {
    const char *payload = or_empty(cells[COLUMN_PAYLOAD]);
    const packet_row row = {
        .hosts = {or_empty(cells[COLUMN_SOURCE]), or_empty(cells[COLUMN_DESTINATION])},
        .ports = {or_empty(cells[COLUMN_SOURCE_PORT]), or_empty(cells[COLUMN_DESTINATION_PORT])},
        .payload = *payload != '\0' ? payload : or_empty(cells[COLUMN_VALUE]),
        .info = or_empty(cells[COLUMN_INFO]),
        .error = or_empty(cells[COLUMN_ERROR]),
    };
    if (read_time(self, to, or_empty(cells[COLUMN_TIME])) && !packet_row_take(&row, values, to) &&
        !self->told_of_others) {
        self->told_of_others = true;
        context_report(to->in, INPUT_NOTICE, to->stamp.packet,
                       "the row is skipped, as are later ones like it: no frame has passed "
                       "between %.60s and %.60s",
                       row.hosts[0], row.hosts[1]);
    }
}

static void read_row(table *self, notation *values, transcript *to, char *rest) {
    char *cells[COLUMN_ERROR + 1] = {NULL};
    bool has_error = false;
    for (size_t i = 0; i < self->columns && rest != NULL; i++) {
        char *cell = take_cell(&rest, self->delimiter);
        const column_role role = i < TABLE_COLUMNS_MAX ? self->roles[i] : COLUMN_OTHER;
        cells[role] = cell;
        has_error |= role == COLUMN_ERROR && *cell != '\0' &&
                     !is_among(cell, strlen(cell), "0 false no none - n/a ");
    }
    const char *channel = cells[COLUMN_CHANNEL];
    if (is_of_packets(self) && (rest == NULL || is_empty(rest))) {
        read_packet(self, values, to, cells);
        return;
    }
    cells[COLUMN_VALUE] = cells[has(self, COLUMN_VALUE) ? COLUMN_VALUE : COLUMN_PAYLOAD];
    if (cells[COLUMN_TIME] == NULL || cells[COLUMN_VALUE] == NULL) {
        transcript_fault(to, "the row has fewer cells than the header");
    } else if (rest != NULL && (has_error || !is_empty(rest))) {
        transcript_fault(
            to, "the row has more cells than the header; a cell with a '%c' in it needs quotes",
            self->delimiter);
    } else if (*cells[COLUMN_VALUE] == '\0') {
        context_report(to->in, INPUT_NOTICE, to->stamp.packet, "the row has no value");
    } else if (read_time(self, to, cells[COLUMN_TIME]) &&
               (channel == NULL || *channel == '\0' ||
                transcript_set_lane(to, channel, strlen(channel)))) {
        read_value(values, to, cells[COLUMN_VALUE], has_error);
    }
}

static bool is_row(const table *self, const char *line) {
    return self->delimiter != '\0' && strchr(line, self->delimiter) != NULL &&
           strncmp(line, "# ", 2) != 0; // "#N/A" is no comment, but a cell
}

bool table_owns(const table *self, const char *line) {
    table other;
    return is_row(self, line) || is_header(&other, line);
}

static void hold_row(table *self, transcript *to, const char *line) {
    const size_t size = sizeof(held_row) + strlen(line) + 1;
    if ((self->held_size += size) > TABLE_HELD_MAX) {
        transcript_fault(to, "the traffic log is longer than the limit of 16 MB");
        to->given_up = true;
        return;
    }
    held_row *row = must_allocate(1, size);
    row->next = self->held;
    row->line = to->stamp.packet;
    memcpy(row->text, line, strlen(line) + 1);
    self->held = row;
}

// Of a row that starts with its time; else 0.
static int64_t time_of_row(const held_row *row, transcript *to) {
    written_time time;
    log_clock clock = {.order_told = true};
    return written_time_scan(row->text, &time) > 0 ? log_clock_time(&clock, &time, to->in, 0) : 0;
}

// Puts the oldest row first. Returns whether that is the file's last.
static bool order_rows(table *self, transcript *to) {
    const held_row *top = self->held;
    while (top->next != NULL) {
        top = top->next;
    }
    const bool is_turned = time_of_row(top, to) < time_of_row(self->held, to);
    held_row *turned = NULL;
    while (is_turned && self->held != NULL) {
        held_row *row = self->held;
        self->held = row->next;
        row->next = turned;
        turned = row;
    }
    self->held = is_turned ? turned : self->held;
    return !is_turned;
}

void table_finish(table *self, notation *values, transcript *to) {
    const bool runs_backwards = to != NULL && self->held != NULL && order_rows(self, to);
    while (self->held != NULL) {
        held_row *row = self->held;
        self->held = row->next;
        if (to != NULL) {
            // The core tells what came later by the line, so lines that run backwards are left out.
            to->stamp.packet = runs_backwards ? 0 : row->line;
            read_row(self, values, to, row->text);
        }
        free(row);
    }
}

bool table_line(table *self, notation *values, transcript *to, char *line) {
    table next;
    if (is_header(&next, line)) {
        const uint64_t number = to->stamp.packet;
        table_finish(self, values, to);
        to->stamp.packet = number;
        *self = next;
        transcript_trust(to);
        if (!has(self, COLUMN_VALUE) && !has(self, COLUMN_PAYLOAD)) {
            transcript_fault(to, "this list of packets has no column with their bytes; save the "
                                 "capture itself as pcapng, or add a column for tcp.payload");
            to->given_up = true;
        }
        return true;
    }
    if (!is_row(self, line)) {
        return false;
    }
    if (is_of_packets(self) && has(self, COLUMN_METHOD)) {
        hold_row(self, to, line);
    } else if (!is_empty(line)) {
        read_row(self, values, to, line);
    }
    return true;
}
