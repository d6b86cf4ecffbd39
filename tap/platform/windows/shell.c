// Command lines for cmd and PowerShell: writing them, and running one.
#include "platform/file.h"
#include "platform/process.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

// Double quotes are the only ones that cmd and PowerShell share.
void shell_quote(otsc_text *line, const char *word) {
    const bool plain = word[0] != '\0' && strpbrk(word, " \t\n!\"#$%&'(),;<>@[]^`{|}") == NULL;
    otsc_text_add(line, plain ? "" : "\"");
    for (const char *next = word; *next != '\0'; next++) {
        const char after_backslashes = next[strspn(next, "\\")];
        if (!plain && (after_backslashes == '"' || after_backslashes == '\0')) {
            otsc_text_char(line, *next); // a quote is doubled, and so is a backslash before one
        }
        otsc_text_char(line, *next);
    }
    otsc_text_add(line, plain ? "" : "\"");
}

void shell_example(otsc_text *line, const char *example) {
    static const char *const SPELLINGS[][2] = {
        {"/dev/ttyUSB0", "COM3"},
        {"/dev/ttyUSB1", "COM4"},
        {"pty:/tmp/display", "COM5"},
        {" >/dev/null &", ""},
        {"'", "\""},
    };
    const bool pipes_binary = strstr(example, "-w - |") != NULL; // which PowerShell would damage
    otsc_text_add(line, pipes_binary ? "cmd /c \"" : "");
    otsc_text_add(line, strstr(example, " >/dev/null &") != NULL ? "cmd /c start " : "");
    while (*example != '\0') {
        size_t i = 0;
        while (i < ARRAYSIZE(SPELLINGS) &&
               strncmp(example, SPELLINGS[i][0], strlen(SPELLINGS[i][0])) != 0) {
            i++;
        }
        if (i < ARRAYSIZE(SPELLINGS)) {
            otsc_text_add(line, SPELLINGS[i][1]);
            example += strlen(SPELLINGS[i][0]);
        } else {
            otsc_text_char(line, *example++);
        }
    }
    otsc_text_add(line, pipes_binary ? "\"" : "");
}

command_outcome shell_run(const char *command) {
    wchar_t shell[MAX_PATH + sizeof "\\cmd.exe"] = L"";
    wcscpy(shell + GetSystemDirectoryW(shell, MAX_PATH), L"\\cmd.exe");
    const size_t size = strlen(command) + sizeof "cmd /d /s /c \"\"";
    char *line = allocated(NULL, size);
    snprintf(line, size, "cmd /d /s /c \"%s\"", command);
    wchar_t *wide = widened(line);
    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = handle_of(FD_STDIN),
                          .hStdOutput = handle_of(FD_STDERR),
                          .hStdError = handle_of(FD_STDERR)};
    PROCESS_INFORMATION child;
    const bool started =
        checked(CreateProcessW(shell, wide, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child));
    const int cause = errno;
    free(wide);
    free(line);
    if (!started) {
        return (command_outcome){.error = cause};
    }
    DWORD status = 0;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    return (command_outcome){.status = (int)status};
}
