// Makes a named pipe for one client, as Wireshark does for an extcap. It prints the pipe's name,
// sends the file that is named, if one is, and prints all that comes through the pipe.
#include "platform/file.h"
#include "platform/windows/win32.h"

#include <string.h>

static void copy(int from, int to) {
    char bytes[65536];
    for (ptrdiff_t size = 0; (size = file_read(from, bytes, sizeof bytes)) > 0;) {
        file_write(to, bytes, (size_t)size);
    }
}

int main(int argc, char **argv) {
    char name[MAX_PATH];
    snprintf(name, sizeof name, "\\\\.\\pipe\\otscope_test_%lu", GetCurrentProcessId());
    HANDLE pipe = CreateNamedPipeA(name, PIPE_ACCESS_DUPLEX, PIPE_TYPE_MESSAGE | PIPE_WAIT, 1,
                                   65536, 65536, 300, NULL);
    file_write(FD_STDOUT, name, strlen(name));
    file_write(FD_STDOUT, "\n", 1);
    ConnectNamedPipe(pipe, NULL);
    if (argc > 1) {
        copy(file_open(argv[1], OPEN_TO_READ), fd_of_file(pipe));
    }
    copy(fd_of_file(pipe), FD_STDOUT);
    return 0;
}
