// The console window, which takes and gives UTF-16 whatever its code page.
#ifndef OTSCOPE_PLATFORM_WINDOWS_CONSOLE_H
#define OTSCOPE_PLATFORM_WINDOWS_CONSOLE_H

#include "platform/windows/win32.h"

bool is_console(HANDLE handle);
// Makes it obey colour codes until the program ends.
void console_start(void);
// As file_read and file_write. Ctrl+D and Ctrl+Z each end the input.
ptrdiff_t console_read(HANDLE keyboard, char *bytes, size_t capacity);
bool console_write(HANDLE screen, const char *bytes, size_t size);
// Whether the window was made for this process, and closes when it ends.
bool console_is_ours_alone(void);
void console_wait_for_key(void);

#endif
