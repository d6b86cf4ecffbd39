// Which files of a user's folder are read, and in what order.
#include "core/dialect_file/dialect_file.h"

static bool ends_with(const char *name, const char *ending) {
    const size_t length = strlen(name);
    const size_t count = strlen(ending);
    for (size_t i = 0; i < count; i++) {
        if (length <= count || otsc_lower(name[length - count + i]) != ending[i]) {
            return false;
        }
    }
    return true;
}

// Notepad adds .txt unasked, and editors and macOS leave hidden files beside the real ones.
bool otsc_is_dialect_file_name(const char *name) {
    return name[0] != '.' && (ends_with(name, ".dialect") || ends_with(name, ".dialect.txt"));
}

bool otsc_dialect_read_all(otsc_catalog *catalog, otsc_memory *memory, otsc_dialect_file *files,
                           size_t count, otsc_dialect_complaint *complain, void *context) {
    bool all_read = true;
    for (bool is_last_try = false; count > 0;) {
        size_t waiting = 0;
        for (size_t i = 0; i < count; i++) {
            otsc_dialect_error error;
            const otsc_dialect_file file = files[i];
            if (otsc_dialect_read(catalog, memory, &file, &error)) {
                continue;
            }
            if (error.lacks_parent && !is_last_try) {
                files[i] = files[waiting];
                files[waiting++] = file;
            } else {
                complain(context, file.path, &error);
                all_read = false;
            }
        }
        is_last_try = waiting == count;
        count = waiting;
    }
    return all_read;
}
