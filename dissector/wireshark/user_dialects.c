// Reads otscope/dialects under the user's configuration folder.
#include "user_dialects.h"

#include "compat.h"

#include "core/base/printable.h"
#include "core/dialect_file/dialect_file.h"

#include <errno.h>
#include <stdio.h>
#include <wsutil/report_message.h>

static void complain(const char *path, const char *line, const char *cause) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text name = otsc_text_over(buffer, sizeof buffer);
    otsc_text_printable(&name, path, strlen(path));
    report_failure("%s%s: %s", buffer, line, cause);
}

static void complain_of_line(void *context, const char *path, const otsc_dialect_error *error) {
    (void)context;
    char line[16];
    snprintf(line, sizeof line, ":%u", error->line);
    complain(path, line, error->cause);
}

static gint compare_paths(gconstpointer a, gconstpointer b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

// In the order of their names.
static GPtrArray *list_files(void) {
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    char *folder = g_build_filename(g_get_user_config_dir(), "otscope", "dialects", NULL);
    GDir *listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        if (otsc_is_dialect_file_name(name)) {
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
        }
    }
    g_clear_pointer(&listing, g_dir_close);
    g_free(folder);
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

// One byte more than a file may have, so that the reader sees one that is too large.
static bool read_bytes(wmem_allocator_t *scope, otsc_dialect_file *file) {
    FILE *stream = fopen(file->path, "rb");
    uint8_t *bytes = wmem_alloc(scope, OTSC_DIALECT_FILE_MAX + 1);
    file->bytes = bytes;
    file->size = stream != NULL ? fread(bytes, 1, OTSC_DIALECT_FILE_MAX + 1, stream) : 0;
    const bool is_read = stream != NULL && !ferror(stream);
    if (!is_read && errno != EISDIR) {
        complain(file->path, "", g_strerror(errno));
    }
    if (stream != NULL) {
        fclose(stream);
    }
    return is_read;
}

void user_dialects_load(otsc_catalog *catalog) {
    GPtrArray *paths = list_files();
    if (paths->len > 0) {
        wmem_allocator_t *scope = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
        otsc_dialect_file *files = wmem_alloc_array(scope, otsc_dialect_file, paths->len);
        size_t count = 0;
        for (guint i = 0; i < paths->len; i++) {
            files[count].path = g_ptr_array_index(paths, i);
            count += read_bytes(scope, &files[count]);
        }
        otsc_memory memory = {wmem_alloc(wmem_epan_scope(), OTSC_DIALECT_MEMORY),
                              OTSC_DIALECT_MEMORY};
        otsc_dialect_read_all(catalog, &memory, files, count, complain_of_line, NULL);
        wmem_destroy_allocator(scope);
    }
    g_ptr_array_unref(paths);
}
