// iiyama ProLite signage displays, after the manuals v3.2 and LHxx54.
#include "dialects/dialects.h"
#include "dialects/shared.h"

// clang-format off
// Within a family the first is the one that its plain name means.
#define SOURCES \
    VALUE(0x0D, "HDMI 1", .family = "hdmi"), VALUE(0x06, "HDMI 2", .family = "hdmi"), \
    VALUE(0x0F, "HDMI 3", .family = "hdmi"), \
    VALUE(0x0A, "DisplayPort 1", .family = "displayport"), \
    VALUE(0x07, "DisplayPort 2", .family = "displayport"), \
    VALUE(0x0E, "DVI-D", .family = "dvi"), VALUE(0x09, "Card DVI-D", .family = "dvi"), \
    VALUE(0x05, "VGA", .family = "vga"), \
    VALUE(0x0C, "USB 1", .family = "usb"), VALUE(0x08, "USB 2", .family = "usb"), \
    VALUE(0x01, "Video"), VALUE(0x02, "S-Video"), VALUE(0x03, "Component"), NOT_APPLICABLE(0x04, "CVI 2"), \
    VALUE(0x0B, "Card OPS", .family = "ops"), \
    VALUE(0x10, "Browser", .role = OTSC_CHOICE_NEEDS_TAG), \
    VALUE(0x11, "SmartCMS"), VALUE(0x12, "DMS"), VALUE(0x13, "Internal storage"), \
    VALUE(0x14, "Reserved", .role = OTSC_CHOICE_RESERVED), \
    VALUE(0x15, "Reserved", .role = OTSC_CHOICE_RESERVED), \
    VALUE(0x16, "Media player", .role = OTSC_CHOICE_NEEDS_TAG), \
    VALUE(0x17, "PDF player", .role = OTSC_CHOICE_NEEDS_TAG), \
    VALUE(0x18, "Custom")
static const otsc_choice sources[] = {SOURCES, VALUE(0x19, "HDMI 4", .family = "hdmi"), END_OF_LIST};
static const otsc_choice scheduled_sources[] = {SOURCES, VALUE(0x00, "None"), END_OF_LIST};

static const otsc_choice color_temperatures[] = {
    VALUE(0x00, "User 1", .family = "user"), VALUE(0x12, "User 2", .family = "user"),
    VALUE(0x01, "Native"), NOT_APPLICABLE(0x02, "11000K"), VALUE(0x03, "10000K"), VALUE(0x04, "9300K"),
    VALUE(0x05, "7500K"), VALUE(0x06, "6500K"), NOT_APPLICABLE(0x07, "5770K"), NOT_APPLICABLE(0x08, "5500K"),
    VALUE(0x09, "5000K"), VALUE(0x0A, "4000K"), NOT_APPLICABLE(0x0B, "3400K"), NOT_APPLICABLE(0x0C, "3350K"),
    VALUE(0x0D, "3000K"), NOT_APPLICABLE(0x0E, "2800K"), NOT_APPLICABLE(0x0F, "2600K"), NOT_APPLICABLE(0x10, "1850K"),
    END_OF_LIST};

static const otsc_choice formats[] = {
    VALUE(0x00, "4:3", .family = "normal"), VALUE(0x01, "Custom"),
    VALUE(0x02, "1:1", .family = "real"), VALUE(0x03, "Full"), VALUE(0x04, "21:9"),
    VALUE(0x05, "Dynamic"), VALUE(0x06, "16:9"), END_OF_LIST};

static const otsc_layout source_set = {SOURCE_DATA(sources, 0x00)};
static const otsc_layout source_report = {SOURCE_DATA(sources, 0x01)};
static const otsc_layout color_temperature = {
    DATA(1, LIST(0, "preset", "preset", color_temperatures, .usual = 0x01))};
static const otsc_layout color = {DATA(6, GAINS(255, 255),
    NUMBER(3, "red_offset", "red offset", 0, 255, OPTIONAL),
    NUMBER(4, "green_offset", "green offset", 0, 255, OPTIONAL),
    NUMBER(5, "blue_offset", "blue offset", 0, 255, OPTIONAL))};
static const otsc_layout picture_format = {
    DATA(1, LIST(0, "format", "format", formats, .mask = 0x0F, .usual = 0x03), UNUSED_BITS(0, 0xF0))};
static const otsc_layout serial_number = {DATA(14, CHARACTERS)};
static const otsc_layout schedule_set = {SCHEDULE_SET(scheduled_sources)};
static const otsc_layout schedule_report = {SCHEDULE_REPORT(scheduled_sources)};

static const otsc_command commands[] = {
    GET_ITEM(0xA2, 0x00, "protocol-version", &otsc_label, .sample = "1.88"),
    GET_ITEM(0xA2, 0x01, "platform", &otsc_label, .sample = "Phoenix"),
    GET_ITEM(0xA2, 0x02, "platform-version", &otsc_label, .sample = "Phoenix 1.0"),
    GET_ITEM(0xA1, 0x00, "model", &otsc_label, TOPIC(MODEL), .sample = "LH4354UHS-B1AG"),
    GET_ITEM(0xA1, 0x01, "firmware", &otsc_label, TOPIC(FIRMWARE), .sample = "V1.00"),
    GET_ITEM(0xA1, 0x02, "build-date", &otsc_label, .sample = "2023-01-16"),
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
    GET(0x37, "color-parameters", &color, .drifts = true), // 6.1.7: the offsets may be reported as 0
    SET(0x36, "color-parameters", &color),
    GET(0x3B, "picture-format", &picture_format),
    SET(0x3A, "picture-format", &picture_format),
    GET(0x45, "volume", &otsc_two_volumes, TOPIC(VOLUME)),
    SET(0x44, "volume", &otsc_two_volumes, TOPIC(VOLUME)),
    SET(0xB8, "volume-limits", &otsc_volume_limits, SWEEPING, .limits = "volume"),
    GET(0x43, "audio", &otsc_audio),
    SET(0x42, "audio", &otsc_audio),
    GET_ITEM(0x0F, 0x02, "operating-hours", &otsc_hours, .drifts = true),
    ACTION_ITEM(0x70, 0x40, "auto-adjust", "vga"),
    GET(0x15, "serial-number", &serial_number, TOPIC(SERIAL), .sample = "00000000000001"),
    GET_WITH(0x5B, "schedule", &otsc_schedule_page, &schedule_report),
    SET(0x5A, "schedule", &schedule_set),
    GET(0xC0, "language", &otsc_language),
    SET(0xC1, "language", &otsc_language),
    GET(0xB1, "pixel-shift", &otsc_pixel_shift),
    SET(0xB2, "pixel-shift", &otsc_pixel_shift),
};
// clang-format on

const otsc_dialect otsc_iiyama = {
    .name = "iiyama",
    .displays = "ProLite LHxx54, LHxx46HS and others that follow the manual v3.2",
    ROWS(commands),
    .model_prefixes = (const char *const[]){"LH", "ProLite", NULL},
    .status_tells_limits = true,
    .bad_value_status = OTSC_STATUS_CANCELLED,
    .unknown_code_status = OTSC_STATUS_CANCELLED,
    .cable = OTSC_CABLE_CROSSED,
    .bauds = {OTSC_BAUD_USUAL, OTSC_BAUD_FAST},
    .standby_note =
        "On the LHxx54, Power Save must be Mode 2 for Power On over the LAN. If it stays "
        "silent, try Wake-on-LAN first.",
};
