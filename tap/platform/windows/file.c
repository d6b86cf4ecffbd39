// Files, folders and the standard streams on Windows.
#include "platform/file.h"

#include "platform/windows/console.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// As on POSIX, a file may be read while it grows, and be removed while it is open.
enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, TRANSFER_MAX = 1 << 24 };

// A pipe, a COM port or NUL.
static bool is_device(const wchar_t *full_path) { return wcsncmp(full_path, L"\\\\.\\", 4) == 0; }

static HANDLE open_handle(const wchar_t *path, DWORD access, DWORD disposition) {
    const DWORD opens_folders = disposition == OPEN_EXISTING ? FILE_FLAG_BACKUP_SEMANTICS : 0;
    HANDLE file = CreateFileW(path, access, SHARE_ALL, NULL, disposition, opens_folders, NULL);
    return checked(file != INVALID_HANDLE_VALUE) ? file : NULL;
}

int file_open(const char *path, open_mode mode) {
    static const DWORD DISPOSITIONS[] = {[OPEN_TO_READ] = OPEN_EXISTING,
                                         [OPEN_TO_REPLACE] = CREATE_ALWAYS,
                                         [OPEN_TO_CREATE] = CREATE_NEW};
    wchar_t *wide = wide_path(path);
    // Only with the right to read a pipe can its writer see that the reader has gone.
    HANDLE file = is_device(wide) && mode != OPEN_TO_READ
                      ? open_handle(wide, GENERIC_READ | GENERIC_WRITE, OPEN_EXISTING)
                      : NULL;
    if (file == NULL) {
        file = open_handle(wide, mode == OPEN_TO_READ ? GENERIC_READ : GENERIC_WRITE,
                           is_device(wide) ? OPEN_EXISTING : DISPOSITIONS[mode]);
    }
    free(wide);
    if (file == NULL && errno == EACCES) {
        errno = path_about(path).kind == FILE_FOLDER ? EISDIR : EACCES;
    }
    return file != NULL ? fd_of_file(file) : -1;
}

static DWORD at_most_a_transfer(size_t size) {
    return (DWORD)(size < TRANSFER_MAX ? size : TRANSFER_MAX);
}

ptrdiff_t file_read(int fd, void *bytes, size_t capacity) {
    HANDLE file = handle_of(fd);
    if (is_console(file)) {
        return console_read(file, bytes, capacity);
    }
    DWORD count = 0;
    do { // a pipe passes on a write of no bytes, which is not its end
        if (!checked(ReadFile(file, bytes, at_most_a_transfer(capacity), &count, NULL))) {
            const int cause = errno;
            errno = file_about(fd).kind == FILE_FOLDER ? EISDIR : cause;
            return cause == EPIPE ? 0 : -1;
        }
    } while (count == 0 && PeekNamedPipe(file, NULL, 0, NULL, &(DWORD){0}, NULL));
    return count;
}

bool file_write(int fd, const void *bytes, size_t size) {
    HANDLE file = handle_of(fd);
    if (is_console(file)) {
        return console_write(file, bytes, size);
    }
    for (size_t done = 0; done < size;) {
        DWORD count = 0;
        if (!checked(WriteFile(file, (const char *)bytes + done, at_most_a_transfer(size - done),
                               &count, NULL))) {
            return false;
        }
        done += count;
    }
    return true;
}

bool file_truncate(int fd, uint64_t size) {
    const LARGE_INTEGER end = {.QuadPart = (LONGLONG)size};
    return checked(SetFilePointerEx(handle_of(fd), end, NULL, FILE_BEGIN) &&
                   SetEndOfFile(handle_of(fd)));
}

bool file_close(int fd) { return checked(CloseHandle(handle_of(fd))); }

file_info file_about(int fd) {
    HANDLE file = handle_of(fd);
    const DWORD type = GetFileType(file);
    BY_HANDLE_FILE_INFORMATION about;
    if (type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE) {
        return (file_info){type == FILE_TYPE_CHAR ? FILE_DEVICE : FILE_OTHER,
                           .number = (uint64_t)fd};
    }
    if (!checked(GetFileInformationByHandle(file, &about))) {
        return (file_info){.kind = FILE_MISSING};
    }
    return (file_info){
        (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FILE_FOLDER : FILE_REGULAR,
        (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow, about.dwVolumeSerialNumber,
        (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow};
}

// It goes by the name: opening a named pipe to ask would use up the one connection that it takes.
static file_info device_about(const wchar_t *path) {
    file_info about = {.kind = _wcsnicmp(path + 4, L"pipe\\", 5) == 0 ? FILE_OTHER : FILE_DEVICE};
    for (; *path != L'\0'; path++) {
        about.number = about.number * 131 + towupper(*path);
    }
    return about;
}

file_info path_about(const char *path) {
    wchar_t *wide = wide_path(path);
    file_info about = is_device(wide) ? device_about(wide) : (file_info){.kind = FILE_MISSING};
    HANDLE file = is_device(wide) ? NULL : open_handle(wide, FILE_READ_ATTRIBUTES, OPEN_EXISTING);
    free(wide);
    if (file != NULL) {
        about = file_about(fd_of_file(file));
        CloseHandle(file);
    }
    return about;
}

// Symbolic links and junctions. A file of OneDrive is a reparse point too, but not a link.
bool path_is_link(const char *path) {
    wchar_t *wide = wide_path(path);
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(wide, &found);
    free(wide);
    return search != INVALID_HANDLE_VALUE && FindClose(search) &&
           (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
           IsReparseTagNameSurrogate(found.dwReserved0);
}

bool path_is_readable(const char *path) {
    const file_kind kind = path_about(path).kind;
    if (kind != FILE_REGULAR) {
        return kind != FILE_MISSING;
    }
    const int fd = file_open(path, OPEN_TO_READ);
    return fd >= 0 && file_close(fd);
}

const char *path_name(const char *path) {
    const char *name = path[0] != '\0' && path[1] == ':' ? path + 2 : path;
    for (const char *next = name; *next != '\0'; next++) {
        name = *next == '\\' || *next == '/' ? next + 1 : name;
    }
    return name;
}

bool path_remove(const char *path) {
    wchar_t *wide = wide_path(path);
    const bool done = checked(DeleteFileW(wide));
    free(wide);
    return done;
}

// A virus scanner or an indexer holds a new file for a moment.
bool path_rename(const char *from, const char *to) {
    enum { TRIES = 20, PAUSE_MS = 25 };
    wchar_t *old_name = wide_path(from);
    wchar_t *new_name = wide_path(to);
    bool done = checked(MoveFileExW(old_name, new_name, MOVEFILE_REPLACE_EXISTING));
    for (int i = 1; !done && (errno == EACCES || errno == EBUSY) && i < TRIES; i++) {
        Sleep(PAUSE_MS);
        done = checked(MoveFileExW(old_name, new_name, MOVEFILE_REPLACE_EXISTING));
    }
    free(old_name);
    free(new_name);
    return done;
}

bool folder_make(const char *path) {
    wchar_t *wide = wide_path(path);
    const bool done = checked(CreateDirectoryW(wide, NULL));
    free(wide);
    return done;
}

bool folder_list(const char *path, void (*visit)(void *context, const char *name), void *context) {
    const size_t size = strlen(path) + sizeof "\\*";
    char *pattern = allocated(NULL, size);
    snprintf(pattern, size, "%s\\*", path);
    const bool listed = list_matches(pattern, visit, context);
    free(pattern);
    return listed;
}

bool is_terminal(int fd) { return is_console(handle_of(fd)); }

size_t terminal_width(int fd, size_t otherwise) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    return GetConsoleScreenBufferInfo(handle_of(fd), &screen)
               ? (size_t)screen.srWindow.Right - (size_t)screen.srWindow.Left + 1
               : otherwise;
}
