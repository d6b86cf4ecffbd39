// Ctrl+C, Ctrl+Break and the closing of the window, as requests to stop.
#include "platform/signals.h"

#include "platform/wait.h"
#include "platform/windows/loopback.h"

#include <stdatomic.h>

static atomic_bool requested;
static int wakeup = -1;

static BOOL CALLBACK make_wakeup(INIT_ONCE *once, void *unused, void **result) {
    (void)once;
    (void)unused;
    (void)result;
    wakeup = wakeup_new();
    return TRUE;
}

int stop_fd(void) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, make_wakeup, NULL, NULL);
    return wakeup;
}

void stop_request(void) {
    requested = true;
    wakeup_set(stop_fd());
}

bool stop_requested(void) { return requested; }

// It runs on a thread of its own. With FALSE, Windows ends the process.
static BOOL WINAPI on_control_event(DWORD event) {
    static atomic_bool pressed_before;
    const bool is_key = event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
    if (is_key && atomic_exchange(&pressed_before, true)) {
        return FALSE;
    }
    stop_request();
    wait_interrupt();
    if (!is_key) {
        Sleep(INFINITE); // the process ends when this returns, or else after five seconds
    }
    return TRUE;
}

// Windows sets the time that a closed window leaves, so the policies do not differ here.
void stop_catch(stop_policy policy) {
    static bool catching;
    (void)policy;
    if (!catching) {
        catching = true;
        stop_fd();
        wait_allow_interrupts();
        SetConsoleCtrlHandler(on_control_event, TRUE);
    }
}
