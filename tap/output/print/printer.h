// Prints records as text, JSON lines or CSV.
#ifndef OTSCOPE_OUTPUT_PRINT_PRINTER_H
#define OTSCOPE_OUTPUT_PRINT_PRINTER_H

#include "output/print/memo.h"
#include "output/style.h"

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } output_format;

typedef enum {
    DETAIL_USUAL,
    DETAIL_BYTES, // text shows the bytes of every record, not only of those with findings
    DETAIL_PARTS, // text and JSON take each frame apart
} detail_level;

typedef struct {
    writer *out;
    output_format format;
    text_style style;
    detail_level detail;
    memo *meanings;
    memo *links;

    // What text has printed so far, so that its columns stay aligned.
    bool has_titles;
    bool dates_rows; // once the date has changed
    wall_clock clock;
    char titled_date[sizeof((wall_clock){0}).date];
    size_t number_width;
    size_t display_width;
} printer;

// CSV's titles are written at once.
printer printer_new(writer *out, output_format format, text_style style, detail_level detail);
// The record's link must be a session's.
void print_record(printer *self, const otsc_record *record);
void printer_free(printer *self);

// One for each format.
void print_text(printer *self, const otsc_record *record);
void print_explained(printer *self, const otsc_record *record);
void print_json(printer *self, const otsc_record *record);
void print_csv(printer *self, const otsc_record *record);
void print_csv_titles(writer *out);
record_part_fn write_text_meaning;
record_part_fn write_json_meaning;
record_part_fn write_csv_meaning;
record_part_fn write_json_link;
record_part_fn write_csv_link;

#endif
