// PD-xxQ video-wall displays.
#include "dialects/dialects.h"
#include "dialects/shared.h"

// clang-format off
static const otsc_choice sources[] = {
    VALUE(0x0D, "HDMI 1", .family = "hdmi"), VALUE(0x06, "HDMI 2", .family = "hdmi"),
    VALUE(0x0F, "HDMI 3", .family = "hdmi"), VALUE(0x0A, "DisplayPort 1", .family = "displayport"),
    VALUE(0x0E, "DVI-D", .family = "dvi"), VALUE(0x05, "VGA", .family = "vga"),
    VALUE(0x16, "USB", .family = "usb"), VALUE(0x0B, "SDM"), END_OF_LIST};

static const otsc_choice color_temperatures[] = {
    VALUE(0x00, "User 1", .family = "user"), VALUE(0x12, "User 2", .family = "user"),
    VALUE(0x01, "Native"), VALUE(0x03, "10000K"), VALUE(0x04, "9300K"), VALUE(0x05, "7500K"),
    VALUE(0x06, "6500K"), VALUE(0x09, "5000K"), VALUE(0x0A, "4000K"), VALUE(0x0D, "3000K"),
    END_OF_LIST};

static const otsc_choice formats[] = {
    VALUE(0x00, "4:3", .family = "normal"), VALUE(0x01, "Custom"),
    VALUE(0x02, "1:1", .family = "real"), VALUE(0x03, "Full"), VALUE(0x04, "21:9"),
    VALUE(0x06, "16:9"), END_OF_LIST};

static const otsc_choice keep[] = {VALUE(0x00, "Keep", .role = OTSC_CHOICE_NO_VALUE), END_OF_LIST};
static const otsc_choice any[] = {VALUE(0x00, "Any", .role = OTSC_CHOICE_NO_VALUE), END_OF_LIST};
static const otsc_choice off_on_keep[] = {
    VALUE(0x00, "Off"), VALUE(0x01, "On"), VALUE(0x02, "Keep", .role = OTSC_CHOICE_NO_VALUE),
    END_OF_LIST};

#define WALL(compensations, no_position, no_size) \
    .phrase = "{enabled}, frame compensation {frame_compensation}, position {position}, " \
              "columns {columns}, rows {rows}", DATA(4, \
    LIST(0, "enabled", "enabled", otsc_disabled_enabled), \
    LIST(1, "frame_compensation", "frame compensation", compensations), \
    NUMBER(2, "position", "position", 1, 150, .choices = (no_position), .usual = 1), \
    FIELD(COLUMNS, 3, "columns", "columns", .radix = 15, .min = 1, .max = 15, .choices = (no_size), .usual = 1), \
    FIELD(ROWS, 3, "rows", "rows", .radix = 15, .min = 1, .max = 10, .choices = (no_size), .usual = 1))
static const otsc_layout wall_set = {.rule = {OTSC_RULE_WALL, {2, 3, 4}}, WALL(off_on_keep, keep, keep)};
static const otsc_layout wall_report = {WALL(otsc_off_on, NULL, any)};

static const otsc_layout source_set = {SOURCE_DATA(sources, 0x00)};
static const otsc_layout source_report = {SOURCE_DATA(sources, 0x01)};
static const otsc_layout color_temperature = {
    DATA(1, LIST(0, "preset", "preset", color_temperatures, .usual = 0x01))};
static const otsc_layout color = {DATA(6, GAINS(255, 128), FIXED(3, 0), FIXED(4, 0), FIXED(5, 0))};
static const otsc_layout picture_format = {
    DATA(1, LIST(0, "format", "format", formats, .mask = 0x0F, .usual = 0x03), UNUSED_BITS(0, 0xF0))};
static const otsc_layout serial_number = {DATA(14, CHARACTERS), .max_size = 16, .size_step = 2};
static const otsc_layout temperature = {DATA(2, CELSIUS(0, "sensor_1", "sensor 1"), FIXED(1, 0))};
static const otsc_layout schedule_set = {SCHEDULE_SET(sources)};
static const otsc_layout schedule_report = {SCHEDULE_REPORT(sources)};

static const otsc_layout any_data = {DATA(1, NUMBER(0, "value", "value", 0, 255)), .max_size = OTSC_DATA_MAX};

static const otsc_command commands[] = {
    GET_ITEM(0xA2, 0x01, "platform", &otsc_label, .sample = "PD-xxQ"),
    GET_ITEM(0xA1, 0x00, "model", &otsc_label, TOPIC(MODEL), .sample = "PD-65Q"),
    GET(0x19, "power", &otsc_power, TOPIC(POWER)),
    RISKY_SET(POWER, 0x18, "power", &otsc_power, TOPIC(POWER), SWEEPING),
    GET(0x1D, "remote-lock", &otsc_remote_lock),
    RISKY_SET(LOCK, 0x1C, "remote-lock", &otsc_remote_lock),
    GET(0x1B, "keypad-lock", &otsc_keypad_lock),
    RISKY_SET(LOCK, 0x1A, "keypad-lock", &otsc_keypad_lock),
    GET(0xA4, "cold-start", &otsc_cold_start),
    SET(0xA3, "cold-start", &otsc_cold_start),
    GET(0xAD, "input-source", &source_report, TOPIC(INPUT)),
    SET(0xAC, "input-source", &source_set, TOPIC(INPUT), SWEEPING),
    GET(0x33, "video", &otsc_video),
    SET(0x32, "video", &otsc_video),
    GET(0x35, "color-temperature", &color_temperature),
    SET(0x34, "color-temperature", &color_temperature, SWEEPING),
    GET(0x37, "color-parameters", &color),
    GET(0x3B, "picture-format", &picture_format),
    SET(0x3A, "picture-format", &picture_format),
    GET(0x45, "volume", &otsc_two_volumes, TOPIC(VOLUME)),
    SET(0x44, "volume", &otsc_two_volumes, TOPIC(VOLUME)),
    SET(0xB8, "volume-limits", &otsc_volume_limits, SWEEPING, .limits = "volume"),
    GET(0x43, "audio", &otsc_audio),
    SET(0x42, "audio", &otsc_audio),
    GET_ITEM(0x0F, 0x02, "operating-hours", &otsc_hours, .drifts = true),
    ACTION_ITEM(0x70, 0x40, "auto-adjust", "vga"),
    GET(0x15, "serial-number", &serial_number, TOPIC(SERIAL), .sample = "PDQ65AB123456789"),
    GET(0x2F, "temperature", &temperature, .drifts = true),
    GET_WITH(0x5B, "schedule", &otsc_schedule_page, &schedule_report),
    SET(0x5A, "schedule", &schedule_set),
    GET(0xC0, "language", &otsc_language),
    SET(0xC1, "language", &otsc_language),
    GET(0xB1, "pixel-shift", &otsc_pixel_shift), // "Anti-Burn-In" in this manual
    SET(0xB2, "pixel-shift", &otsc_pixel_shift),
    GET(0x23, "wall", &wall_report),
    SET(0x22, "wall", &wall_set),
    GET(0xAF, "auto-signal", &any_data, .undocumented = true), // only in the manual's summary
    SET(0xAE, "auto-signal", &any_data, .undocumented = true),
};
// clang-format on

const otsc_dialect otsc_pd = {
    .name = "pd",
    .displays = "PD-xxQ video-wall displays",
    ROWS(commands),
    .model_prefixes = (const char *const[]){"PD-", NULL},
    .status_tells_limits = true,
    .bad_value_status = OTSC_STATUS_PARSE_ERROR,
    .unknown_code_status = OTSC_STATUS_CANCELLED,
    .cable = OTSC_CABLE_STRAIGHT, // it sends on pin 2
    .bauds = {OTSC_BAUD_USUAL},
};
