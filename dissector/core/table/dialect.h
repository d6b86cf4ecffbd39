// What a dialect table is made of. core/dialect_file makes one from a text file.
#ifndef OTSC_CORE_TABLE_DIALECT_H
#define OTSC_CORE_TABLE_DIALECT_H

#include "core/frame/frame.h"

typedef enum {
    OTSC_CHOICE_PLAIN,
    OTSC_CHOICE_RESERVED,       // the manual lists it, but it is not a valid value
    OTSC_CHOICE_NO_VALUE,       // "keep as it is" or "no signal": it says nothing of the setting
    OTSC_CHOICE_NEEDS_TAG,      // see OTSC_RULE_TAG
    OTSC_CHOICE_NOT_APPLICABLE, // the manual names it, and marks it so: expect a refusal
    OTSC_CHOICE_NO_EFFECT,      // a Set with it does not change the setting now
} otsc_choice_role;

enum { OTSC_CHOICE_ROLE_COUNT = OTSC_CHOICE_NO_EFFECT + 1 };

// One named value. A list of them ends with a NULL label.
typedef struct {
    const char *label;  // "HDMI 2"; typed as hdmi-2
    const char *family; // what it is in every dialect ("hdmi"); NULL where the label says it
    uint16_t value;
    otsc_choice_role role;
} otsc_choice;

typedef enum {
    OTSC_FIELD_NUMBER,  // min to max; `choices` names the special values beside them
    OTSC_FIELD_CHOICE,  // one of `choices`
    OTSC_FIELD_FLAGS,   // any of `choices`, each a bit
    OTSC_FIELD_TEXT,    // the rest of the data, written in its `notation`
    OTSC_FIELD_COLUMNS, // of a wall whose byte is (rows - 1) * radix + columns; a number otherwise
    OTSC_FIELD_ROWS,
    OTSC_FIELD_FIXED,  // reserved, and must be `usual`
    OTSC_FIELD_UNUSED, // reserved, and may be anything
} otsc_field_kind;

typedef enum {
    OTSC_AS_TEXT,
    OTSC_AS_DATA,    // in hex
    OTSC_AS_ADDRESS, // 192.0.2.7 if it has four bytes, else 00:00:5E:00:53:01
    OTSC_AS_DOTLESS, // its last 12 characters: 192000002007 is 192.0.2.7
    OTSC_AS_SECRET,  // characters that are not shown
} otsc_notation;

enum { OTSC_NOTATION_COUNT = OTSC_AS_SECRET + 1 };

typedef enum {
    OTSC_REQUIRED,
    OTSC_USUAL_IF_OMITTED,    // and left out of a summary while it has that value
    OTSC_PREVIOUS_IF_OMITTED, // see otsc_value_like
} otsc_omission;

typedef struct {
    const char *key;   // for scripts: "switch_on". A Set and its report share their keys.
    const char *label; // for people: "switch-on"
    const char *unit;  // or NULL
    const char *alone; // the command that holds just this value in other dialects; NULL means `key`
    const otsc_choice *choices;
    otsc_field_kind kind;
    otsc_omission omission;
    otsc_notation notation;
    uint8_t offset; // in the data
    uint8_t width;  // in bytes; 0 means 1
    uint8_t mask;   // the bits of a one-byte field; 0 means all
    uint8_t step;   // 0 means 1
    uint8_t scale;  // a number is shown as value * scale + bias; 0 means 1
    uint8_t digits; // shown with leading zeros up to this width
    uint8_t radix;
    uint8_t negatives; // so many values below 0 are valid too, in two's complement
    bool is_wall_size; // (rows - 1) * N + columns, where N is 5 or 15 by the model
    bool takes_above;  // any value above `max` means the last of `choices`
    bool disputed;     // sources disagree on its names, so the number is shown too
    bool low_first;    // of its two bytes
    int16_t bias;
    uint16_t min;
    uint16_t max;
    uint16_t usual; // a valid value to start from; of power and locks, the harmless one
} otsc_field;

typedef enum {
    OTSC_RULE_END,
    OTSC_RULE_ORDER, // fields[0] <= fields[1] <= fields[2]
    OTSC_RULE_DATE,  // fields are year, month, day: that day exists
    OTSC_RULE_TAG, // if fields[0] is an OTSC_CHOICE_NEEDS_TAG value, fields[1] is not 0; else it is
                   // idle
    OTSC_RULE_WALL, // fields are position, columns, rows: the position lies within, unless one is 0
    OTSC_RULE_OPTION, // as OTSC_RULE_TAG, but fields[1] may be 0
} otsc_rule_kind;

enum { OTSC_RULE_KIND_COUNT = OTSC_RULE_OPTION + 1, OTSC_RULE_FIELDS = 3 };

// A rule between the fields of a layout, which it names by index.
typedef struct {
    otsc_rule_kind kind;
    uint8_t fields[OTSC_RULE_FIELDS];
} otsc_rule;

enum { OTSC_FIELDS_MAX = 48, OTSC_ROWS_MAX = 512 };

// The data of one command or report. Its first field is a reserved one only if all are.
typedef struct {
    const otsc_field *fields;
    const char *phrase; // "{hour}:{minute}", where a list of fields would read badly; or NULL
    otsc_rule rule;
    uint8_t field_count;
    uint8_t size;      // the least, with the item byte if there is one
    uint8_t max_size;  // 0 means `size`
    uint8_t size_step; // 0 means 1
} otsc_layout;

typedef enum { OTSC_NO_OP, OTSC_GET, OTSC_SET, OTSC_REPORT, OTSC_STATUS } otsc_op;

// What sending a command can do to a display in service.
typedef enum {
    OTSC_RISK_NONE,       // a Get, unless otsc_least_risk says more
    OTSC_RISK_SETTING,    // changes one setting; a Get of the same name, if any, reads it back
    OTSC_RISK_ACTION,     // does something that no Get reads back
    OTSC_RISK_POWER,      // can turn the display off
    OTSC_RISK_LOCK,       // can lock people out
    OTSC_RISK_REMOTE_KEY, // does whatever that key does
    OTSC_RISK_LINK,       // can cut the controller off
    OTSC_RISK_RESET,      // wipes every setting
} otsc_risk;

// The settings that make up a display's state at a glance.
typedef enum {
    OTSC_NO_TOPIC,
    OTSC_TOPIC_POWER,
    OTSC_TOPIC_INPUT,
    OTSC_TOPIC_VOLUME,
    OTSC_TOPIC_MUTE,
    OTSC_TOPIC_MODEL,
    OTSC_TOPIC_FIRMWARE,
    OTSC_TOPIC_SERIAL,
    OTSC_TOPIC_COUNT,
} otsc_topic;

struct otsc_dialect;
struct otsc_named_values;

// One table row. Rows that share a code differ in `item`, their first data byte, or in size.
typedef struct otsc_command {
    const char *name;           // "input-source"; the same for a Get and its Set, in every dialect
    const otsc_layout *request; // never NULL
    const otsc_layout *report;  // of a Get; a field of `request` (a page) selects among several
    const char *sample;         // of a text report: what such a display might say
    const char *needs_input;    // the family of the only input on which it works ("vga"); or NULL
    const char *limits;         // the setting that its first two fields bound ("volume"); or NULL
    const char *note;           // a sentence on why it may be refused or have no effect; or NULL
    const char *source;         // where its facts come from, or NULL
    const struct otsc_command *partner;    // the Get that reads a Set back, or that Set; or NULL
    const struct otsc_dialect *defined_in; // this dialect, or one that it extends
    unsigned line;                         // in that dialect's file
    otsc_op op;                            // OTSC_GET or OTSC_SET
    otsc_risk risk;
    otsc_topic topic;
    otsc_framing framing; // of the dialect whose row it is
    uint8_t code;
    uint8_t item;
    bool has_item;
    bool sweeping;     // a Set that may change other settings too
    bool drifts;       // a setting that changes by itself, such as the clock
    bool undocumented; // the manual lists the code, and not its data
    bool doubtful;     // nothing shows that the displays accept it, so it is no sign of the dialect
} otsc_command;

// What connects a PC's serial port to the display.
typedef enum { OTSC_CABLE_UNKNOWN, OTSC_CABLE_STRAIGHT, OTSC_CABLE_CROSSED } otsc_cable;

typedef struct otsc_dialect {
    const char *name;                       // "qx"
    const char *displays;                   // "QX-55"
    const char *source;                     // where its facts come from, or NULL
    const char *confirmed;                  // how far, or NULL
    const char *path;                       // of a user's file; NULL if it is built in
    const char *text;                       // of its file
    const struct otsc_dialect *parent;      // which it extends, or NULL
    const struct otsc_named_values *values; // for the files that extend it
    otsc_framing framing;
    bool is_draft; // not confirmed, so used only when named
    const otsc_command *commands;
    size_t command_count; // rows that share a code stand together
    const char *const
        *model_prefixes;          // how its model names begin, or after '*' a part; ends with NULL
    bool status_has_set_code;     // a status may carry the Set's code in place of 00
    bool status_tells_limits;     // a number out of range gets status 01 or 02
    bool status_is_optional;      // nothing shows that a Set is answered
    otsc_status bad_value_status; // for any other wrong value
    otsc_status unknown_code_status;
    otsc_cable cable;
    uint32_t bauds[2];        // the rates that its manuals give; 0 for none
    const char *standby_note; // sentences on reaching it over the LAN in standby; or NULL
} otsc_dialect;

// The one data byte of a status reply.
extern const otsc_layout otsc_status_layout;
extern const otsc_layout otsc_sicp_status_layout;

static inline const otsc_layout *otsc_status_layout_of(const otsc_frame *status) {
    return otsc_is_sicp(status) ? &otsc_sicp_status_layout : &otsc_status_layout;
}

// Whether the frame is of the dialect's protocol. SICP is one protocol in both of its forms.
static inline bool otsc_dialect_carries(const otsc_dialect *dialect, const otsc_frame *frame) {
    return (dialect->framing != OTSC_FRAMING_A6) == otsc_is_sicp(frame);
}

// NULL if there is none. Letter case, '-', '_' and spaces in the name do not matter.
const otsc_command *otsc_dialect_find(const otsc_dialect *dialect, otsc_op op, const char *name);
const otsc_field *otsc_layout_find(const otsc_layout *layout, const char *key);
// Its field of the kind OTSC_FIELD_TEXT, or NULL.
const otsc_field *otsc_layout_text(const otsc_layout *layout);
bool otsc_layout_allows_size(const otsc_layout *layout, size_t size);

// Compares two names as people type them: "HDMI 2", "hdmi-2" and "hdmi2" are one name.
bool otsc_same_name(const char *a, const char *b);

const char *otsc_op_name(otsc_op op); // "get", "set", "report", "status", or NULL
const char *otsc_risk_name(otsc_risk risk);
const char *otsc_topic_name(otsc_topic topic); // "power", "input", ...
// These are the words of dialect files. The plain role and the lack of a rule have NULL.
const char *otsc_choice_role_name(otsc_choice_role role);
const char *otsc_rule_name(otsc_rule_kind kind);
const char *otsc_notation_name(otsc_notation notation);

static inline size_t otsc_rule_field_count(otsc_rule_kind kind) {
    return kind == OTSC_RULE_TAG || kind == OTSC_RULE_OPTION ? 2 : OTSC_RULE_FIELDS;
}

#endif
