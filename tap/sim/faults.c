// The names of the faults, and the reading of --fault.
#include "sim/faults.h"

#include "core/base/text.h"
#include "core/table/dialect.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MS = 3600 * 1000, SPEC_MAX = 64 };

static const sim_misbehaviour known[SIM_FAULT_COUNT] = {
    [SIM_FAULT_DELAY] = {"delay", "answers MS late", 700},
    [SIM_FAULT_JITTER] = {"jitter", "answers up to MS late, at random", 200},
    [SIM_FAULT_DROP] = {"drop", "obeys, but does not answer", 0},
    [SIM_FAULT_SPLIT] = {"split", "sends the reply a byte at a time, MS apart", 2},
    [SIM_FAULT_CORRUPT] = {"corrupt", "flips one bit in the reply's data or checksum", 0},
    [SIM_FAULT_TRUNCATE] = {"truncate", "leaves off the end of the reply", 0},
    [SIM_FAULT_NOISE] = {"noise", "sends a few stray bytes before the reply", 0},
    [SIM_FAULT_DUPLICATE] = {"duplicate", "sends the reply twice", 0},
    [SIM_FAULT_WRONG_ID] = {"wrong-id", "answers under the next monitor id", 0},
    [SIM_FAULT_ECHO] = {"echo", "sends the command back before the reply", 0},
    [SIM_FAULT_REFUSE] = {"refuse", "cancels a valid command with status 03", 0},
    [SIM_FAULT_IGNORE_SET] = {"ignore-set", "acknowledges a Set and changes nothing", 0},
    [SIM_FAULT_ANSWER_BROADCAST] = {"answer-broadcast", "answers a command to id 0", 0},
    [SIM_FAULT_CLOSE] = {"close", "closes the connection after the reply", 0},
    [SIM_FAULT_CLOSE_IN_STANDBY] = {"close-in-standby",
                                    "once powered off, hangs up and resets new connections for MS",
                                    10000},
    [SIM_FAULT_STANDBY_SILENT] = {"standby-silent",
                                  "starts in standby, where it ignores all but power commands", 0},
    [SIM_FAULT_STANDBY_REFUSE] = {"standby-refuse",
                                  "starts in standby, where it refuses all but power commands", 0},
    [SIM_FAULT_ONE_CLIENT] = {"one-client",
                              "resets a new connection while it has a client, and for MS after",
                              1000},
    [SIM_FAULT_ONE_CLIENT_CLOSE] = {"one-client-close",
                                    "as one-client, but accepts and closes the connection", 1000},
    [SIM_FAULT_ONE_CLIENT_SILENT] = {"one-client-silent",
                                     "as one-client, but accepts the connection and ignores it",
                                     1000},
    [SIM_FAULT_TELNET] = {"telnet", "is behind a serial server in Telnet mode", 0},
    [SIM_FAULT_DRIFT] = {"drift",
                         "changes its clock, hour counter, temperature and signal every MS", 1000},
    [SIM_FAULT_REMOTE] = {"remote", "has its volume changed once, MS after the first command",
                          5000},
};

const sim_misbehaviour *sim_fault_about(sim_fault fault) { return &known[fault]; }

size_t sim_find_misbehaviour(const sim_misbehaviour *all, size_t count, const char *kind,
                             const char *name, port_error *error) {
    char buffer[PORT_MESSAGE_MAX];
    otsc_text names = otsc_text_over(buffer, sizeof buffer);
    for (size_t i = 0; i < count; i++) {
        if (otsc_same_name(name, all[i].name)) {
            return i;
        }
        otsc_text_format(&names, "%s%s", i > 0 ? ", " : "", all[i].name);
    }
    port_fail(error, EINVAL, "there is no %s '%s'; the %ss are %s", kind, name, kind, buffer);
    return count;
}

static bool read_amount(const char *text, const char *unit, unsigned long most, uint32_t *out) {
    char *end = NULL;
    const unsigned long amount = strtoul(text, &end, 10);
    *out = (uint32_t)amount;
    return *text >= '0' && *text <= '9' && amount <= most &&
           (*end == '\0' || strcmp(end, unit) == 0);
}

// Ends the text at the separator, and returns what followed it or NULL.
static const char *cut_at(char *text, char separator) {
    char *found = strchr(text, separator);
    if (found == NULL) {
        return NULL;
    }
    *found = '\0';
    return found + 1;
}

static bool add_fault(sim_faults *faults, char *name, port_error *error) {
    const char *share = cut_at(name, '@');
    const char *time = cut_at(name, '=');
    const size_t fault = sim_find_misbehaviour(known, SIM_FAULT_COUNT, "fault", name, error);
    if (fault == SIM_FAULT_COUNT) {
        return false;
    }
    uint32_t percent = 100;
    uint32_t ms = known[fault].usual_ms;
    if (time != NULL && ms == 0) {
        return port_fail(error, EINVAL,
                         "the fault %s takes no time; for a share of the commands write %s@PERCENT",
                         name, name);
    }
    if (time != NULL && !read_amount(time, "ms", LONGEST_MS, &ms)) {
        return port_fail(error, EINVAL, "the fault %s takes 0 to %d milliseconds, not '%s'", name,
                         LONGEST_MS, time);
    }
    if (share != NULL && !read_amount(share, "%", 100, &percent)) {
        return port_fail(error, EINVAL, "the fault %s takes 0 to 100 percent after @, not '%s'",
                         name, share);
    }
    faults->percent[fault] = (uint8_t)percent;
    faults->ms[fault] = ms;
    return true;
}

bool sim_faults_parse(sim_faults *faults, const char *text, port_error *error) {
    for (;;) {
        const size_t length = strcspn(text, ",");
        if (length >= SPEC_MAX) {
            return port_fail(error, EINVAL, "there is no fault '%s'", text);
        }
        char spec[SPEC_MAX];
        snprintf(spec, sizeof spec, "%.*s", (int)length, text);
        if (!add_fault(faults, spec, error)) {
            return false;
        }
        if (text[length] == '\0') {
            return true;
        }
        text += length + 1;
    }
}
