// What the files of this folder share: descriptors, errors, and text in UTF-16.
#ifndef OTSCOPE_PLATFORM_WINDOWS_WIN32_H
#define OTSCOPE_PLATFORM_WINDOWS_WIN32_H

#include <winsock2.h>

#include <stdbool.h>
#include <stddef.h>

// A handle is a multiple of four that fits an int. So a socket's descriptor is its handle, a
// file's is its handle plus one, and 0 to 2 are free for the standard streams.
static inline bool is_socket(int fd) { return fd > 0 && fd % 4 == 0; }
static inline int fd_of_file(HANDLE file) { return HandleToLong(file) + 1; }
HANDLE handle_of(int fd);

// For a code of GetLastError. strerror knows every result.
int errno_of(DWORD code);
// Sets errno from GetLastError if the call has failed.
bool checked(BOOL succeeded);

// What these four return is to be freed. Without memory they end the process.
wchar_t *widened(const char *text);
char *narrowed(const wchar_t *text);
// Absolute, and in the form that has no limit of 260 characters if it needs that.
wchar_t *wide_path(const char *path);
// As realloc.
void *allocated(void *block, size_t size);

// As folder_list, for the names that fit a path with * or ? in its last part.
bool list_matches(const char *pattern, void (*visit)(void *context, const char *name),
                  void *context);

// A function of a system library that few runs need, and that is loaded only then; or NULL.
typedef void any_function(void);
any_function *system_function(const wchar_t *library, const char *name);

#endif
