// Prints records in the chosen format.
#include "output/print/printer.h"

static const struct {
    void (*print)(printer *self, const otsc_record *record);
    record_part_fn *write_meaning;
    record_part_fn *write_link;
} FORMATS[] = {
    [FORMAT_TEXT] = {print_text, write_text_meaning, NULL},
    [FORMAT_JSON] = {print_json, write_json_meaning, write_json_link},
    [FORMAT_CSV] = {print_csv, write_csv_meaning, write_csv_link},
};

printer printer_new(writer *out, output_format format, text_style style, detail_level detail) {
    if (format == FORMAT_CSV) {
        print_csv_titles(out);
    }
    return (printer){.out = out,
                     .format = format,
                     .style = style,
                     .detail = detail,
                     .meanings = memo_new(FORMATS[format].write_meaning),
                     .links = memo_new(FORMATS[format].write_link)};
}

void print_record(printer *self, const otsc_record *record) {
    if (self->format == FORMAT_TEXT && self->detail == DETAIL_PARTS) {
        print_explained(self, record);
    } else {
        FORMATS[self->format].print(self, record);
    }
}

void printer_free(printer *self) {
    memo_free(self->meanings);
    memo_free(self->links);
}
