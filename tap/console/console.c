// Joins the scene to the terminal, and decides when to draw.
#include "console/console.h"

#include "base/memory.h"
#include "console/scene.h"
#include "console/terminal.h"
#include "platform/tty.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    REDRAW_MS = 80, // news is drawn at once, but no more often than this

    BACKGROUND_CHECK_MS = 250, // no signal tells a running job that it is in the foreground again
};

struct console {
    scene shown;
    canvas screen;
    int job_fd;
    bool on_screen;
    bool stale;
    bool quit;
    int64_t next_draw;
};

bool console_is_possible(void) { return terminal_is_usable(); }

console *console_open(const console_options *options, port_error *error) {
    const int job_fd = job_control_open();
    if (job_fd < 0) {
        port_fail(error, errno, "cannot start the console: %s", strerror(errno));
        return NULL;
    }
    if (!terminal_open(options->presentation->color, error)) {
        job_control_close();
        return NULL;
    }
    console *self = must_allocate(1, sizeof *self);
    scene_init(&self->shown, options);
    self->job_fd = job_fd;
    self->stale = true;
    return self;
}

void console_close(console *self) {
    terminal_close();
    job_control_close();
    canvas_free(&self->screen);
    scene_free(&self->shown);
    free(self);
}

void console_add(console *self, const otsc_record *record) {
    scene_add(&self->shown, record);
    self->stale = true;
}

static void add_notice(console *self, bool failure, const char *text) {
    const otsc_stamp timeless = {.time_ns = OTSC_NO_TIME};
    scene_notice(&self->shown, self->shown.live ? clock_stamp() : timeless, failure, text);
    self->stale = true;
}

void console_notice(console *self, const char *text) { add_notice(self, false, text); }

void console_failure(console *self, const char *text) { add_notice(self, true, text); }

void console_progress(console *self, double share) {
    self->stale |= share != self->shown.progress;
    self->shown.progress = share;
}

static void draw_at_once(console *self) {
    self->stale = true;
    self->next_draw = 0;
}

static void prepare(void *context, loop *turn) {
    console *self = context;
    loop_watch(turn, self->job_fd, WAIT_READ);
    loop_watch(turn, tty_output_awaited(), WAIT_WRITE);
    if (self->on_screen) {
        loop_watch(turn, terminal_keyboard(), WAIT_READ);
    }
    if (self->shown.search.running || self->quit) {
        loop_wake_at(turn, 0);
    } else if (self->stale && tty_output_awaited() < 0) {
        loop_wake_at(turn, self->next_draw);
    }
}

static void follow_job_control(console *self) {
    const job_news news = job_control_take_news();
    if (news.suspend) {
        terminal_leave();
        self->on_screen = false;
        job_control_suspend();
    } else if (news.continued && self->on_screen) {
        terminal_leave(); // after SIGSTOP the shell has had the screen, and may still have it
        self->on_screen = false;
    }
    draw_at_once(self);
}

static void read_keys(console *self) {
    while (!self->quit) {
        const int key = terminal_read_key();
        if (key == TERMINAL_NO_KEY) {
            return;
        }
        if (key == PRESS_CONTROL('L')) {
            terminal_forget_screen();
        } else {
            self->quit = !scene_press(&self->shown, key);
        }
        draw_at_once(self);
    }
}

static void draw(console *self) {
    self->on_screen = terminal_enter();
    if (!self->on_screen) {
        self->next_draw = clock_steady() + BACKGROUND_CHECK_MS * OTSC_NS_PER_MS;
        return;
    }
    terminal_fit(&self->screen);
    scene_draw(&self->shown, &self->screen);
    terminal_show(&self->screen);
    self->stale = false;
    self->next_draw = clock_steady() + REDRAW_MS * OTSC_NS_PER_MS;
    tty_output_pass_on(false);
}

static bool step(void *context, const loop *turn) {
    console *self = context;
    if (loop_ready(turn, self->job_fd) != 0) {
        follow_job_control(self);
    }
    const int keyboard = self->on_screen ? loop_ready(turn, terminal_keyboard()) : 0;
    if ((keyboard & WAIT_BROKEN) != 0) {
        self->quit = true;
    } else if (keyboard != 0) {
        read_keys(self);
    }
    char complaint[PORT_MESSAGE_MAX];
    while (stderr_next_line(complaint, sizeof complaint)) {
        console_failure(self, complaint);
    }
    if (self->shown.search.running) {
        scene_search_on(&self->shown);
        self->stale = true;
    }
    if (tty_output_pass_on(false) && self->stale && !self->quit &&
        loop_now(turn) >= self->next_draw) {
        draw(self);
    }
    return !self->quit;
}

watcher console_watcher(console *self, const presenter *counting) {
    self->shown.tallies = presenter_summary(counting);
    return (watcher){prepare, step, self};
}

void console_linger(console *self) {
    self->shown.ended = true;
    self->stale = true;
    if (self->shown.tallies->records > 0) {
        loop_run(&(watcher){prepare, step, self}, 1);
    }
}
