// The value lists and layouts that two or more manuals have in common.
#ifndef OTSC_DIALECTS_SHARED_H
#define OTSC_DIALECTS_SHARED_H

#include "dialects/table.h"

extern const otsc_layout otsc_no_data;
extern const otsc_layout otsc_item_only;
extern const otsc_layout otsc_item_and_zero;

extern const otsc_choice otsc_off_on[];
extern const otsc_layout otsc_switch;
extern const otsc_layout otsc_level;
extern const otsc_layout otsc_label;
extern const otsc_layout otsc_power;
extern const otsc_layout otsc_cold_start;
extern const otsc_layout otsc_hours;

// Those of iiyama and pd.
extern const otsc_layout otsc_remote_lock;
extern const otsc_layout otsc_keypad_lock;
extern const otsc_layout otsc_video;
extern const otsc_layout otsc_two_volumes;
extern const otsc_layout otsc_volume_limits;
extern const otsc_layout otsc_audio;
extern const otsc_layout otsc_language;
extern const otsc_layout otsc_pixel_shift;

extern const otsc_choice otsc_disabled_enabled[];
extern const otsc_choice otsc_no_hour[];
extern const otsc_choice otsc_no_minute[];
extern const otsc_choice otsc_no_tag[];
extern const otsc_choice otsc_days[];
extern const otsc_layout otsc_schedule_page;

// clang-format off
#define CHARACTERS FIELD(TEXT, 0, "text", "text", .usual = 0)
#define CELSIUS(at, key, label) NUMBER(at, key, label, 0, 100, .unit = "C", .usual = 35)
#define GAINS(most, start) \
    NUMBER(0, "red_gain", "red gain", 0, most, .usual = (start)), \
    NUMBER(1, "green_gain", "green gain", 0, most, .usual = (start)), \
    NUMBER(2, "blue_gain", "blue gain", 0, most, .usual = (start))

// The source, then three reserved bytes. In some reports the middle one is 01.
#define SOURCE_DATA(sources, middle) DATA(4, \
    LIST(0, "source", "source", sources, .usual = 0x0D), FIXED(1, 0), FIXED(2, middle), FIXED(3, 0))

// A schedule's Set packs the page and "enabled" in one byte; its report leaves the page out.
#define SCHEDULE_FIELDS(sources) \
    NUMBER(1, "start_hour", "start hour", 0, 23, .digits = 2, .choices = otsc_no_hour, .usual = 8), \
    NUMBER(2, "start_minute", "start minute", 0, 59, .digits = 2, .choices = otsc_no_minute), \
    NUMBER(3, "end_hour", "end hour", 0, 23, .digits = 2, .choices = otsc_no_hour, .usual = 18), \
    NUMBER(4, "end_minute", "end minute", 0, 59, .digits = 2, .choices = otsc_no_minute), \
    LIST(5, "source", "source", sources, .usual = 0x0D), \
    FIELD(FLAGS, 6, "days", "days", .choices = otsc_days, .usual = 0x3F), \
    NUMBER(7, "tag", "tag", 1, 7, .choices = otsc_no_tag, OPTIONAL)
#define SCHEDULE_PHRASE \
    "{enabled}, {start_hour}:{start_minute} to {end_hour}:{end_minute}, {source}, {days}, tag {tag}"
#define SCHEDULE_REPORT(sources) .phrase = SCHEDULE_PHRASE, DATA(8, \
    LIST(0, "enabled", "enabled", otsc_disabled_enabled), SCHEDULE_FIELDS(sources))
#define SCHEDULE_SET(sources) .phrase = "page {page}, " SCHEDULE_PHRASE, \
    .rule = {OTSC_RULE_TAG, {6, 8}}, DATA(8, \
    NUMBER(0, "page", "page", 1, 7, .mask = 0xF0, .usual = 1), \
    LIST(0, "enabled", "enabled", otsc_disabled_enabled, .mask = 0x0F), SCHEDULE_FIELDS(sources))
// clang-format on

#endif
