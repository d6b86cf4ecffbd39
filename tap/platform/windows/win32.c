// Descriptors, errors, and text in UTF-16.
#include "platform/windows/win32.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

// An errno from here on is a code of Windows that has no name in C.
enum { FIRST_FOREIGN_ERRNO = 0x10000, LONG_PATH = MAX_PATH - 12 };

static const struct {
    DWORD code;
    int number;
    const char *text; // of the first row with its number
} ERRORS[] = {
    {ERROR_SUCCESS, 0, "Success"},
    {ERROR_FILE_NOT_FOUND, ENOENT, "No such file or directory"},
    {ERROR_PATH_NOT_FOUND, ENOENT, NULL},
    {ERROR_INVALID_NAME, ENOENT, NULL}, // as a wildcard that matches nothing is
    {ERROR_ACCESS_DENIED, EACCES, "Permission denied"},
    {ERROR_FILE_EXISTS, EEXIST, "File exists"},
    {ERROR_ALREADY_EXISTS, EEXIST, NULL},
    {ERROR_DIRECTORY, ENOTDIR, "Not a directory"},
    {ERROR_SHARING_VIOLATION, EBUSY, "Another program has it open"},
    {ERROR_DISK_FULL, ENOSPC, "No space left on device"},
    {ERROR_HANDLE_DISK_FULL, ENOSPC, NULL},
    {ERROR_BROKEN_PIPE, EPIPE, "Broken pipe"},
    {ERROR_NO_DATA, EPIPE, NULL},
    {ERROR_PIPE_NOT_CONNECTED, EPIPE, NULL},
    {WSAEWOULDBLOCK, EAGAIN, "Resource temporarily unavailable"},
    {WSAEINTR, EINTR, "Interrupted system call"},
    {WSAEINVAL, EINVAL, "Invalid argument"},
    {WSAECONNREFUSED, ECONNREFUSED, "Connection refused"},
    {WSAECONNRESET, ECONNRESET, "Connection reset by peer"},
    {WSAECONNABORTED, ECONNRESET, NULL},
    {WSAETIMEDOUT, ETIMEDOUT, "Connection timed out"},
    {WSAEHOSTUNREACH, EHOSTUNREACH, "No route to host"},
    {WSAENETUNREACH, ENETUNREACH, "Network is unreachable"},
    {WSAEADDRINUSE, EADDRINUSE, "Address already in use"},
    {WSAEADDRNOTAVAIL, EADDRNOTAVAIL, "Cannot assign requested address"},
};

int errno_of(DWORD code) {
    for (size_t i = 0; i < ARRAYSIZE(ERRORS); i++) {
        if (ERRORS[i].code == code) {
            return ERRORS[i].number;
        }
    }
    return FIRST_FOREIGN_ERRNO + (int)(code & 0xFFFF);
}

bool checked(BOOL succeeded) {
    if (!succeeded) {
        errno = errno_of(GetLastError());
    }
    return succeeded != FALSE;
}

// The build gives strerror this name.
char *windows_strerror(int number) {
    static _Thread_local char text[512];
    for (size_t i = 0; i < ARRAYSIZE(ERRORS); i++) {
        if (ERRORS[i].number == number) {
            snprintf(text, sizeof text, "%s", ERRORS[i].text);
            return text;
        }
    }
    if (number < FIRST_FOREIGN_ERRNO) {
        strerror_s(text, sizeof text, number);
        return text;
    }
    const DWORD code = (DWORD)(number - FIRST_FOREIGN_ERRNO);
    wchar_t wide[256] = L"Error";
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
                                      FORMAT_MESSAGE_MAX_WIDTH_MASK,
                                  NULL, code, 0, wide, ARRAYSIZE(wide), NULL);
    while (length > 0 && wcschr(L". \r\n", wide[length - 1]) != NULL) {
        wide[--length] = L'\0';
    }
    char *message = narrowed(wide);
    snprintf(text, sizeof text, "%s (Windows error %lu)", message, code);
    free(message);
    return text;
}

HANDLE handle_of(int fd) {
    static const DWORD STANDARD[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
    return fd >= 0 && fd <= 2 ? GetStdHandle(STANDARD[fd]) : LongToHandle(fd - 1);
}

void *allocated(void *block, size_t size) {
    void *resized = realloc(block, size);
    if (resized == NULL) {
        fputs("otscope: out of memory\n", stderr);
        exit(2);
    }
    return resized;
}

wchar_t *widened(const char *text) {
    const size_t capacity = strlen(text) + 1;
    wchar_t *wide = allocated(NULL, capacity * sizeof *wide);
    wide[0] = L'\0';
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, (int)capacity);
    return wide;
}

char *narrowed(const wchar_t *text) {
    const size_t capacity = 3 * wcslen(text) + 1;
    char *narrow = allocated(NULL, capacity);
    narrow[0] = '\0';
    WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, (int)capacity, NULL, NULL);
    return narrow;
}

wchar_t *wide_path(const char *path) {
    static const wchar_t LOCAL[] = L"\\\\?\\";
    static const wchar_t SHARE[] = L"\\\\?\\UNC";
    wchar_t *given = widened(path);
    const DWORD size = GetFullPathNameW(given, 0, NULL, NULL);
    if (size == 0) {
        return given;
    }
    wchar_t *full = allocated(NULL, (size + ARRAYSIZE(SHARE)) * sizeof *full);
    GetFullPathNameW(given, size, full, NULL);
    free(given);
    const bool is_shared = full[0] == L'\\';
    if (size > LONG_PATH && !(is_shared && wcschr(L"?.", full[2]) != NULL)) {
        const wchar_t *prefix = is_shared ? SHARE : LOCAL;
        wmemmove(full + wcslen(prefix), full + is_shared, wcslen(full + is_shared) + 1);
        wmemcpy(full, prefix, wcslen(prefix));
    }
    return full;
}

bool list_matches(const char *pattern, void (*visit)(void *context, const char *name),
                  void *context) {
    wchar_t *wide = wide_path(pattern);
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(wide, &found);
    const DWORD cause = GetLastError();
    free(wide);
    if (search == INVALID_HANDLE_VALUE) {
        errno = errno_of(cause);
        return cause == ERROR_FILE_NOT_FOUND; // the folder is there, but nothing fits
    }
    do {
        char *name = narrowed(found.cFileName);
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) {
            visit(context, name);
        }
        free(name);
    } while (FindNextFileW(search, &found));
    const bool whole = checked(GetLastError() == ERROR_NO_MORE_FILES);
    FindClose(search);
    return whole;
}

any_function *system_function(const wchar_t *library, const char *name) {
    HMODULE loaded = LoadLibraryExW(library, NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    return loaded != NULL ? (any_function *)GetProcAddress(loaded, name) : NULL;
}
