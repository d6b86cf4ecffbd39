// An Android interactive flat panel. Its manual names no model.
#include "dialects/dialects.h"
#include "dialects/shared.h"

// clang-format off
static const otsc_choice sources[] = {
    VALUE(0x0D, "HDMI 1", .family = "hdmi"), VALUE(0x06, "HDMI 2", .family = "hdmi"),
    VALUE(0x0F, "HDMI 3", .family = "hdmi"), VALUE(0x05, "VGA", .family = "vga"),
    VALUE(0x14, "Android"), END_OF_LIST};

static const otsc_choice sound_modes[] = {
    VALUE(0x01, "Standard"), VALUE(0x02, "Custom"), VALUE(0x03, "Media"), VALUE(0x04, "Meeting"),
    END_OF_LIST};

static const otsc_choice formats[] = {
    VALUE(0x00, "4:3", .family = "normal"), VALUE(0x06, "16:9"), VALUE(0x0F, "Full"), END_OF_LIST};

static const otsc_choice languages[] = {
    VALUE(0x00, "English"), VALUE(0x01, "German"), VALUE(0x02, "Simplified Chinese"),
    VALUE(0x03, "French"), VALUE(0x04, "Italian"), VALUE(0x05, "Spanish"),
    VALUE(0x09, "Traditional Chinese"), END_OF_LIST};

static const otsc_choice picture_modes[] = {
    VALUE(0x00, "Standard"), VALUE(0x01, "Bright"), VALUE(0x02, "Soft"), VALUE(0x03, "Custom"),
    END_OF_LIST};

static const otsc_choice color_temperatures[] = {
    VALUE(0x03, "Cool"), VALUE(0x04, "Standard", .family = "neutral"), VALUE(0x06, "Warm"),
    END_OF_LIST};

static const otsc_choice locks[] = {VALUE(0x01, "Unlocked"), VALUE(0x02, "Locked"), END_OF_LIST};

static const otsc_choice keys[] = {
    VALUE(0xA0, "Power"), VALUE(0xA1, "Menu"), VALUE(0xA2, "Input"), VALUE(0xA3, "Volume up"),
    VALUE(0xA4, "Volume down"), VALUE(0xA5, "Mute"), VALUE(0xA6, "Up"), VALUE(0xA7, "Down"),
    VALUE(0xA8, "Left"), VALUE(0xA9, "Right"), VALUE(0xB1, "OK"), VALUE(0xB2, "Return"),
    VALUE(0xBE, "Blank"), VALUE(0xBF, "Freeze"), VALUE(0xC1, "Red"), VALUE(0xC2, "Green"),
    VALUE(0xC3, "Yellow"), VALUE(0xC4, "Blue"), VALUE(0xD2, "Info"),
    VALUE(0x00, "0"), VALUE(0x01, "1"), VALUE(0x02, "2"), VALUE(0x03, "3"), VALUE(0x04, "4"),
    VALUE(0x05, "5"), VALUE(0x06, "6"), VALUE(0x07, "7"), VALUE(0x08, "8"), VALUE(0x09, "9"),
    END_OF_LIST};

static const otsc_layout backlight = {DATA(1, LIST(0, "state", "state", otsc_off_on, .usual = 0x01))};
static const otsc_layout tone = {DATA(1, NUMBER(0, "level", "level", 1, 11, .bias = -6, .usual = 6))};
static const otsc_layout balance = {DATA(1, NUMBER(0, "level", "level", 0, 100, .bias = -50, .usual = 50))};
static const otsc_layout sound_mode = {DATA(1, LIST(0, "mode", "mode", sound_modes, .usual = 0x01))};
static const otsc_layout source = {SOURCE_DATA(sources, 0x00)};
static const otsc_layout picture_format = {DATA(1, LIST(0, "format", "format", formats, .usual = 0x06))};
static const otsc_layout language = {DATA(1, LIST(0, "language", "language", languages))};
static const otsc_layout picture_mode = {DATA(1, LIST(0, "mode", "mode", picture_modes))};
static const otsc_layout color_temperature = {
    DATA(1, LIST(0, "preset", "preset", color_temperatures, .usual = 0x04))};
static const otsc_layout lock = {DATA(1, LIST(0, "state", "state", locks, .usual = 0x01))};
static const otsc_layout remote_key = {DATA(1, LIST(0, "key", "key", keys, .usual = 0xD2))};

static const otsc_command commands[] = {
    GET(0xA9, "backlight", &backlight),
    SET(0xA8, "backlight", &backlight),
    GET(0x7B, "treble", &tone),
    SET(0x7A, "treble", &tone),
    GET(0x7D, "bass", &tone),
    SET(0x7C, "bass", &tone),
    GET(0x7F, "balance", &balance),
    SET(0x7E, "balance", &balance),
    GET(0x6B, "contrast", &otsc_level),
    SET(0x6A, "contrast", &otsc_level),
    GET(0x69, "brightness", &otsc_level),
    SET(0x68, "brightness", &otsc_level),
    GET(0x79, "sound-mode", &sound_mode),
    SET(0x78, "sound-mode", &sound_mode, SWEEPING),
    GET(0x45, "volume", &otsc_level, TOPIC(VOLUME)),
    SET(0x44, "volume", &otsc_level, TOPIC(VOLUME)),
    GET(0xE1, "mute", &otsc_switch, TOPIC(MUTE)),
    SET(0xE0, "mute", &otsc_switch, TOPIC(MUTE)),
    GET(0xAD, "input-source", &source, TOPIC(INPUT)),
    SET(0xAC, "input-source", &source, TOPIC(INPUT), SWEEPING),
    GET(0x3B, "picture-format", &picture_format), // "Aspect Ratio" in this manual
    SET(0x3A, "picture-format", &picture_format),
    GET(0xC0, "language", &language),
    SET(0xC1, "language", &language),
    GET(0xD1, "picture-mode", &picture_mode),
    SET(0xD0, "picture-mode", &picture_mode, SWEEPING),
    GET(0x31, "backlight-level", &otsc_level),
    SET(0x30, "backlight-level", &otsc_level),
    GET(0x35, "color-temperature", &color_temperature),
    SET(0x34, "color-temperature", &color_temperature),
    RISKY_SET(REMOTE_KEY, 0xFD, "remote-key", &remote_key, SWEEPING),
    GET(0x1D, "remote-lock", &lock),
    RISKY_SET(LOCK, 0x1C, "remote-lock", &lock),
    GET_ITEM(0xA2, 0x00, "firmware", &otsc_label, TOPIC(FIRMWARE), .sample = "201911152025"),
    GET_ITEM(0xA2, 0x01, "model", &otsc_label, TOPIC(MODEL), .sample = "IFP-65"),
    GET(0x1B, "keypad-lock", &lock),
    RISKY_SET(LOCK, 0x1A, "keypad-lock", &lock),
    GET(0x19, "power", &otsc_power, TOPIC(POWER)),
    RISKY_SET(POWER, 0x18, "power", &otsc_power, TOPIC(POWER), SWEEPING),
};
// clang-format on

const otsc_dialect otsc_ifp = {
    .name = "ifp",
    .displays = "an Android interactive flat panel",
    ROWS(commands),
    .model_prefixes = (const char *const[]){NULL},
    .status_has_set_code = true,
    .status_tells_limits = true,
    .bad_value_status = OTSC_STATUS_PARSE_ERROR,
    .unknown_code_status = OTSC_STATUS_CANCELLED,
    .bauds = {OTSC_BAUD_USUAL},
};
