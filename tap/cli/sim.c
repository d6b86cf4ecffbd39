// otscope sim: simulated displays on an endpoint.
#include "cli/live.h"
#include "cli/subcommands.h"
#include "sim/bugs.h"
#include "sim/server.h"

#include <stdio.h>

static const char *fault_name(size_t index) {
    return index < SIM_FAULT_COUNT ? sim_fault_about((sim_fault)index)->name : NULL;
}

static const option DIALECT = {
    .name = "dialect",
    .value = "NAME",
    .kind = OPTION_IS_CHOICE,
    .choice_at = dialect_name_at,
    .companion = &OPTION_DIALECT_FILE,
    .help = "The family of displays to be; by default that of --dialect-file, or else iiyama.",
};

static const option MONITOR = {
    .name = "monitor",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .min = 1,
    .max = UINT8_MAX,
    .repeats = true,
    .help = "Put a display with this monitor id on the line; 1 by default.",
};

static const option FAULT = {
    .name = "fault",
    .value = "NAME[=MS][@PERCENT]",
    .kind = OPTION_IS_TEXT,
    .choice_at = fault_name,
    .repeats = true,
    .help = "Misbehave in this way, on every command or on a share of them.",
};

static const option LIST_FAULTS = {.name = "list-faults", .help = "Say what each fault does."};

static const char *bug_name(size_t index) {
    return index < SIM_BUG_COUNT ? sim_bug_about((sim_bug)index)->name : NULL;
}

static const option BUG = {
    .name = "bug",
    .value = "NAME[=MS]",
    .kind = OPTION_IS_TEXT,
    .choice_at = bug_name,
    .repeats = true,
    .help = "Plant this firmware bug, for otscope-fuzz to find. A hang or restart lasts MS "
            "milliseconds, or with 0 for ever.",
};

static const option LIST_BUGS = {.name = "list-bugs", .help = "Say what each bug does."};

static const option SEED = {
    .name = "seed",
    .value = "N",
    .kind = OPTION_IS_NUMBER,
    .max = UINT64_MAX,
    .help =
        "Choose which commands the faults strike (1 by default). One seed always gives the same.",
};

static const option PLAIN_STATUS = {
    .name = "plain-status",
    .help = "Send every status under code 00, also in a dialect that may use the Set's code.",
};

static bool close_simulation(void *context, presenter *shown, port_error *error) {
    (void)shown;
    return sim_server_close(context, error);
}

static size_t simulated_dialect(const arguments *given) {
    const otsc_dialect_set own = dialects_from_files(given);
    return (size_t)option_number(given, &DIALECT, own != 0 ? otsc_set_last(own) : 0);
}

static bool read_config(const arguments *given, sim_config *config, uint8_t monitors[UINT8_MAX],
                        port_error *error) {
    *config = (sim_config){
        .catalog = shared_catalog(),
        .dialect = simulated_dialect(given),
        .monitors = monitors,
        .seed = option_number(given, &SEED, 1),
        .plain_status = option_given(given, &PLAIN_STATUS),
    };
    const option_value *value = NULL;
    for (size_t i = 0; (value = option_at(given, &MONITOR, i)) != NULL; i++) {
        if (memchr(monitors, (int)value->number, config->monitor_count) == NULL) {
            monitors[config->monitor_count++] = (uint8_t)value->number;
        }
    }
    if (config->monitor_count == 0) {
        monitors[config->monitor_count++] = 1;
    }
    for (size_t i = 0; (value = option_at(given, &FAULT, i)) != NULL; i++) {
        if (!sim_faults_parse(&config->faults, value->text, error)) {
            return false;
        }
    }
    return true;
}

static bool read_bugs(const arguments *given, sim_bugs *bugs, port_error *error) {
    const option_value *value = NULL;
    for (size_t i = 0; (value = option_at(given, &BUG, i)) != NULL; i++) {
        if (!sim_bugs_parse(bugs, value->text, error)) {
            return false;
        }
    }
    return true;
}

static void announce(const sim_server *server, endpoint_kind kind, const sim_config *config,
                     live_source *source) {
    otsc_text ready = otsc_text_over(source->ready, sizeof source->ready);
    otsc_text_format(&ready, "%s %s as a simulated %s display, monitor",
                     kind == ENDPOINT_TCP ? "connected to" : "listening on",
                     sim_server_name(server), config->catalog->dialects[config->dialect]->name);
    for (size_t i = 0; i < config->monitor_count; i++) {
        otsc_text_format(&ready, "%s %u", i > 0 ? "," : "", (unsigned)config->monitors[i]);
    }
}

static bool open_simulation(const arguments *given, chunk_sink sink, notifier notices,
                            live_source *source, port_error *error) {
    (void)notices;
    sim_config config;
    uint8_t monitors[UINT8_MAX];
    endpoint where;
    static sim_bugs bugs; // the simulator points to them
    if (!read_config(given, &config, monitors, error) || !read_bugs(given, &bugs, error) ||
        !endpoint_parse(given->operands[0], &where, error)) {
        return false;
    }
    const port_options options = chosen_port_options(given);
    sim_bugs_plant(&bugs, &config);
    sim_server *server = sim_server_open(&config, &where, &options, sink, error);
    if (server == NULL) {
        return false;
    }
    source->running = sim_server_watcher(server);
    source->close = close_simulation;
    announce(server, where.kind, &config, source);
    return true;
}

static int list(const sim_misbehaviour *all, size_t count, int width, const char *before_time,
                const char *after_time) {
    for (const sim_misbehaviour *one = all; one < all + count; one++) {
        printf("%-*s%s", width, one->name, one->effect);
        if (one->usual_ms != 0) {
            printf(" (%s%u %s)", before_time, one->usual_ms, after_time);
        }
        putchar('\n');
    }
    return EXIT_DONE;
}

static int run_sim(const arguments *given) {
    if (option_given(given, &LIST_BUGS)) {
        return list(sim_bug_about(0), SIM_BUG_COUNT, 27, "for ", "ms");
    }
    if (option_given(given, &LIST_FAULTS)) {
        return list(sim_fault_about(0), SIM_FAULT_COUNT, 19, "", "by default");
    }
    if (given->operand_count == 0) {
        return usage_error(given, "name an endpoint, such as listen:5000 or pty:/tmp/display");
    }
    presenter_settings settings;
    if (!chosen_presentation(given, &settings)) {
        return EXIT_TROUBLE;
    }
    settings.dialect = otsc_set_of(simulated_dialect(given));
    return live_run(given, &settings, &(live_kind){open_simulation, SOURCE_DROPS, false});
}

const subcommand SIM_SUBCOMMAND = {
    .name = "sim",
    .usage = "ENDPOINT",
    .brief = "be a simulated display, working or faulty",
    .description =
        "Answers as the dialect's manual says, and keeps every setting: a Set changes the next "
        "Get. "
        "It is one display of id 1, or one for each --monitor, of the first dialect unless "
        "--dialect names another. It prints the conversation as 'otscope read' does.\n"
        "The endpoint is listen:[ADDRESS:]PORT (loopback by default; port 0 takes a free one), "
        "pty:LINK, a serial device, or HOST[:PORT] to connect to.",
    .options = OPTIONS(&DIALECT, &MONITOR, &OPTION_BAUD, &FAULT, &LIST_FAULTS, &BUG, &LIST_BUGS,
                       &SEED, &PLAIN_STATUS, &OPTION_TIMEOUT, PRINTING_OPTIONS, RECORDING_OPTIONS),
    .examples = EXAMPLES({"A display on this machine's port 5000", "listen:5000 --dialect iiyama"},
                         {"Two displays on a virtual serial port",
                          "pty:/tmp/display --dialect qx --monitor 1 --monitor 2"},
                         {"One that drops a tenth of its replies and splits the rest",
                          "listen:5000 --fault drop@10 --fault split --seed 7"}),
    .max_operands = 1,
    .run = run_sim,
};
