// Loads the built-in dialects, those of the user's folder, and those that --dialect-file names.
#include "options/dialect_options.h"

#include <errno.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/writer.h"
#include "dialects/dialects.h"
#include "platform/process.h"

enum { PATH_SIZE = 4096 };

static otsc_catalog *own_catalog(void) {
    static otsc_catalog catalog;
    if (catalog.count == 0) {
        otsc_load_dialects(&catalog);
    }
    return &catalog;
}

const otsc_catalog *shared_catalog(void) { return own_catalog(); }

typedef struct {
    const char *folder;
    char **paths;
    size_t count;
} file_list;

static void add_path(file_list *list, const char *path) {
    list->paths = must_resize(list->paths, list->count + 1, sizeof *list->paths);
    list->paths[list->count++] = must_copy(path);
}

static void add_from_folder(void *context, const char *name) {
    file_list *list = context;
    writer path = writer_to(WRITER_TO_MEMORY);
    write_format(&path, "%s/%s", list->folder, name);
    if (otsc_is_dialect_file_name(name) && path_about(writer_string(&path)).kind != FILE_FOLDER) {
        add_path(list, writer_string(&path));
    }
    writer_free(&path);
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool user_dialect_folder(otsc_text *path) { return user_config_folder(path, "dialects"); }

static bool list_user_folder(file_list *list) {
    char buffer[PATH_SIZE];
    otsc_text folder = otsc_text_over(buffer, sizeof buffer);
    if (!user_dialect_folder(&folder) || path_about(buffer).kind != FILE_FOLDER) {
        return true;
    }
    list->folder = buffer;
    const bool listed = folder_list(buffer, add_from_folder, list);
    list->folder = NULL;
    if (!listed) {
        complain("%s: cannot list the dialect files: %s", buffer, strerror(errno));
    } else if (list->count > 1) {
        qsort(list->paths, list->count, sizeof *list->paths, compare_paths);
    }
    return listed;
}

static bool read_bytes(const char *path, writer *content) {
    const int fd = file_open(path, OPEN_TO_READ);
    const bool is_read = fd >= 0 && write_file_content(content, fd, OTSC_DIALECT_FILE_MAX);
    if (!is_read) {
        complain("%s: cannot read the dialect file: %s", path, strerror(errno));
    }
    if (fd >= 0) {
        file_close(fd);
    }
    return is_read;
}

static void complain_of_file(void *context, const char *path, const otsc_dialect_error *error) {
    (void)context;
    complain("%s:%u: %s", path, error->line, error->cause);
}

static bool load_files(const file_list *list) {
    static unsigned char *tables; // they last as long as the catalog
    writer *contents = must_allocate(list->count, sizeof *contents);
    otsc_dialect_file *files = must_allocate(list->count, sizeof *files);
    bool loaded = true;
    for (size_t i = 0; i < list->count; i++) {
        contents[i] = writer_to(WRITER_TO_MEMORY);
        loaded &= read_bytes(list->paths[i], &contents[i]);
        files[i] = (otsc_dialect_file){list->paths[i], (const uint8_t *)writer_string(&contents[i]),
                                       contents[i].length};
    }
    tables = must_allocate(1, OTSC_DIALECT_MEMORY);
    otsc_memory memory = {tables, OTSC_DIALECT_MEMORY};
    loaded = loaded && otsc_dialect_read_all(own_catalog(), &memory, files, list->count,
                                             complain_of_file, NULL);
    for (size_t i = 0; i < list->count; i++) {
        writer_free(&contents[i]);
    }
    free(contents);
    free(files);
    return loaded;
}

bool load_user_dialects(const arguments *given) {
    file_list list = {NULL, NULL, 0};
    bool loaded = list_user_folder(&list);
    for (size_t i = 0; i < option_count(given, &OPTION_DIALECT_FILE); i++) {
        add_path(&list, option_at(given, &OPTION_DIALECT_FILE, i)->text);
    }
    loaded = loaded && (list.count == 0 || load_files(&list));
    for (size_t i = 0; i < list.count; i++) {
        free(list.paths[i]);
    }
    free(list.paths);
    return loaded;
}

static const char *dialect_at(size_t index) {
    const otsc_catalog *catalog = shared_catalog();
    if (index == 0) {
        return "auto";
    }
    return index <= catalog->count ? catalog->dialects[index - 1]->name : NULL;
}

const char *dialect_name_at(size_t index) { return dialect_at(index + 1); }

const option OPTION_DIALECT_FILE = {
    .name = "dialect-file",
    .value = "PATH",
    .kind = OPTION_IS_FILE,
    .repeats = true,
    .prepare = load_user_dialects,
    .help =
        "Load a dialect of your own, besides those in the folder that 'otscope dialects' names.",
};

const option OPTION_DIALECT = {
    .name = "dialect",
    .value = "NAME",
    .kind = OPTION_IS_CHOICE,
    .choice_at = dialect_at,
    .companion = &OPTION_DIALECT_FILE,
    .help = "The family of displays, or a dialect of your own; auto, the default, goes by the "
            "evidence.",
};

otsc_dialect_set chosen_dialect(const arguments *given) {
    const uint64_t index = option_number(given, &OPTION_DIALECT, 0);
    return index == 0 ? 0 : otsc_set_of((size_t)index - 1);
}

otsc_dialect_set dialects_from_files(const arguments *given) {
    const otsc_catalog *catalog = shared_catalog();
    otsc_dialect_set set = 0;
    for (size_t i = 0; i < option_count(given, &OPTION_DIALECT_FILE); i++) {
        const file_info file = path_about(option_at(given, &OPTION_DIALECT_FILE, i)->text);
        for (size_t d = 0; d < catalog->count; d++) {
            const char *own = catalog->dialects[d]->path;
            set |= own != NULL && is_same_file(path_about(own), file) ? otsc_set_of(d) : 0;
        }
    }
    return set;
}
