// Text to and from the console window.
#include "platform/windows/console.h"

#include <stdlib.h>
#include <string.h>

enum { CTRL_D = 0x04, CTRL_Z = 0x1A, PIECE = 4096, UTF8_MAX = 4 };

static HANDLE changed_screen;
static DWORD earlier_mode;

bool is_console(HANDLE handle) {
    return GetFileType(handle) == FILE_TYPE_CHAR && GetConsoleMode(handle, &(DWORD){0});
}

static void restore_mode(void) { SetConsoleMode(changed_screen, earlier_mode); }

void console_start(void) {
    changed_screen = handle_of(is_console(handle_of(1)) ? 1 : 2);
    if (!GetConsoleMode(changed_screen, &earlier_mode)) {
        return;
    }
    const DWORD wanted = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
    if (SetConsoleMode(changed_screen, earlier_mode | wanted)) {
        atexit(restore_mode);
    } else {
        _putenv("TERM=dumb"); // the legacy console: no colours
    }
}

ptrdiff_t console_read(HANDLE keyboard, char *bytes, size_t capacity) {
    static bool ended;
    wchar_t typed[PIECE];
    CONSOLE_READCONSOLE_CONTROL control = {.nLength = sizeof control,
                                           .dwCtrlWakeupMask = 1U << CTRL_D | 1U << CTRL_Z};
    const size_t most = capacity / 3 < PIECE ? capacity / 3 : PIECE;
    DWORD count = 0;
    if (!ended && !checked(ReadConsoleW(keyboard, typed, (DWORD)most, &count, &control))) {
        return -1;
    }
    DWORD length = 0;
    while (length < count && typed[length] != CTRL_D && typed[length] != CTRL_Z) {
        length++;
    }
    ended = ended || length < count;
    return WideCharToMultiByte(CP_UTF8, 0, typed, (int)length, bytes, (int)capacity, NULL, NULL);
}

// How many bytes at the end are the start of a character that goes on.
static size_t unfinished_size(const char *bytes, size_t size) {
    for (size_t back = 1; back < UTF8_MAX && back <= size; back++) {
        const unsigned char byte = (unsigned char)bytes[size - back];
        if (byte < 0x80 || byte >= 0xC0) {
            const size_t whole = 1U + (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
            return whole > back ? back : 0;
        }
    }
    return 0;
}

bool console_write(HANDLE screen, const char *bytes, size_t size) {
    static _Thread_local char piece[PIECE];
    static _Thread_local size_t held;
    while (size > 0) {
        const size_t taken = size < PIECE - held ? size : PIECE - held;
        memcpy(piece + held, bytes, taken);
        bytes += taken;
        size -= taken;
        const size_t filled = held + taken;
        held = unfinished_size(piece, filled);
        wchar_t wide[PIECE];
        const int count = MultiByteToWideChar(CP_UTF8, 0, piece, (int)(filled - held), wide, PIECE);
        memmove(piece, piece + filled - held, held);
        if (!checked(WriteConsoleW(screen, wide, (DWORD)count, &(DWORD){0}, NULL))) {
            return false;
        }
    }
    return true;
}

bool console_is_ours_alone(void) {
    DWORD processes[2];
    return is_console(handle_of(0)) && is_console(handle_of(1)) &&
           GetConsoleProcessList(processes, ARRAYSIZE(processes)) == 1;
}

void console_wait_for_key(void) {
    INPUT_RECORD event = {0};
    while (ReadConsoleInputW(handle_of(0), &event, 1, &(DWORD){0}) &&
           !(event.EventType == KEY_EVENT && event.Event.KeyEvent.bKeyDown &&
             event.Event.KeyEvent.uChar.UnicodeChar != 0)) {
    }
}
