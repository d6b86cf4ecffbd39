// The value lists and layouts that two or more manuals have in common.
#include "dialects/shared.h"

// clang-format off
const otsc_layout otsc_no_data = {.size = 0};
const otsc_layout otsc_item_only = {.size = 1};
const otsc_layout otsc_item_and_zero = {DATA(2, FIXED(1, 0))};

const otsc_choice otsc_off_on[] = {VALUE(0x00, "Off"), VALUE(0x01, "On"), END_OF_LIST};
const otsc_layout otsc_switch = {DATA(1, LIST(0, "state", "state", otsc_off_on))};
const otsc_layout otsc_level = {DATA(1, PERCENT(0, "level", "level"))};
const otsc_layout otsc_label = {DATA(1, CHARACTERS), .max_size = OTSC_DATA_MAX};

static const otsc_choice power_states[] = {VALUE(0x01, "Off"), VALUE(0x02, "On"), END_OF_LIST};
const otsc_layout otsc_power = {DATA(1, LIST(0, "state", "state", power_states, .usual = 0x02))};

static const otsc_choice cold_starts[] = {
    VALUE(0x00, "Off"), VALUE(0x01, "Forced on", .family = "on"),
    VALUE(0x02, "Last status", .family = "last"), END_OF_LIST};
const otsc_layout otsc_cold_start = {DATA(1, LIST(0, "state", "state", cold_starts, .usual = 0x02))};

const otsc_layout otsc_hours = {
    DATA(2, NUMBER(0, "hours", "hours", 0, UINT16_MAX, .width = 2, .unit = "h", .usual = 1200))};

#define LOCKS \
    VALUE(0x01, "Unlocked"), VALUE(0x02, "Locked"), VALUE(0x03, "Locked except power"), \
    VALUE(0x04, "Locked except volume"), VALUE(0x07, "Locked except power and volume")
static const otsc_choice keypad_locks[] = {LOCKS, END_OF_LIST};
static const otsc_choice remote_locks[] = {
    LOCKS, VALUE(0x05, "Primary"), VALUE(0x06, "Secondary"), END_OF_LIST};
const otsc_layout otsc_remote_lock = {DATA(1, LIST(0, "state", "state", remote_locks, .usual = 0x01))};
const otsc_layout otsc_keypad_lock = {DATA(1, LIST(0, "state", "state", keypad_locks, .usual = 0x01))};

static const otsc_choice gammas[] = {
    VALUE(0x01, "Native"), VALUE(0x02, "S gamma"), VALUE(0x03, "2.2"), VALUE(0x04, "2.4"),
    VALUE(0x05, "DICOM"), END_OF_LIST};
const otsc_layout otsc_video = {DATA(7,
    PERCENT(0, "brightness", "brightness"),
    PERCENT(1, "color", "color"),
    PERCENT(2, "contrast", "contrast"),
    PERCENT(3, "sharpness", "sharpness"),
    PERCENT(4, "tint", "tint"),
    PERCENT(5, "black_level", "black level"),
    LIST(6, "gamma", "gamma", gammas, .usual = 0x03))};

const otsc_layout otsc_two_volumes = {.phrase = "{level}, audio out {audio_out}", DATA(2,
    PERCENT(0, "level", "level"),
    NUMBER(1, "audio_out", "audio out", 0, 100, .unit = "%", .usual = 50,
           .omission = OTSC_PREVIOUS_IF_OMITTED))};

const otsc_layout otsc_volume_limits = {.rule = {OTSC_RULE_ORDER, {0, 2, 1}}, DATA(3,
    NUMBER(0, "min", "min", 0, 100, .unit = "%"),
    NUMBER(1, "max", "max", 0, 100, .unit = "%", .usual = 100),
    PERCENT(2, "switch_on", "switch-on"))};

// Some iiyama models stop at 10, and nothing on the wire says which.
const otsc_layout otsc_audio = {DATA(2,
    NUMBER(0, "treble", "treble", 0, 100, .usual = 5),
    NUMBER(1, "bass", "bass", 0, 100, .usual = 5))};

static const otsc_choice languages[] = {
    VALUE(0x00, "English"), VALUE(0x01, "German"), VALUE(0x02, "Simplified Chinese"),
    VALUE(0x03, "French"), VALUE(0x04, "Italian"), VALUE(0x05, "Spanish"), VALUE(0x06, "Russian"),
    VALUE(0x07, "Polish"), VALUE(0x08, "Turkish"), VALUE(0x09, "Traditional Chinese"),
    VALUE(0x0A, "Japanese"), VALUE(0x0B, "Portuguese"), VALUE(0x0C, "Arabic"),
    VALUE(0x0D, "Danish"), VALUE(0x0E, "Swedish"), VALUE(0x0F, "Finnish"),
    VALUE(0x10, "Norwegian"), VALUE(0x11, "Dutch"), END_OF_LIST};
const otsc_layout otsc_language = {DATA(1, LIST(0, "language", "language", languages))};

static const otsc_choice shift_modes[] = {VALUE(0x00, "Off"), VALUE(0x5B, "Auto"), END_OF_LIST};
const otsc_layout otsc_pixel_shift = {DATA(1,
    NUMBER(0, "interval", "interval", 0x01, 0x5A, .scale = 10, .unit = "s", .choices = shift_modes))};

const otsc_choice otsc_disabled_enabled[] = {
    VALUE(0x00, "Disabled", .family = "off"), VALUE(0x01, "Enabled", .family = "on"), END_OF_LIST};
const otsc_choice otsc_no_hour[] = {VALUE(24, "--", .family = "none"), END_OF_LIST};
const otsc_choice otsc_no_minute[] = {VALUE(60, "--", .family = "none"), END_OF_LIST};
const otsc_choice otsc_no_tag[] = {VALUE(0, "none"), END_OF_LIST};
const otsc_choice otsc_days[] = {
    VALUE(0x01, "Weekly"), VALUE(0x02, "Mon", .family = "monday"),
    VALUE(0x04, "Tue", .family = "tuesday"), VALUE(0x08, "Wed", .family = "wednesday"),
    VALUE(0x10, "Thu", .family = "thursday"), VALUE(0x20, "Fri", .family = "friday"),
    VALUE(0x40, "Sat", .family = "saturday"), VALUE(0x80, "Sun", .family = "sunday"), END_OF_LIST};
const otsc_layout otsc_schedule_page = {DATA(1, NUMBER(0, "page", "page", 1, 7, .usual = 1))};
// clang-format on
