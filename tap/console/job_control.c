// The signals that concern a full-screen program, as news that a loop can wait for.
#include "console/job_control.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { SIGNAL_COUNT = 3 };
static const int SIGNALS[SIGNAL_COUNT] = {SIGWINCH, SIGTSTP, SIGCONT};

static struct sigaction earlier[SIGNAL_COUNT];
static int news_pipe[2];

static void pass_on(int signal_number) {
    const int saved = errno;
    const unsigned char number = (unsigned char)signal_number;
    (void)!write(news_pipe[1], &number, 1);
    errno = saved;
}

bool job_control_open(port_error *error) {
    if (pipe2(news_pipe, O_CLOEXEC | O_NONBLOCK) != 0) {
        return port_fail(error, errno, "cannot start the console: %s", strerror(errno));
    }
    const struct sigaction action = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        sigaction(SIGNALS[i], NULL, &earlier[i]);
        // A shell without job control has its children ignore Ctrl-Z.
        if (SIGNALS[i] != SIGTSTP || earlier[i].sa_handler != SIG_IGN) {
            sigaction(SIGNALS[i], &action, NULL);
        }
    }
    return true;
}

void job_control_close(void) {
    for (size_t i = 0; i < SIGNAL_COUNT; i++) {
        sigaction(SIGNALS[i], &earlier[i], NULL);
    }
    close(news_pipe[0]);
    close(news_pipe[1]);
}

int job_control_fd(void) { return news_pipe[0]; }

job_news job_control_take_news(void) {
    job_news news = {0};
    unsigned char number = 0;
    while (read(news_pipe[0], &number, 1) == 1) {
        news.resized |= number == SIGWINCH;
        news.continued |= number == SIGCONT;
        // A pipeline's other programs stop at once, so the shell may have continued us already.
        news.suspend = number == SIGTSTP || (news.suspend && number != SIGCONT);
    }
    return news;
}

void job_control_suspend(void) {
    struct sigaction ours;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
}
