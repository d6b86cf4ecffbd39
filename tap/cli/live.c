// Joins a live source to the presenter and the console.
#include "cli/live.h"

#include "cli/screen.h"
#include "platform/file.h"

typedef struct {
    presenter *shown;
    console *screen; // NULL when records are printed as lines
    bool outlasts_output;
} front_end;

static void pass_notice(void *context, const char *text) {
    const front_end *front = context;
    if (front->screen != NULL) {
        console_notice(front->screen, text);
    } else {
        presenter_flush(front->shown);
        complain("%s", text);
    }
}

static bool flush_output(void *context, const loop *turn) {
    (void)turn;
    const front_end *front = context;
    return presenter_flush(front->shown) || front->outlasts_output;
}

static void show_until_stopped(source_thread *queue, const live_source *source, front_end *front) {
    pass_notice(front, source->ready);
    const watcher watchers[] = {
        source_thread_start(queue, source->running, presenter_sink(front->shown),
                            (notifier){pass_notice, front}),
        session_alarm(presenter_session(front->shown)),
        {.step = flush_output, .context = front},
        front->screen != NULL ? console_watcher(front->screen, front->shown) : (watcher){0},
    };
    loop_run(watchers, sizeof watchers / sizeof watchers[0]);
    if (front->screen != NULL) {
        presenter_flush(front->shown);
        console_linger(front->screen);
    }
    source_thread_stop(queue);
}

int live_run(const arguments *given, presenter_settings *settings, const live_kind *kind) {
    stop_catch(STOP_LIVE);
    source_thread *queue = source_thread_new(kind->when_behind);
    live_source source = {0};
    port_error error = {0};
    // The source comes first, so that a mistyped port does not cost an earlier recording.
    if (!kind->open(given, source_thread_sink(queue), source_thread_notifier(queue), &source,
                    &error)) {
        complain("%s", error.text);
        source_thread_free(queue);
        return EXIT_TROUBLE;
    }
    // Others depend on a source that transmits, so a full disk must not end it. A closed pipe does:
    // that is how `| head` says that it has seen enough.
    front_end front = {.outlasts_output = kind->when_behind == SOURCE_DROPS &&
                                          file_about(FD_STDOUT).kind != FILE_OTHER};
    if (kind->has_console && wants_console(given)) {
        open_console(given, source.title, true, settings, &front.screen);
    }
    front.shown = presenter_open(settings);
    if (front.shown != NULL) {
        show_until_stopped(queue, &source, &front);
    }
    close_console(&front.screen);
    const bool closed_well = source.close(source.running.context, front.shown, &error);
    source_thread_free(queue);
    const int status = front.shown != NULL ? presenter_close(front.shown) : EXIT_TROUBLE;
    if (!closed_well) {
        complain("%s", error.text);
    }
    return closed_well ? status : EXIT_TROUBLE;
}

port_options chosen_port_options(const arguments *given) {
    return (port_options){.baud = (uint32_t)option_number(given, &OPTION_BAUD, OTSC_BAUD_USUAL)};
}

bool read_display_target(const char *target, endpoint *where) {
    port_error error;
    if (!endpoint_parse(target, where, &error)) {
        complain("%s", error.text);
        return false;
    }
    if (where->kind == ENDPOINT_LISTEN || where->kind == ENDPOINT_PTY) {
        complain("%s would wait for a controller; name the display as a device path or HOST[:PORT]",
                 target);
        return false;
    }
    return true;
}
