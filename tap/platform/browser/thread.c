// A page's module has one thread. With no lock to be had, nothing starts another.
#include "platform/thread.h"

#include <stddef.h>

thread *thread_start(void (*run)(void *context), void *context) {
    (void)run, (void)context;
    return NULL;
}

void thread_join(thread *self) { (void)self; }

thread_lock *lock_new(void) { return NULL; }
void lock_free(thread_lock *self) { (void)self; }
void lock_take(thread_lock *self) { (void)self; }
void lock_release(thread_lock *self) { (void)self; }
void lock_wait(thread_lock *self) { (void)self; }
void lock_notify(thread_lock *self) { (void)self; }
