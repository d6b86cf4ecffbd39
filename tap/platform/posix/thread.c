// Threads and locks with pthreads.
#include "platform/thread.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

struct thread {
    pthread_t id;
    void (*run)(void *context);
    void *context;
};

struct thread_lock {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
};

static void *enter(void *context) {
    const thread *self = context;
    self->run(self->context);
    return NULL;
}

thread *thread_start(void (*run)(void *context), void *context) {
    thread *self = malloc(sizeof *self);
    if (self == NULL) {
        return NULL;
    }
    *self = (thread){.run = run, .context = context};
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGILL);
    sigdelset(&blocked, SIGFPE);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const int failure = pthread_create(&self->id, NULL, enter, self);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (failure != 0) {
        free(self);
        errno = failure;
        return NULL;
    }
    return self;
}

void thread_join(thread *self) {
    pthread_join(self->id, NULL);
    free(self);
}

thread_lock *lock_new(void) {
    thread_lock *self = malloc(sizeof *self);
    if (self != NULL) {
        pthread_mutex_init(&self->mutex, NULL);
        pthread_cond_init(&self->changed, NULL);
    }
    return self;
}

void lock_free(thread_lock *self) {
    pthread_mutex_destroy(&self->mutex);
    pthread_cond_destroy(&self->changed);
    free(self);
}

void lock_take(thread_lock *self) { pthread_mutex_lock(&self->mutex); }
void lock_release(thread_lock *self) { pthread_mutex_unlock(&self->mutex); }
void lock_wait(thread_lock *self) { pthread_cond_wait(&self->changed, &self->mutex); }
void lock_notify(thread_lock *self) { pthread_cond_signal(&self->changed); }
