// Files, folders and the standard streams.
//
// Throughout tap/platform a path is UTF-8 (so fopen is not for Windows), and a call that fails sets
// errno. A descriptor (`fd`) is a small number, or -1 for none; only the calls of the header that
// gave it, and wait.h, take it.
#ifndef OTSCOPE_PLATFORM_FILE_H
#define OTSCOPE_PLATFORM_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { FD_STDIN, FD_STDOUT, FD_STDERR };

typedef enum {
    OPEN_TO_READ,
    OPEN_TO_REPLACE,
    OPEN_TO_CREATE, // fails with EEXIST if it is there
} open_mode;

int file_open(const char *path, open_mode mode);
// Waits for the first byte. Returns 0 at the end, and -1 on failure.
ptrdiff_t file_read(int fd, void *bytes, size_t capacity);
// Waits until all is written. EPIPE means that the reader has gone.
bool file_write(int fd, const void *bytes, size_t size);
bool file_truncate(int fd, uint64_t size);
bool file_close(int fd);

// A stdio stream that reads by calling `pull`, for libpcap. One thread uses it. NULL on failure.
typedef ptrdiff_t pull_fn(void *context, char *bytes, size_t capacity);
FILE *stream_of(pull_fn *pull, void *context);

typedef enum { FILE_MISSING, FILE_REGULAR, FILE_FOLDER, FILE_DEVICE, FILE_OTHER } file_kind;

typedef struct {
    file_kind kind;
    uint64_t size;
    uint64_t volume; // with `number`, it tells one file from another
    uint64_t number;
} file_info;

file_info file_about(int fd);
// Follows links.
file_info path_about(const char *path);

static inline bool is_same_file(file_info a, file_info b) {
    return a.kind != FILE_MISSING && a.kind == b.kind && a.volume == b.volume &&
           a.number == b.number;
}

bool path_is_link(const char *path);
bool path_is_readable(const char *path);
// What follows its folders.
const char *path_name(const char *path);
bool path_remove(const char *path);
// Replaces `to` in one step.
bool path_rename(const char *from, const char *to);

// Its parent must be there.
bool folder_make(const char *path);
// Gives each name in it but "." and "..", in no order.
bool folder_list(const char *path, void (*visit)(void *context, const char *name), void *context);

bool is_terminal(int fd);
// In columns; `otherwise` if it is not a terminal.
size_t terminal_width(int fd, size_t otherwise);

#endif
