// Taps serial ports, or the demo line, and writes a recording into Wireshark's FIFO.
#include "extcap/capture.h"

#include "base/message.h"
#include "options/dialect_options.h"
#include "output/record/recorder.h"
#include "sim/demo/demo.h"

// On Windows no signal comes, and on a silent line no write would tell that Wireshark has stopped.
static void watch_fifo(void *output, loop *turn) { loop_watch(turn, recorder_fd(output), 0); }

static bool flush(void *output, const loop *turn) {
    return recorder_flush(output) && loop_ready(turn, recorder_fd(output)) == 0;
}

static bool record_ports(const otsc_catalog *catalog, const serial_tap_options *ports,
                         recorder *output) {
    session *analysis = session_new(catalog, 0, 0, recorder_record, output);
    port_error error;
    const chunk_sink sink = recorder_watch(output, session_sink(analysis));
    serial_tap *tap =
        ports->count > 0 ? serial_tap_open(ports, sink, &error) : demo_open(catalog, sink, &error);
    if (tap != NULL) {
        const watcher watchers[] = {
            serial_tap_watcher(tap), session_alarm(analysis), {watch_fifo, flush, output}};
        loop_run(watchers, sizeof watchers / sizeof watchers[0]);
        serial_tap_close(tap);
    } else {
        complain("%s", error.text);
    }
    session_finish(analysis);
    session_free(analysis);
    return tap != NULL;
}

// The FIFO is opened first: Wireshark waits for that even if the ports then fail.
int capture_run(const char *fifo, serial_tap_options ports) {
    (void)load_user_dialects(&(arguments){0}); // as the plugin does, it goes on without a bad one
    recorder *output = recorder_open(&(recorder_settings){.path = fifo});
    if (output == NULL) {
        return EXIT_TROUBLE;
    }
    stop_catch(STOP_LIVE);
    const bool done = record_ports(shared_catalog(), &ports, output);
    return recorder_close(output) && done ? EXIT_DONE : EXIT_TROUBLE;
}
