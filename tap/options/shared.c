// The options that mean the same in every subcommand of every program.
#include "options/shared.h"

#include <ctype.h>
#include <stdlib.h>

#include "options/parse.h"
#include "output/destination.h"
#include "output/iso_time.h"

enum { ROTATE_MIN = 4096, DAY_MS = 24 * 3600 * 1000 };
enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };

static const char *severity_at(size_t index) {
    return OTSC_NOTE + index <= OTSC_ERROR ? otsc_severity_name((otsc_severity)(OTSC_NOTE + index))
                                           : NULL;
}

static const char *finding_at(size_t index) {
    return index < OTSC_FINDING_ID_COUNT ? otsc_finding_about((otsc_finding)index)->id : NULL;
}

// The names of all the dialects' commands, each once.
static const char *command_name_at(size_t index) {
    const otsc_catalog *catalog = shared_catalog();
    for (size_t d = 0; d < catalog->count; d++) {
        for (size_t i = 0; i < catalog->dialects[d]->command_count; i++) {
            const otsc_command *row = &catalog->dialects[d]->commands[i];
            if (first_row_named(catalog, row->name) == row && index-- == 0) {
                return row->name;
            }
        }
    }
    return NULL;
}

const option OPTION_FORMAT = {
    .name = "format",
    .value = "FORMAT",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([FORMAT_TEXT] = "text", [FORMAT_JSON] = "json", [FORMAT_CSV] = "csv"),
    .help = "How to print; text by default.",
};
const option OPTION_BAUD = {
    .name = "baud",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 50,
    .max = 4000000,
    .help = "The speed of a serial port; 9600 by default. Some displays use 115200.",
};
const option OPTION_MONITOR = {
    .name = "monitor",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .max = UINT8_MAX,
    .repeats = true,
    .help = "Only the display with this monitor id; 0 is the broadcast.",
};
const option OPTION_PORT = {
    .name = "port",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = UINT16_MAX,
    .repeats = true,
    .help = "Show every byte on this TCP port. Without it, connections on any port are recognised "
            "by their frames.",
};
const option OPTION_TIMEOUT = {
    .name = "timeout",
    .value = "MS",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = DAY_MS,
    .help = "How many milliseconds a display may take to answer; 500 by default.",
};
const option OPTION_WRITE = {
    .name = "write",
    .letter = 'w',
    .value = "FILE",
    .kind = OPTION_IS_FILE,
    .help = "Record all the traffic to a pcapng file, for otscope read and Wireshark. With -, it "
            "goes to standard output in place of the text.",
};
const option OPTION_ROTATE = {
    .name = "rotate",
    .value = "SIZE",
    .kind = OPTION_IS_TEXT,
    .help = "With -w, record to numbered files of at most this size, such as 500k, 50M or 1G.",
};
const option OPTION_KEEP = {
    .name = "keep",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = 1000000,
    .help = "With --rotate, delete all but the newest N files of this run.",
};
const option OPTION_SUMMARY = {.name = "summary", .help = "Print the summary alone."};
const option OPTION_FAIL_ON = {
    .name = "fail-on",
    .value = "LEVEL",
    .kind = OPTION_IS_CHOICE,
    .choice_at = severity_at,
    .help = "Exit with status 1 if there is a finding of this severity or worse.",
};
const option OPTION_COMMAND = {
    .name = "command",
    .value = "NAME",
    .kind = OPTION_IS_TEXT,
    .choice_at = command_name_at,
    .repeats = true,
    .help = "Only this command and its answers: a name such as input-source, or a code in hex "
            "such as AC.",
};
const option OPTION_ADDRESS = {
    .name = "address",
    .value = "HOST",
    .kind = OPTION_IS_TEXT,
    .repeats = true,
    .help = "Only the displays at this IP address, with or without a port, or on this serial line.",
};
const option OPTION_FINDING = {
    .name = "finding",
    .value = "ID",
    .kind = OPTION_IS_TEXT,
    .choice_at = finding_at,
    .repeats = true,
    .help = "Only records with this finding, such as no-reply.",
};
const option OPTION_SINCE = {
    .name = "since",
    .value = "TIME",
    .kind = OPTION_IS_TEXT,
    .help = "Only records from this time on, such as 2026-03-01T10:00:00Z. Without a zone it is "
            "local time.",
};
const option OPTION_UNTIL = {
    .name = "until",
    .value = "TIME",
    .kind = OPTION_IS_TEXT,
    .help = "Only records up to this time, written as for --since.",
};
const option OPTION_PROBLEMS = {.name = "problems", .help = "Print only records with a finding."};
const option OPTION_COLOR = {
    .name = "color",
    .value = "WHEN",
    .kind = OPTION_IS_CHOICE,
    .choices = CHOICES([COLOR_AUTO] = "auto", [COLOR_ALWAYS] = "always", [COLOR_NEVER] = "never"),
    .help = "Colour the text; auto means on a terminal, unless NO_COLOR is set.",
};
const option OPTION_HEX = {
    .name = "hex",
    .letter = 'x',
    .help = "Show the bytes of every frame in text, not only of those with a finding.",
};

int64_t chosen_timeout_ns(const arguments *given) {
    return (int64_t)option_number(given, &OPTION_TIMEOUT, OTSC_TIMEOUT_MS) * OTSC_NS_PER_MS;
}

bool chosen_color(const arguments *given) {
    const uint64_t when = option_number(given, &OPTION_COLOR, COLOR_AUTO);
    const char *refused = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return when == COLOR_ALWAYS ||
           (when == COLOR_AUTO && is_terminal(FD_STDOUT) && (refused == NULL || *refused == '\0') &&
            (terminal == NULL || strcmp(terminal, "dumb") != 0));
}

// "4096", "500k", "50MB". 0 if it is no size.
static uint64_t parse_size(const char *text) {
    static const char UNITS[] = "kmg";
    char *end = NULL;
    uint64_t size = isdigit((unsigned char)text[0]) ? strtoull(text, &end, 10) : 0;
    if (size == 0 || size > UINT64_MAX >> 30) {
        return 0;
    }
    const char *unit = *end != '\0' ? strchr(UNITS, tolower((unsigned char)*end)) : NULL;
    if (unit != NULL) {
        size <<= 10 * (unit - UNITS + 1);
        end++;
    }
    end += *end == 'B';
    return *end == '\0' ? size : 0;
}

bool chosen_recording(const arguments *given, recorder_settings *settings) {
    const char *size = option_text(given, &OPTION_ROTATE, NULL);
    *settings = (recorder_settings){.path = option_text(given, &OPTION_WRITE, NULL),
                                    .rotate_bytes = size != NULL ? parse_size(size) : 0,
                                    .keep = (uint32_t)option_number(given, &OPTION_KEEP, 0),
                                    .inputs = given->operands,
                                    .input_count = given->operand_count};
    if (size != NULL && settings->rotate_bytes < ROTATE_MIN) {
        usage_error(given, "--rotate takes a size of 4k or more, such as 50M, not '%s'", size);
    } else if (size != NULL && settings->path == NULL) {
        usage_error(given, "--rotate needs -w FILE");
    } else if (settings->keep != 0 && size == NULL) {
        usage_error(given, "--keep needs --rotate SIZE");
    } else if (settings->path != NULL && is_standard_stream(settings->path) &&
               is_terminal(FD_STDOUT)) {
        usage_error(given, "a recording is not for a terminal; give -w a file name, or use a pipe");
    } else {
        return true;
    }
    return false;
}

static void refuse_command(const arguments *given, const char *word) {
    writer similar = writer_to(WRITER_TO_MEMORY);
    const char *name = NULL;
    for (size_t i = 0; (name = command_name_at(i)) != NULL; i++) {
        if (looks_like(word, name)) {
            write_format(&similar, "%s%s", similar.length > 0 ? " or " : "; did you mean ", name);
        }
    }
    write_string(&similar, similar.length > 0 ? "?" : "; 'otscope commands' lists them");
    usage_error(given, "no command has the name or code '%s'%s", word, writer_string(&similar));
    writer_free(&similar);
}

static bool chosen_findings(const arguments *given, record_filter *filter) {
    const option_value *value = NULL;
    for (size_t i = 0; (value = option_at(given, &OPTION_FINDING, i)) != NULL; i++) {
        size_t found = 0;
        while (finding_at(found) != NULL && !otsc_same_name(finding_at(found), value->text)) {
            found++;
        }
        if (finding_at(found) == NULL) {
            writer ids = writer_to(WRITER_TO_MEMORY);
            for (size_t k = 0; k < found; k++) {
                write_format(&ids, "%s%s", k > 0 ? ", " : "", finding_at(k));
            }
            usage_error(given, "no finding has the id '%s'; the ids are %s", value->text,
                        writer_string(&ids));
            writer_free(&ids);
            return false;
        }
        for (otsc_finding each = 0; each < OTSC_FINDING_COUNT; each++) {
            filter->findings |= otsc_finding_of_id(each) == found ? otsc_finding_bit(each) : 0;
        }
    }
    return true;
}

static bool chosen_time(const arguments *given, const option *which, int64_t *time_ns) {
    const char *text = option_text(given, which, NULL);
    if (text != NULL && !parse_iso_time(text, time_ns)) {
        usage_error(given, "--%s takes a date and time such as 2026-03-01T10:00:00Z, not '%s'",
                    which->name, text);
        return false;
    }
    return true;
}

static bool chosen_times(const arguments *given, record_filter *filter) {
    filter->by_time = option_given(given, &OPTION_SINCE) || option_given(given, &OPTION_UNTIL);
    filter->since_ns = OTSC_NO_TIME;
    filter->until_ns = OTSC_NEVER;
    if (!chosen_time(given, &OPTION_SINCE, &filter->since_ns) ||
        !chosen_time(given, &OPTION_UNTIL, &filter->until_ns)) {
        return false;
    }
    if (filter->until_ns < filter->since_ns) {
        usage_error(given, "--until is before --since");
    }
    return filter->until_ns >= filter->since_ns;
}

static bool chosen_filter(const arguments *given, record_filter *filter) {
    const option_value *value = NULL;
    filter->problems_only = option_given(given, &OPTION_PROBLEMS);
    for (size_t i = 0; (value = option_at(given, &OPTION_MONITOR, i)) != NULL; i++) {
        filter_add_monitor(filter, (uint8_t)value->number);
    }
    if (option_count(given, &OPTION_COMMAND) > FILTER_NAMES_MAX ||
        option_count(given, &OPTION_ADDRESS) > FILTER_NAMES_MAX) {
        usage_error(given, "--command and --address may each be given at most %d times",
                    FILTER_NAMES_MAX);
        return false;
    }
    for (size_t i = 0; (value = option_at(given, &OPTION_ADDRESS, i)) != NULL; i++) {
        filter->addresses[filter->address_count++] = value->text;
    }
    for (size_t i = 0; (value = option_at(given, &OPTION_COMMAND, i)) != NULL; i++) {
        if (!filter_add_command(filter, shared_catalog(), value->text)) {
            refuse_command(given, value->text);
            return false;
        }
    }
    return chosen_findings(given, filter) && chosen_times(given, filter);
}

bool chosen_presentation(const arguments *given, presenter_settings *settings) {
    const bool gated = option_given(given, &OPTION_FAIL_ON);
    *settings = (presenter_settings){
        .catalog = shared_catalog(),
        .dialect = chosen_dialect(given),
        .timeout_ns = chosen_timeout_ns(given),
        .format = (output_format)option_number(given, &OPTION_FORMAT, FORMAT_TEXT),
        .show = option_given(given, &OPTION_SUMMARY) ? SHOW_SUMMARY : SHOW_ALL,
        .color = chosen_color(given),
        .detail = option_given(given, &OPTION_HEX) ? DETAIL_BYTES : DETAIL_USUAL,
        .fail_on = gated ? (otsc_severity)(OTSC_NOTE + option_number(given, &OPTION_FAIL_ON, 0))
                         : OTSC_NO_SEVERITY,
    };
    return chosen_filter(given, &settings->filter) && chosen_recording(given, &settings->recording);
}
