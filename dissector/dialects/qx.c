// The QX-55.
#include "dialects/dialects.h"
#include "dialects/shared.h"

// clang-format off
#define SOURCES \
    VALUE(0x22, "HDMI", .family = "hdmi"), VALUE(0x23, "DisplayPort", .family = "displayport"), \
    VALUE(0x21, "DVI", .family = "dvi"), VALUE(0x20, "VGA", .family = "vga")
static const otsc_choice sources[] = {SOURCES, END_OF_LIST};
static const otsc_choice current_sources[] = {
    SOURCES, VALUE(0xFF, "No signal", .role = OTSC_CHOICE_NO_VALUE), END_OF_LIST};
static const otsc_choice source_types[] = {VALUE(0xFD, "Input"), VALUE(0xFE, "Smartcard"), END_OF_LIST};
#define SOURCE_TYPE LIST(0, "type", "source type", source_types, .usual = 0xFD, OPTIONAL)

static const otsc_choice locks[] = {VALUE(0, "Locked"), VALUE(1, "Unlocked"), END_OF_LIST};

static const otsc_choice formats[] = {
    VALUE(0x00, "4:3", .family = "normal"), VALUE(0x02, "1:1", .family = "real"),
    VALUE(0x03, "Full"), // "WIDE" in the list, "Full Display" in the examples
    VALUE(0x05, "Auto"), VALUE(0x20, "5:4"), END_OF_LIST};

static const otsc_choice color_temperatures[] = {
    VALUE(0x20, "Warm"), VALUE(0x21, "Cool"), VALUE(0x22, "Neutral"), VALUE(0x23, "User"), END_OF_LIST};

static const otsc_choice pip_modes[] = {
    VALUE(0x00, "Off"), VALUE(0x01, "PIP"), VALUE(0x02, "PBP 2"), VALUE(0x03, "PBP 3"),
    VALUE(0x04, "PBP 4"), END_OF_LIST};
static const otsc_choice pip_positions[] = {
    VALUE(0x00, "Bottom left"), VALUE(0x01, "Top left"), VALUE(0x02, "Top right"),
    VALUE(0x03, "Bottom right"), END_OF_LIST};
static const otsc_choice pip_sizes[] = {
    VALUE(0x01, "Small"), VALUE(0x02, "Medium"), VALUE(0x03, "Large"), VALUE(0x04, "Huge"), END_OF_LIST};

static const otsc_choice signals[] = {VALUE(0x01, "Lost"), VALUE(0x02, "Stable"), END_OF_LIST};

static const otsc_choice picture_modes[] = {
    VALUE(0x20, "Standard"), VALUE(0x21, "Text"), VALUE(0x22, "CCTV"),
    VALUE(0x23, "Signage graphics"), VALUE(0x24, "Eco"), VALUE(0x25, "Signage video"), END_OF_LIST};

#define STRENGTHS VALUE(0x00, "Off"), VALUE(0x01, "Weak"), VALUE(0x02, "Medium"), VALUE(0x03, "Strong")
static const otsc_choice overdrives[] = {STRENGTHS, END_OF_LIST};
static const otsc_choice low_blues[] = {STRENGTHS, VALUE(0x04, "Strongest"), END_OF_LIST};
static const otsc_choice dp_versions[] = {VALUE(0x00, "1.1"), VALUE(0x01, "1.2"), END_OF_LIST};
static const otsc_choice gammas[] = {
    VALUE(0x03, "1.8"), VALUE(0x04, "2.0"), VALUE(0x00, "2.2"), VALUE(0x01, "2.4"),
    VALUE(0x02, "2.6"), END_OF_LIST};
static const otsc_choice noise_reductions[] = {
    VALUE(0x00, "Off"), VALUE(0x01, "Low"), VALUE(0x02, "Medium"), VALUE(0x03, "High"), END_OF_LIST};
static const otsc_choice burn_in_intervals[] = {
    VALUE(0x01, "4 h", .family = "4"), VALUE(0x02, "5 h", .family = "5"),
    VALUE(0x03, "6 h", .family = "6"), VALUE(0x04, "8 h", .family = "8"), END_OF_LIST};

// 3.3.2 calls 03 "all unlocked" and bit 2 "invalid"; 3.3.3 both names that bit and calls it unused.
static const otsc_choice not_reported[] = {
    VALUE(0, "Not reported", .role = OTSC_CHOICE_NO_VALUE),
    VALUE(1, "Not reported", .role = OTSC_CHOICE_NO_VALUE), END_OF_LIST};
#define LOCK(power_keys) .phrase = "remote {state}, keypad {keypad}", DATA(1, \
    LIST(0, "state", "remote", locks, .mask = 0x01, .usual = 1), \
    LIST(0, "keypad", "keypad", locks, .mask = 0x02, .usual = 1, OPTIONAL, .alone = "keypad-lock"), \
    LIST(0, "power_key", "power key", power_keys, .mask = 0x04, OPTIONAL), \
    UNUSED_BITS(0, 0xF8))
static const otsc_layout lock_set = {LOCK(locks)};
static const otsc_layout lock_report = {LOCK(not_reported)};
static const otsc_layout source_set = {
    DATA(4, LIST(0, "source", "source", sources, .usual = 0x22), UNUSED(1), UNUSED(2), UNUSED(3))};
static const otsc_layout source_report = {
    DATA(2, LIST(1, "source", "source", current_sources, .usual = 0x22), SOURCE_TYPE)};
static const otsc_layout picture_format = {DATA(1, LIST(0, "format", "format", formats, .usual = 0x03))};
static const otsc_layout color_temperature = {
    DATA(1, LIST(0, "preset", "preset", color_temperatures, .usual = 0x22))};
static const otsc_layout color = {DATA(3, GAINS(100, 100))};
static const otsc_layout pip = {.phrase = "{mode}, {position}, {size}", DATA(4,
    LIST(0, "mode", "mode", pip_modes),
    LIST(1, "position", "position", pip_positions, OPTIONAL),
    LIST(2, "size", "size", pip_sizes, .usual = 0x01, OPTIONAL),
    UNUSED(3))};
static const otsc_layout pip_source = {DATA(4,
    LIST(1, "window_2", "window 2", sources, .usual = 0x21),
    LIST(2, "window_3", "window 3", sources, .usual = 0x22),
    LIST(3, "window_4", "window 4", sources, .usual = 0x23),
    SOURCE_TYPE)};
static const otsc_layout signal = {DATA(2, LIST(1, "state", "state", signals, .usual = 0x02), FIXED(0, 0))};
static const otsc_layout temperature = {DATA(3,
    CELSIUS(0, "sensor_1", "sensor 1"), CELSIUS(1, "sensor_2", "sensor 2"), CELSIUS(2, "sensor_3", "sensor 3"))};
static const otsc_layout sharpness = {
    DATA(1, NUMBER(0, "level", "level", 0, 100, .step = 10, .unit = "%", .usual = 50))};
static const otsc_layout picture_mode = {DATA(1, LIST(0, "mode", "mode", picture_modes, .usual = 0x20))};
static const otsc_layout low_blue = {DATA(1, LIST(0, "strength", "strength", low_blues))};
static const otsc_layout overdrive = {DATA(1, LIST(0, "strength", "strength", overdrives))};
static const otsc_layout dp_version = {DATA(1, LIST(0, "version", "version", dp_versions, .usual = 0x01))};
static const otsc_layout gamma_curve = {DATA(1, LIST(0, "gamma", "gamma", gammas))};
static const otsc_layout noise_reduction = {DATA(1, LIST(0, "strength", "strength", noise_reductions))};
static const otsc_layout anti_burn_in = {.phrase = "{state}, every {interval}", DATA(2,
    LIST(0, "state", "state", otsc_off_on),
    LIST(1, "interval", "interval", burn_in_intervals, .usual = 0x01, OPTIONAL))};

#define DATE_FIELDS \
    NUMBER(0, "year", "year", 17, 99, .bias = 2000, .digits = 4, .usual = 24), \
    NUMBER(1, "month", "month", 1, 12, .digits = 2, .usual = 1), \
    NUMBER(2, "day", "day", 1, 31, .digits = 2, .usual = 1), \
    NUMBER(3, "hour", "hour", 0, 23, .digits = 2), \
    NUMBER(4, "minute", "minute", 0, 59, .digits = 2), \
    NUMBER(5, "second", "second", 0, 59, .digits = 2)
#define DATE .phrase = "{year}-{month}-{day} {hour}:{minute}:{second}", .rule = {OTSC_RULE_DATE, {0, 1, 2}}
static const otsc_layout date_set = {DATE, DATA(6, DATE_FIELDS)};
// 11.21.2 lists 13 data bytes, and its example has the Length of 12.
static const otsc_layout date_report = {DATE, .max_size = 13, DATA(12, DATE_FIELDS,
    UNUSED(6), UNUSED(7), UNUSED(8), UNUSED(9), UNUSED(10), UNUSED(11), UNUSED(12))};

static const otsc_command commands[] = {
    GET_ITEM(0xA2, 0x00, "firmware", &otsc_label, TOPIC(FIRMWARE), .sample = "V1.00"),
    GET_ITEM(0xA2, 0x01, "model", &otsc_label, TOPIC(MODEL), .sample = "QX-55"),
    GET(0x19, "power", &otsc_power, TOPIC(POWER)),
    RISKY_SET(POWER, 0x18, "power", &otsc_power, TOPIC(POWER), SWEEPING),
    GET(0x1D, "remote-lock", &lock_report), // "User Input Control" in this manual
    RISKY_SET(LOCK, 0x1C, "remote-lock", &lock_set),
    GET(0xA4, "cold-start", &otsc_cold_start),
    SET(0xA3, "cold-start", &otsc_cold_start),
    GET(0xAD, "input-source", &source_report, TOPIC(INPUT)),
    SET(0xAC, "input-source", &source_set, TOPIC(INPUT), SWEEPING),
    GET(0xAF, "auto-signal", &otsc_switch),
    SET(0xAE, "auto-signal", &otsc_switch),
    GET(0x35, "color-temperature", &color_temperature),
    SET(0x34, "color-temperature", &color_temperature, SWEEPING),
    GET(0x37, "color-parameters", &color, .drifts = true), // 5.3: those of the current preset
    SET(0x36, "color-parameters", &color),
    GET(0x3B, "picture-format", &picture_format),
    SET(0x3A, "picture-format", &picture_format, .note = "The display ignores a format that it cannot show."),
    GET(0x3D, "pip", &pip),
    SET(0x3C, "pip", &pip),
    GET(0x85, "pip-source", &pip_source, .note = "It works while PIP is on."),
    SET(0x84, "pip-source", &pip_source),
    GET(0x45, "volume", &otsc_level, TOPIC(VOLUME)),
    SET(0x44, "volume", &otsc_level, TOPIC(VOLUME)),
    GET_ITEM(0x0F, 0x01, "signal", &signal, .drifts = true),
    GET_ITEM(0x0F, 0x02, "operating-hours", &otsc_hours, .drifts = true),
    ACTION_ITEM(0x70, 0x40, "auto-adjust", "vga"),
    GET(0x2F, "temperature", &temperature, .drifts = true),
    RISKY_SET(RESET, 0xFE, "factory-reset", &otsc_no_data, SWEEPING),
    GET(0xC1, "brightness", &otsc_level),
    SET(0xC0, "brightness", &otsc_level),
    GET(0xC3, "contrast", &otsc_level),
    SET(0xC2, "contrast", &otsc_level),
    GET(0xC5, "black-level", &otsc_level),
    SET(0xC4, "black-level", &otsc_level),
    GET(0xC7, "sharpness", &sharpness),
    SET(0xC6, "sharpness", &sharpness),
    GET(0xC9, "hue", &otsc_level),
    SET(0xC8, "hue", &otsc_level),
    GET(0xCB, "saturation", &otsc_level),
    SET(0xCA, "saturation", &otsc_level),
    GET(0xD1, "picture-mode", &picture_mode),
    SET(0xD0, "picture-mode", &picture_mode, SWEEPING),
    GET(0xD3, "dcr", &otsc_switch),
    SET(0xD2, "dcr", &otsc_switch),
    GET(0xD5, "auto-brightness", &otsc_switch),
    SET(0xD4, "auto-brightness", &otsc_switch, SWEEPING),
    GET(0xD7, "low-blue", &low_blue),
    SET(0xD6, "low-blue", &low_blue),
    GET(0xD9, "overdrive", &overdrive),
    SET(0xD8, "overdrive", &overdrive),
    GET(0xDB, "dp-version", &dp_version),
    SET(0xDA, "dp-version", &dp_version),
    GET(0xDD, "gamma", &gamma_curve),
    SET(0xDC, "gamma", &gamma_curve),
    GET(0xDF, "noise-reduction", &noise_reduction),
    SET(0xDE, "noise-reduction", &noise_reduction),
    ACTION_ITEM(0xEC, 0x40, "auto-color", "vga"),
    ACTION_ITEM(0xEC, 0x41, "pip-swap", NULL),
    GET(0xE1, "mute", &otsc_switch, TOPIC(MUTE)),
    SET(0xE0, "mute", &otsc_switch, TOPIC(MUTE)),
    GET(0xE3, "power-saving", &otsc_switch),
    SET(0xE2, "power-saving", &otsc_switch),
    GET(0xE5, "anti-burn-in", &anti_burn_in),
    SET(0xE4, "anti-burn-in", &anti_burn_in),
    GET(0xE7, "date-time", &date_report, .drifts = true),
    SET(0xE6, "date-time", &date_set, .drifts = true),
    GET(0xEB, "dlc", &otsc_switch),
    SET(0xEA, "dlc", &otsc_switch),
};
// clang-format on

const otsc_dialect otsc_qx = {
    .name = "qx",
    .displays = "QX-55",
    ROWS(commands),
    .model_prefixes = (const char *const[]){"QX-", NULL},
    .status_has_set_code = true,
    .bad_value_status = OTSC_STATUS_PARSE_ERROR,
    .unknown_code_status = OTSC_STATUS_CANCELLED,
    .bauds = {OTSC_BAUD_USUAL},
};
