// The names of COM ports, and the list of them.
#include "platform/serial.h"
#include "platform/windows/win32.h"

#include <setupapi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PORTS_MAX = 256, PORT_NAME_MAX = 32, DESCRIPTION_MAX = 128 };

typedef struct {
    wchar_t name[PORT_NAME_MAX];
    wchar_t description[DESCRIPTION_MAX];
} listed_port;

const char SERIAL_FOLDER[] = "";
const char SERIAL_EXAMPLE[] = "COM3";

static const char *without_prefix(const char *text) {
    return strncmp(text, "\\\\.\\", 4) == 0 ? text + 4 : text;
}

bool is_same_serial_port(const char *a, const char *b) {
    a = without_prefix(a);
    b = without_prefix(b);
    const size_t length = strcspn(a, ":");
    return length == strcspn(b, ":") && _strnicmp(a, b, length) == 0;
}

// Every driver of a port that is there enters it under this key, virtual ones too.
static size_t find_ports(listed_port *ports) {
    HKEY key = NULL;
    if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"HARDWARE\\DEVICEMAP\\SERIALCOMM", 0, KEY_READ, &key) !=
        ERROR_SUCCESS) {
        return 0;
    }
    size_t count = 0;
    LSTATUS result = ERROR_SUCCESS;
    for (DWORD i = 0; count < PORTS_MAX && (result == ERROR_SUCCESS || result == ERROR_MORE_DATA);
         i++) {
        wchar_t driver[MAX_PATH];
        DWORD type = 0;
        ports[count] = (listed_port){0};
        result = RegEnumValueW(key, i, driver, &(DWORD){MAX_PATH}, NULL, &type,
                               (BYTE *)ports[count].name,
                               &(DWORD){sizeof ports->name - sizeof(wchar_t)});
        count += result == ERROR_SUCCESS && type == REG_SZ;
    }
    RegCloseKey(key);
    return count;
}

static bool is_listed(const char *text) {
    listed_port *ports = allocated(NULL, PORTS_MAX * sizeof *ports);
    wchar_t *name = widened(text);
    size_t left = find_ports(ports);
    while (left > 0 && _wcsicmp(ports[left - 1].name, name) != 0) {
        left--;
    }
    free(name);
    free(ports);
    return left > 0;
}

// A host has no slash of either kind. "COM3:" is how DOS wrote it, and a virtual port may have
// any name.
bool is_serial_name(const char *text) {
    if (strpbrk(text, "\\/") != NULL || is_listed(text)) {
        return true;
    }
    const size_t digits = _strnicmp(text, "COM", 3) == 0 ? strspn(text + 3, "0123456789") : 0;
    return digits > 0 && (text[3 + digits] == '\0' || strcmp(text + 3 + digits, ":") == 0);
}

// The Device Manager has "USB Serial Port (COM3)".
static void take_description(listed_port *ports, size_t count, wchar_t *shown) {
    wchar_t *name = wcsrchr(shown, L'(');
    for (size_t i = 0; name != NULL && name > shown && i < count; i++) {
        const size_t length = wcslen(ports[i].name);
        if (wcsncmp(name + 1, ports[i].name, length) == 0 && name[1 + length] == L')') {
            name[-1] = L'\0';
            wcscpy(ports[i].description, shown);
        }
    }
}

#define SETUP_API(name) ((__typeof__(name) *)system_function(L"setupapi.dll", #name))

static void describe_ports(listed_port *ports, size_t count) {
    static const GUID PORTS_CLASS = {
        0x4D36E978, 0xE325, 0x11CE, {0xBF, 0xC1, 0x08, 0x00, 0x2B, 0xE1, 0x03, 0x18}};
    if (count == 0 || SETUP_API(SetupDiGetClassDevsW) == NULL) {
        return;
    }
    HDEVINFO devices = SETUP_API(SetupDiGetClassDevsW)(&PORTS_CLASS, NULL, NULL, DIGCF_PRESENT);
    if (devices == INVALID_HANDLE_VALUE) {
        return;
    }
    SP_DEVINFO_DATA device = {.cbSize = sizeof device};
    for (DWORD i = 0; SETUP_API(SetupDiEnumDeviceInfo)(devices, i, &device); i++) {
        wchar_t shown[DESCRIPTION_MAX] = L"";
        if (SETUP_API(SetupDiGetDeviceRegistryPropertyW)(devices, &device, SPDRP_FRIENDLYNAME, NULL,
                                                         (BYTE *)shown,
                                                         sizeof shown - sizeof(wchar_t), NULL)) {
            take_description(ports, count, shown);
        }
    }
    SETUP_API(SetupDiDestroyDeviceInfoList)(devices);
}

// COM9 comes before COM10.
static int compare_ports(const void *a, const void *b) {
    const wchar_t *ours = ((const listed_port *)a)->name;
    const wchar_t *theirs = ((const listed_port *)b)->name;
    const int longer = (int)wcslen(ours) - (int)wcslen(theirs);
    return longer != 0 ? longer : wcscmp(ours, theirs);
}

void serial_list(void (*visit)(void *context, const serial_entry *port), void *context) {
    listed_port *ports = allocated(NULL, PORTS_MAX * sizeof *ports);
    const size_t count = find_ports(ports);
    describe_ports(ports, count);
    qsort(ports, count, sizeof *ports, compare_ports);
    for (size_t i = 0; i < count; i++) {
        char *name = narrowed(ports[i].name);
        char *description = narrowed(ports[i].description);
        visit(context, &(serial_entry){name, description});
        free(name);
        free(description);
    }
    free(ports);
}
