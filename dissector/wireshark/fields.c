// Registers the fields, subtrees and expert items that every dialect shares.
#include "fields.h"

int hf_otsc[HF_COUNT];
int ett_otsc[ETT_COUNT];
expert_field ei_otsc[OTSC_FINDING_COUNT];

static const value_string headers[] = {
    {OTSC_COMMAND_HEADER, "Command"}, {OTSC_REPLY_HEADER, "Reply"}, {0, NULL}};
static const value_string monitors[] = {{OTSC_BROADCAST, "Broadcast"}, {0, NULL}};

#define FIELD(id, label, name, type, display, strings, blurb)                                      \
    {                                                                                              \
        &hf_otsc[id], { label, "otsc." name, type, display, strings, 0, blurb, HFILL }             \
    }
#define HEX(id, label, name, blurb) FIELD(id, label, name, FT_UINT8, BASE_HEX, NULL, blurb)
#define TEXT(id, label, name, blurb) FIELD(id, label, name, FT_STRING, BASE_NONE, NULL, blurb)
#define BYTES(id, label, name, blurb) FIELD(id, label, name, FT_BYTES, BASE_NONE, NULL, blurb)
#define PACKET(id, label, name, role, blurb)                                                       \
    FIELD(id, label, name, FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_##role), blurb)

static hf_register_info fields[HF_COUNT] = {
    TEXT(HF_SUMMARY, "Summary", "summary", "One line with the decoded values"),
    TEXT(HF_TYPE, "Type", "type", "frame (good or damaged), junk or event"),
    TEXT(HF_EVENT, "Event", "event", "What happened to the link, such as gap or reset"),
    TEXT(HF_DIRECTION, "Direction", "direction",
         "command (from the controller) or reply (from the display)"),
    TEXT(HF_OP, "Operation", "op", "get, set, report or status"),
    TEXT(HF_NAME, "Setting", "name", "The setting, such as power, under one name in all dialects"),
    TEXT(HF_DISPLAY, "Display", "display", "The address or serial line of the display"),
    TEXT(HF_DIALECT, "Dialect", "dialect", "The dialect, once one is known"),
    TEXT(HF_READING, "Reading", "reading", "Each meaning of a frame that has several"),
    BYTES(HF_BYTES, "Bytes", "bytes", "The frame or junk as it was on the wire"),
    FIELD(OTSC_PART_HEADER, "Header", "header", FT_UINT8, BASE_HEX, VALS(headers),
          "The first byte of a frame"),
    FIELD(OTSC_PART_MONITOR, "Monitor ID", "monitor", FT_UINT8, BASE_DEC | BASE_SPECIAL_VALS,
          VALS(monitors), "The display that the frame is to or from"),
    FIELD(OTSC_PART_SIZE, "Size", "size", FT_UINT8, BASE_DEC | BASE_UNIT_STRING, &units_byte_bytes,
          "The first byte of a SICP frame; it counts the whole frame"),
    FIELD(OTSC_PART_GROUP, "Group", "group", FT_UINT8, BASE_DEC, NULL,
          "Of a SICP frame; in a command, 0 addresses by monitor ID"),
    HEX(OTSC_PART_CATEGORY, "Category", "category", "A fixed byte"),
    HEX(OTSC_PART_PAGE, "Page", "page", "A fixed byte"),
    HEX(OTSC_PART_FUNCTION, "Function", "function", "A fixed byte that only commands have"),
    FIELD(OTSC_PART_LENGTH, "Length", "length", FT_UINT8, BASE_DEC | BASE_UNIT_STRING,
          &units_byte_bytes, "Counts from the control byte through the checksum"),
    HEX(OTSC_PART_CONTROL, "Control", "control", "A fixed byte"),
    HEX(OTSC_PART_CODE, "Code", "code", "The command code; its meaning depends on the dialect"),
    HEX(HF_ITEM, "Item", "item", "The data byte that selects among commands with one code"),
    BYTES(OTSC_PART_DATA, "Data", "data", "Data that no one reading takes apart"),
    BYTES(HF_RESERVED, "Reserved", "reserved", "Data that the manual reserves"),
    TEXT(HF_VALUE, "Value", "value", "A value whose setting only the missing request could tell"),
    HEX(HF_CHECKSUM, "Checksum", "checksum", "The XOR of the bytes before it"),
    FIELD(HF_CHECKSUM_STATUS, "Checksum status", "checksum.status", FT_UINT8, BASE_NONE,
          VALS(proto_checksum_vals), "Good, Bad, Unverified (in disguise) or Not present"),
    PACKET(HF_REQUEST_IN, "Request in", "request_in", REQUEST, "The command that this answers"),
    PACKET(HF_RESPONSE_IN, "Response in", "response_in", RESPONSE, "The reply to this command"),
    PACKET(HF_REFERS_TO, "Follows the command in", "refers_to", NONE,
           "The command that a retry, an overlap, an echo or a reset follows"),
    FIELD(HF_TIME, "Response time", "time", FT_RELATIVE_TIME, BASE_NONE, NULL,
          "From the command to this reply"),
    TEXT(HF_FINDING, "Finding", "finding", "The id of a finding, such as no-reply"),
    TEXT(HF_FINDING_TEXT, "Explanation", "finding.text", "A finding's cause and fix"),
    TEXT(HF_ADVICE, "Advice", "finding.advice", "Each sentence of that text after the first"),
    TEXT(HF_SEVERITY, "Severity", "severity", "Of a finding: note, warning or error"),
    BYTES(HF_MEND, "Should have been", "mend", "The frame that should have been sent"),
    PACKET(HF_EARLIER_PACKET, "Learnt here of packet", "earlier.packet", NONE,
           "In one-pass tshark: a packet that was printed before its finding was known"),
    TEXT(HF_EARLIER_FINDING, "Finding", "earlier.finding", "The id of that finding"),
    PACKET(HF_SEGMENT, "Has bytes from packet", "segment", NONE,
           "Each packet that holds a part of a reassembled frame"),
    BYTES(HF_FRAGMENT, "Fragment", "fragment", "Bytes of a frame that goes on in a later packet"),
    PACKET(HF_REASSEMBLED_IN, "Reassembled in", "reassembled_in", NONE, "That later packet"),
};

char *fields_filter_name(const char *prefix, const char *name) {
    wmem_strbuf_t *result = wmem_strbuf_new(wmem_epan_scope(), prefix);
    char separator = '.';
    for (const char *c = name; *c != '\0'; c++) {
        if (g_ascii_isalnum(*c)) {
            if (separator != '\0') {
                wmem_strbuf_append_c(result, separator);
            }
            wmem_strbuf_append_c(result, g_ascii_tolower(*c));
            separator = '\0';
        } else if (separator == '\0') {
            separator = '_';
        }
    }
    return wmem_strbuf_finalize(result);
}

static void register_expert_items(void) {
    static const int groups[] = {
        [OTSC_AREA_CHECKSUM] = PI_CHECKSUM, [OTSC_AREA_FRAMING] = PI_MALFORMED,
        [OTSC_AREA_CONTENT] = PI_PROTOCOL,  [OTSC_AREA_STATUS] = PI_RESPONSE_CODE,
        [OTSC_AREA_SEQUENCE] = PI_SEQUENCE, [OTSC_AREA_LINK] = PI_SEQUENCE, // as TCP's own resets
    };
    static const int severities[] = {
        [OTSC_NOTE] = PI_NOTE, [OTSC_WARNING] = PI_WARN, [OTSC_ERROR] = PI_ERROR};
    static ei_register_info items[OTSC_FINDING_COUNT];
    for (otsc_finding finding = 0; finding < OTSC_FINDING_COUNT; finding++) {
        const otsc_finding_info *about = otsc_finding_about(finding);
        ei_otsc[finding] = (expert_field)EI_INIT;
        items[finding] =
            (ei_register_info){&ei_otsc[finding],
                               {fields_filter_name("otsc.expert", about->id), groups[about->area],
                                severities[about->severity], about->title, EXPFILL}};
    }
    expert_register_field_array(expert_register_protocol(proto_otsc), items, OTSC_FINDING_COUNT);
}

void fields_register(void) {
    for (size_t i = 0; i < HF_COUNT; i++) {
        hf_otsc[i] = -1;
    }
    proto_register_field_array(proto_otsc, fields, HF_COUNT);

    int *subtrees[ETT_COUNT];
    for (size_t i = 0; i < ETT_COUNT; i++) {
        ett_otsc[i] = -1;
        subtrees[i] = &ett_otsc[i];
    }
    proto_register_subtree_array(subtrees, ETT_COUNT);
    register_expert_items();
}
