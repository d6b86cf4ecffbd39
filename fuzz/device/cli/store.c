// Files that a campaign writes as it goes.
#include "device/cli/store.h"

#include "base/memory.h"
#include "base/message.h"
#include "platform/process.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

// Writes beside the file and renames, so that a kill or a full disk leaves the old content.
static bool replace_file(const char *path, writer *content) {
    writer beside = writer_to(WRITER_TO_MEMORY);
    write_format(&beside, "%s.%ld.new", path, process_id());
    const int fd = file_open(writer_string(&beside), OPEN_TO_CREATE);
    int error = fd < 0 ? errno : 0;
    if (fd >= 0) {
        writer out = writer_to(fd);
        write_string(&out, writer_string(content));
        error = writer_flush(&out) ? 0 : out.error;
        writer_free(&out);
        if (!file_close(fd) || (error == 0 && !path_rename(writer_string(&beside), path))) {
            error = errno;
        }
    }
    if (error != 0) {
        if (fd >= 0) {
            path_remove(writer_string(&beside));
        }
        complain("cannot write %s: %s", path, strerror(error));
    }
    writer_free(&beside);
    writer_free(content);
    return error == 0;
}

static void make_folders(const char *folder) {
    writer path = writer_to(WRITER_TO_MEMORY);
    for (const char *next = folder; *next != '\0'; next++) {
        write_char(&path, *next);
        if (next[1] == '/' || next[1] == '\\' || next[1] == '\0') {
            folder_make(writer_string(&path));
        }
    }
    writer_free(&path);
}

static char *claim_name(const char *folder, const defect *found) {
    writer path = writer_to(WRITER_TO_MEMORY);
    make_folders(folder);
    int fd = -1;
    errno = EEXIST;
    for (unsigned copy = 1; fd < 0 && errno == EEXIST; copy++) {
        path.length = 0;
        write_format(&path, "%s/%s-seed%" PRIu64 "-case%" PRIu64, folder,
                     defect_name(found->shown.kind), found->seed, found->number);
        if (copy > 1) {
            write_format(&path, "-%u", copy);
        }
        write_string(&path, ".case");
        fd = file_open(writer_string(&path), OPEN_TO_CREATE);
    }
    char *name = NULL;
    if (fd < 0) {
        complain("cannot save the case as %s: %s", path.chars, strerror(errno));
    } else {
        file_close(fd);
        name = must_copy(writer_string(&path));
    }
    writer_free(&path);
    return name;
}

bool store_case(const char *folder, const otsc_catalog *catalog, defect *found) {
    if (found->path == NULL && (found->path = claim_name(folder, found)) == NULL) {
        return false;
    }
    writer content = writer_to(WRITER_TO_MEMORY);
    casefile_write(&content, catalog, found);
    return replace_file(found->path, &content);
}

bool store_progress(const char *path, const plan *cases, const results *done) {
    writer content = writer_to(WRITER_TO_MEMORY);
    journal_write(&content, cases, done);
    return replace_file(path, &content);
}

bool load_progress(const char *path, const otsc_catalog *catalog, char name[CAMPAIGN_NAME_MAX],
                   results *done) {
    const file_info about = path_about(path);
    const bool is_link = path_is_link(path);
    name[0] = '\0';
    if (!is_link &&
        (about.kind == FILE_MISSING || (about.kind == FILE_REGULAR && about.size == 0))) {
        return true;
    }
    if (is_link || about.kind != FILE_REGULAR) {
        complain("%s: progress is kept in a regular file, and this is not one", path);
        return false;
    }
    keyword_file in;
    const bool good = keyword_file_open(&in, path) && journal_read(&in, catalog, name, done);
    if (!good) {
        complain("%s", in.error.text);
    }
    keyword_file_close(&in);
    return good;
}
