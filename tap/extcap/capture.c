// Taps serial ports, or the demo line, and writes a recording into Wireshark's FIFO.
#include "extcap/capture.h"

#include "base/message.h"
#include "dialects/dialects.h"
#include "output/record/recorder.h"
#include "sim/demo/demo.h"

static bool flush(void *output, const loop *turn) {
    (void)turn;
    return recorder_flush(output);
}

static bool record_ports(const otsc_catalog *catalog, const serial_tap_options *ports,
                         recorder *output) {
    session *analysis = session_new(catalog, 0, 0, recorder_record, output);
    port_error error;
    serial_tap *tap =
        serial_tap_open(ports, recorder_watch(output, session_sink(analysis)), &error);
    if (tap != NULL) {
        const watcher watchers[] = {
            serial_tap_watcher(tap), session_alarm(analysis), {.step = flush, .context = output}};
        loop_run(watchers, sizeof watchers / sizeof watchers[0]);
        serial_tap_close(tap);
    } else {
        complain("%s", error.text);
    }
    session_finish(analysis);
    session_free(analysis);
    return tap != NULL;
}

static bool record_demo(const otsc_catalog *catalog, recorder *output) {
    char buffer[OTSC_TEXT_MAX];
    otsc_text why = otsc_text_over(buffer, sizeof buffer);
    demo *line = demo_start(catalog, &why);
    if (line == NULL) {
        complain("%s", why.chars);
        return false;
    }
    const serial_tap_options ports = {
        .paths = {demo_device(line, 0), demo_device(line, 1)}, .count = OTSC_LANES, .name = "demo"};
    bool done = record_ports(catalog, &ports, output);
    demo_stop(line);
    return done;
}

// The FIFO is opened first: Wireshark waits for that even if the ports then fail.
int capture_run(const char *fifo, serial_tap_options ports) {
    static otsc_catalog catalog;
    otsc_load_dialects(&catalog);
    recorder *output = recorder_open(&(recorder_settings){.path = fifo});
    if (output == NULL) {
        return EXIT_TROUBLE;
    }
    stop_catch(STOP_LIVE);
    bool done =
        ports.count > 0 ? record_ports(&catalog, &ports, output) : record_demo(&catalog, output);
    return recorder_close(output) && done ? EXIT_DONE : EXIT_TROUBLE;
}
