// Reads CSV by the names of its columns, whatever delimiter and decimal mark a spreadsheet chose.
#include "input/text/table.h"

#include "input/text/scan.h"

enum { HEADER_MAX = 512 };

// Cuts off the next cell, without its quotes and blanks. `*rest` is NULL after the last.
static char *take_cell(char **rest, char delimiter) {
    char *at = *rest + strspn(*rest, " ");
    char *cell = at;
    char *end = at;
    for (bool quoted = false; *at != '\0' && (quoted || *at != delimiter); at++) {
        if (*at == '"' && !(quoted && at[1] == '"')) {
            quoted = !quoted;
        } else {
            *end++ = *at;
            at += *at == '"';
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
        [COLUMN_TIME] = "time starttime timestamp ",
        [COLUMN_VALUE] = "value data hex bytes decodedprotocolresult ",
        [COLUMN_CHANNEL] = "name analyzername channel direction ",
        [COLUMN_ERROR] = "error parityerror framingerror ",
    };
    char letters[HEADER_MAX];
    size_t length = 0;
    for (; *title != '\0'; title++) {
        letters[length] = *title;
        length += is_letter(*title) || is_digit(*title);
    }
    for (column_role role = COLUMN_TIME; role <= COLUMN_ERROR; role++) {
        if (is_among(letters, length, names[role])) {
            return role;
        }
    }
    return COLUMN_OTHER;
}

static bool read_header(table *self, const char *line, char delimiter) {
    char copy[HEADER_MAX];
    table found = {.delimiter = delimiter};
    unsigned seen = 0;
    memcpy(copy, line, strlen(line) + 1);
    char *rest = copy;
    for (; rest != NULL; found.columns++) {
        char *title = take_cell(&rest, delimiter);
        const int64_t unit = take_unit(title);
        const column_role role = role_of(title);
        if (found.columns >= TABLE_COLUMNS_MAX ||
            (role != COLUMN_ERROR && (seen >> role & 1U) != 0)) {
            continue;
        }
        found.roles[found.columns] = role;
        found.ticks_a_second = role == COLUMN_TIME ? unit : found.ticks_a_second;
        seen |= 1U << role;
    }
    const unsigned needed = 1U << COLUMN_TIME | 1U << COLUMN_VALUE;
    if ((seen & needed) == needed) {
        *self = found;
    }
    return (seen & needed) == needed;
}

static bool is_header(table *self, const char *line) {
    const size_t length = length_up_to(line, HEADER_MAX);
    if (length == HEADER_MAX || !holds_word(line, line + length, "time")) {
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

bool table_line(table *self, notation *values, transcript *to, char *line) {
    if (is_header(self, line)) {
        transcript_trust(to);
        return true;
    }
    if (self->delimiter == '\0' || strchr(line, self->delimiter) == NULL ||
        strncmp(line, "# ", 2) == 0) { // "#N/A" is no comment, but a cell
        return false;
    }
    if (!is_empty(line)) {
        read_row(self, values, to, line);
    }
    return true;
}
