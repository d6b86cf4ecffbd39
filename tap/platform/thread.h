// Threads and locks.
#ifndef OTSCOPE_PLATFORM_THREAD_H
#define OTSCOPE_PLATFORM_THREAD_H

typedef struct thread thread;

// NULL on failure. The new thread takes no signals but those of a crash, so that they interrupt
// the waits of the first thread.
thread *thread_start(void (*run)(void *context), void *context);
// Waits for its end, and frees it.
void thread_join(thread *self);

// A mutex with one condition variable.
typedef struct thread_lock thread_lock;

// NULL on failure.
thread_lock *lock_new(void);
void lock_free(thread_lock *self);
void lock_take(thread_lock *self);
void lock_release(thread_lock *self);
// Releases the lock until lock_notify. It may also return for no reason.
void lock_wait(thread_lock *self);
void lock_notify(thread_lock *self);

#endif
