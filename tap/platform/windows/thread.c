// Threads and locks on Windows.
#include "platform/thread.h"

#include "platform/windows/win32.h"

#include <stdlib.h>

struct thread {
    HANDLE handle;
    void (*run)(void *context);
    void *context;
};

struct thread_lock {
    SRWLOCK mutex;
    CONDITION_VARIABLE changed;
};

static DWORD WINAPI enter(void *context) {
    const thread *self = context;
    self->run(self->context);
    return 0;
}

thread *thread_start(void (*run)(void *context), void *context) {
    thread *self = allocated(NULL, sizeof *self);
    *self = (thread){.run = run, .context = context};
    self->handle = CreateThread(NULL, 0, enter, self, 0, NULL);
    if (!checked(self->handle != NULL)) {
        free(self);
        return NULL;
    }
    return self;
}

void thread_join(thread *self) {
    WaitForSingleObject(self->handle, INFINITE);
    CloseHandle(self->handle);
    free(self);
}

thread_lock *lock_new(void) {
    thread_lock *self = allocated(NULL, sizeof *self);
    *self = (thread_lock){SRWLOCK_INIT, CONDITION_VARIABLE_INIT};
    return self;
}

void lock_free(thread_lock *self) { free(self); }
void lock_take(thread_lock *self) { AcquireSRWLockExclusive(&self->mutex); }
void lock_release(thread_lock *self) { ReleaseSRWLockExclusive(&self->mutex); }
void lock_notify(thread_lock *self) { WakeConditionVariable(&self->changed); }

void lock_wait(thread_lock *self) {
    SleepConditionVariableSRW(&self->changed, &self->mutex, INFINITE, 0);
}
