// Writes libFuzzer's dictionary and the core harnesses' seeds from the dialect tables.
#include "harness.h"

#include "support/samples.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static FILE *create(const char *folder, const char *dialect, size_t row, const char *suffix) {
    char path[OTSC_TEXT_MAX];
    REQUIRE(mkdir(folder, 0777) == 0 || errno == EEXIST);
    snprintf(path, sizeof path, "%s/%s-%zu-%s", folder, dialect, row, suffix);
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    return file;
}

static void write_frame(FILE *file, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    fwrite(bytes, 1, otsc_frame_write(frame, bytes), file);
}

static void add_frame_entry(FILE *dictionary, const otsc_frame *frame) {
    uint8_t bytes[OTSC_FRAME_MAX];
    const size_t size = otsc_frame_write(frame, bytes);
    fputc('"', dictionary);
    for (size_t i = 0; i < size; i++) {
        fprintf(dictionary, "\\x%02X", bytes[i]);
    }
    fputs("\"\n", dictionary);
}

// The row's words go into the dictionary, and with the usual values into a seed.
static void write_words(FILE *dictionary, FILE *seed, const otsc_command *row) {
    fprintf(dictionary, "\"%s\"\n", row->name);
    fprintf(seed, "%s %s", otsc_op_name(row->op), row->name);
    for (size_t i = 0; i < row->request->field_count; i++) {
        const otsc_field *field = &row->request->fields[i];
        char value[OTSC_TEXT_MAX];
        char typed[OTSC_TEXT_MAX];
        otsc_text text = otsc_text_over(value, sizeof value);
        otsc_value_text(&text, field, field->usual);
        text = otsc_text_over(typed, sizeof typed);
        otsc_text_typed(&text, value);
        if (!otsc_field_is_reserved(field)) {
            fprintf(dictionary, "\"%s=\"\n\"%s\"\n", field->key, typed);
            fprintf(seed, " %s", typed);
        }
    }
}

static void write_row(FILE *dictionary, size_t dialect_index, size_t index) {
    // What each harness reads before the frames.
    const struct {
        const char *harness;
        uint8_t prefix[4];
        size_t size;
    } harnesses[] = {{"framer", {0, 2, 7, 30}, 4},
                     {"analyzer", {0, 0x15}, 2},
                     {"sim", {(uint8_t)dialect_index}, 1},
                     {"roundtrip", {(uint8_t)dialect_index}, 1}};
    const otsc_dialect *dialect = sample_catalog()->dialects[dialect_index];
    const otsc_command *row = &dialect->commands[index];
    uint64_t random = index;
    const otsc_frame command = random_command(row, 1, &random);
    const otsc_frame reply = random_reply(dialect, row, 1, &random);
    add_frame_entry(dictionary, &command);
    add_frame_entry(dictionary, &reply);
    for (size_t i = 0; i < sizeof harnesses / sizeof harnesses[0]; i++) {
        FILE *seed = create(harnesses[i].harness, dialect->name, index, "frames");
        fwrite(harnesses[i].prefix, 1, harnesses[i].size, seed);
        write_frame(seed, &command);
        write_frame(seed, &reply);
        REQUIRE(fclose(seed) == 0);
    }
    FILE *seed = create("roundtrip", dialect->name, index, "words");
    fputc((int)(0x80 | dialect_index), seed);
    write_words(dictionary, seed, row);
    REQUIRE(fclose(seed) == 0);
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2 && (mkdir(argv[1], 0777) == 0 || errno == EEXIST) && chdir(argv[1]) == 0);
    FILE *dictionary = fopen("frames.dict", "w");
    REQUIRE(dictionary != NULL);
    for (size_t d = 0; d < sample_catalog()->count; d++) {
        for (size_t row = 0; row < sample_catalog()->dialects[d]->command_count; row++) {
            write_row(dictionary, d, row);
        }
    }
    return fclose(dictionary) == 0 ? 0 : 1;
}
