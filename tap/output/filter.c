// Which records the user wants to see.
#include "output/filter.h"

#include "base/string_tools.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>

enum { IPV6_GROUPS = 8 };

void filter_add_monitor(record_filter *filter, uint8_t monitor) {
    filter->by_monitor = true;
    filter->monitors[monitor] = true;
}

const otsc_command *first_row_named(const otsc_catalog *catalog, const char *word) {
    for (size_t i = 0; i < catalog->count; i++) {
        const otsc_command *get = otsc_dialect_find(catalog->dialects[i], OTSC_GET, word);
        const otsc_command *row =
            get != NULL ? get : otsc_dialect_find(catalog->dialects[i], OTSC_SET, word);
        if (row != NULL) {
            return row;
        }
    }
    return NULL;
}

bool filter_add_command(record_filter *filter, const otsc_catalog *catalog, const char *word) {
    filter->by_command = true;
    const otsc_command *row = first_row_named(catalog, word);
    if (row != NULL && filter->name_count < FILTER_NAMES_MAX) {
        filter->names[filter->name_count++] = row->name;
        return true;
    }
    const char *digits = starts_any_case(word, "0x") ? word + 2 : word;
    if (strlen(digits) != 2) {
        return false;
    }
    const int high = otsc_hex_digit((unsigned char)digits[0]);
    const int low = otsc_hex_digit((unsigned char)digits[1]);
    if (high < 0 || low < 0) {
        return false;
    }
    filter->codes[high * 16 + low] = true;
    return true;
}

static bool names_any(const record_filter *filter, const otsc_readings *readings) {
    for (size_t i = 0; i < readings->count; i++) {
        const otsc_command *command = readings->items[i].command;
        for (size_t k = 0; command != NULL && k < filter->name_count; k++) {
            if (strcmp(command->name, filter->names[k]) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool follows_request(const otsc_record *record) {
    return (record->is_answer || record->type == OTSC_RECORD_EVENT) && record->request.n != 0 &&
           record->request.frame.kind != OTSC_NO_DIRECTION;
}

static bool is_of_monitor(const record_filter *filter, const otsc_record *record) {
    return (record->piece.has_monitor && filter->monitors[record->piece.frame.monitor]) ||
           (follows_request(record) && filter->monitors[record->request.frame.monitor]);
}

static bool is_of_command(const record_filter *filter, const otsc_record *record) {
    otsc_readings readings;
    if (follows_request(record)) {
        otsc_request_readings(record, &readings);
        return filter->codes[record->request.frame.code] || names_any(filter, &readings);
    }
    otsc_record_readings(record, &readings);
    return (record->piece.has_code && filter->codes[record->piece.frame.code]) ||
           names_any(filter, &readings);
}

// "192.0.2.7", "192.0.2.7:4001", "2001:db8::7" or "[2001:db8::7]:4001"
typedef struct {
    const char *host;
    size_t size;
    const char *port; // or NULL
} host_and_port;

static host_and_port split_address(const char *text) {
    const char *bracket = text[0] == '[' ? strchr(text, ']') : NULL;
    if (bracket != NULL) {
        return (host_and_port){text + 1, (size_t)(bracket - text - 1),
                               bracket[1] == ':' ? bracket + 2 : NULL};
    }
    const char *colon = strchr(text, ':');
    if (colon != NULL && strchr(colon + 1, ':') == NULL) {
        return (host_and_port){text, (size_t)(colon - text), colon + 1};
    }
    return (host_and_port){text, strlen(text), NULL};
}

// There are many ways to write one. False if the host is no IPv6 address.
static bool read_ipv6(host_and_port address, uint16_t groups[IPV6_GROUPS]) {
    size_t count = 0;
    size_t gap = SIZE_MAX;
    memset(groups, 0, IPV6_GROUPS * sizeof *groups);
    for (size_t i = 0; i < address.size && count < IPV6_GROUPS; i++) {
        const int digit = otsc_hex_digit((unsigned char)address.host[i]);
        if (digit >= 0 && groups[count] <= UINT16_MAX / 16) {
            groups[count] = (uint16_t)(groups[count] * 16 + digit);
        } else if (address.host[i] != ':') {
            return false;
        } else if (i > 0 && address.host[i - 1] == ':') {
            gap = count;
        } else {
            count++;
        }
    }
    if (count >= IPV6_GROUPS || gap == SIZE_MAX) {
        return count == IPV6_GROUPS - 1;
    }
    const size_t missing = IPV6_GROUPS - 1 - count;
    memmove(groups + gap + missing, groups + gap, (count + 1 - gap) * sizeof *groups);
    memset(groups + gap, 0, missing * sizeof *groups);
    return true;
}

// A host with no port stands for all its ports. An address leaves out the usual port.
static bool is_address(const char *wanted, const char *name) {
    const host_and_port ours = split_address(wanted);
    const host_and_port theirs = split_address(name);
    const bool same_port =
        ours.port == NULL || (theirs.port != NULL ? strcmp(ours.port, theirs.port) == 0
                                                  : strtol(ours.port, NULL, 10) == OTSC_TCP_PORT);
    uint16_t groups[2][IPV6_GROUPS];
    return same_port &&
           ((ours.size == theirs.size && same_start_any_case(ours.host, theirs.host, ours.size)) ||
            (read_ipv6(ours, groups[0]) && read_ipv6(theirs, groups[1]) &&
             memcmp(groups[0], groups[1], sizeof groups[0]) == 0));
}

static bool is_of_address(const record_filter *filter, const char *name) {
    for (size_t i = 0; i < filter->address_count; i++) {
        if (is_address(filter->addresses[i], name)) {
            return true;
        }
    }
    return filter->address_count == 0;
}

bool filter_selects_times(const record_filter *filter, int64_t start_ns, int64_t end_ns) {
    return !filter->by_time ||
           (end_ns != OTSC_NO_TIME && end_ns >= filter->since_ns && start_ns <= filter->until_ns);
}

bool filter_selects(const record_filter *filter, const otsc_record *record) {
    return filter_selects_at(filter, record, session_link_info(record->link)->address);
}

bool filter_selects_at(const record_filter *filter, const otsc_record *record,
                       const char *address) {
    const int64_t time_ns = record->piece.stamp.time_ns;
    return (filter->findings == 0 || (record->findings & filter->findings) != 0) &&
           filter_selects_times(filter, time_ns, time_ns) &&
           (!filter->by_monitor || is_of_monitor(filter, record)) &&
           is_of_address(filter, address) && (!filter->by_command || is_of_command(filter, record));
}

bool filter_selects_display(const record_filter *filter, const otsc_display *display) {
    return (!filter->by_monitor || display->monitor == OTSC_BROADCAST ||
            filter->monitors[display->monitor]) &&
           is_of_address(filter, display->address->name);
}

void filter_options_text(otsc_text *text, const record_filter *filter) {
    const struct {
        bool is_set;
        const char *name;
    } options[] = {
        {filter->address_count > 0, "--address"},
        {filter->by_monitor, "--monitor"},
        {filter->by_command, "--command"},
        {filter->findings != 0, "--finding"},
        {filter->by_time && filter->since_ns != OTSC_NO_TIME, "--since"},
        {filter->by_time && filter->until_ns != OTSC_NEVER, "--until"},
    };
    const char *separator = "";
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        if (options[i].is_set) {
            otsc_text_format(text, "%s%s", separator, options[i].name);
            separator = " or ";
        }
    }
}
