// The table of findings.
#include "core/base/finding.h"

#include <assert.h>
#include <stddef.h>

#define ROW(name, id, severity, area, title)                                                       \
    [OTSC_FINDING_##name] = {id, title, OTSC_##severity, OTSC_AREA_##area}

static const otsc_finding_info findings[OTSC_FINDING_COUNT] = {
    ROW(CHECKSUM, "checksum", ERROR, CHECKSUM, "Wrong checksum"),
    ROW(LENGTH, "length", ERROR, FRAMING, "Wrong Length"),
    ROW(TRUNCATED, "truncated", ERROR, FRAMING, "The frame stops short"),
    ROW(HEADER_MISSING, "header-missing", ERROR, FRAMING, "The frame lacks its header"),
    ROW(HEX_AS_TEXT, "hex-as-text", ERROR, FRAMING, "Hex digits were sent in place of bytes"),
    ROW(MANGLED, "mangled", ERROR, FRAMING, "The frame went through a text layer"),
    ROW(SICP, "sicp", WARNING, FRAMING, "Philips SICP and the A6 protocol are mixed up"),
    ROW(OTHER_PROTOCOL, "other-protocol", WARNING, FRAMING, "A message of another protocol"),
    ROW(TELNET, "telnet", WARNING, LINK, "The serial server is in Telnet mode"),
    ROW(JUNK, "junk", WARNING, FRAMING, "Bytes that are not a frame"),
    ROW(LINE_ENDING, "line-ending", NOTE, FRAMING, "A line ending after a frame"),
    ROW(FIXED_FIELD, "fixed-field", WARNING, CONTENT, "A fixed byte has another value"),
    ROW(LINE_ERROR, "line-error", ERROR, LINK, "Errors on the serial line"),
    ROW(WRONG_BAUD, "wrong-baud", ERROR, LINK, "The baud rate looks wrong"),
    ROW(GAP, "gap", NOTE, LINK, "The capture lost bytes"),
    ROW(UNKNOWN_COMMAND, "unknown-command", WARNING, CONTENT, "Unknown command code"),
    ROW(PAYLOAD_SIZE, "payload-size", WARNING, CONTENT, "Wrong number of data bytes"),
    ROW(VALUE_RANGE, "value-range", WARNING, CONTENT, "A value is not allowed"),
    ROW(DIALECT_MISMATCH, "dialect-mismatch", ERROR, CONTENT, "The command is in another dialect"),
    ROW(REFUSED, "refused", WARNING, STATUS, "The display refused a command"),
    ROW(NO_REPLY, "no-reply", WARNING, SEQUENCE, "The display did not answer"),
    ROW(LATE_REPLY, "late-reply", WARNING, SEQUENCE, "The display answered late"),
    ROW(RETRY, "retry", NOTE, SEQUENCE, "An unanswered command was sent again"),
    ROW(OVERLAP, "overlap", WARNING, SEQUENCE, "The controller did not wait for the reply"),
    ROW(UNSOLICITED, "unsolicited", WARNING, SEQUENCE, "A reply to nothing"),
    ROW(WRONG_MONITOR, "wrong-monitor", WARNING, SEQUENCE, "Another monitor id answered"),
    ROW(BROADCAST_ANSWERED, "broadcast-answered", WARNING, SEQUENCE, "A broadcast was answered"),
    ROW(BROADCAST_GET, "broadcast-get", WARNING, SEQUENCE, "A Get was sent to monitor id 0"),
    ROW(ECHO, "echo", WARNING, SEQUENCE, "A frame came back"),
    ROW(NOT_APPLIED, "not-applied", WARNING, STATUS, "An acknowledged Set did not take effect"),
    ROW(CONNECTION_REFUSED, "connection-refused", WARNING, LINK, "The connection was refused"),
    ROW(CONNECTION_RESET, "connection-reset", WARNING, LINK, "The connection was reset"),
    ROW(SICP_NOTE, "sicp", NOTE, FRAMING, "A frame of Philips SICP"),
};

const otsc_finding_info *otsc_finding_about(otsc_finding finding) {
    assert(finding < OTSC_FINDING_COUNT);
    return &findings[finding];
}

otsc_severity otsc_worst_severity(otsc_finding_set set) {
    otsc_severity worst = OTSC_NO_SEVERITY;
    for (size_t i = 0; i < OTSC_FINDING_COUNT && set >> i != 0; i++) {
        if (otsc_has_finding(set, (otsc_finding)i) && findings[i].severity > worst) {
            worst = findings[i].severity;
        }
    }
    return worst;
}

const char *otsc_severity_name(otsc_severity severity) {
    static const char *const names[] = {
        [OTSC_NOTE] = "note", [OTSC_WARNING] = "warning", [OTSC_ERROR] = "error"};
    return names[severity];
}
