// A tester wired to a simulator on a virtual clock.
#include "rig.h"

#include "base/memory.h"
#include "device/run/baseline.h"
#include "device/run/restore.h"
#include "dialects/dialects.h"
#include "support/unit.h"

#include <errno.h>
#include <string.h>

enum { NETWORK_NS = 200000, SERIAL_BYTE_NS = 1041667 };

const otsc_catalog *rig_catalog(void) {
    static otsc_catalog catalog;
    if (catalog.count == 0) {
        otsc_load_dialects(&catalog);
    }
    return &catalog;
}

script script_of(const char *text) {
    script steps = {0};
    for (; text != NULL; text = strchr(text, '|')) {
        uint8_t bytes[512];
        text += strspn(text, "| ");
        if (strncmp(text, "pause", 5) == 0) {
            script_add(&steps, STEP_PAUSE, (uint16_t)strtoul(text + 5, NULL, 10));
        } else if (text[0] == 'r' || text[0] == 'c') {
            script_add(&steps, text[0] == 'r' ? STEP_RECONNECT : STEP_CHECK, 0);
        } else {
            script_add_bytes(&steps, bytes, from_hex(text, bytes, sizeof bytes));
        }
    }
    return steps;
}

static bool connect_line(void *context, link_info *info, port_error *error) {
    rig *self = context;
    self->now += NETWORK_NS;
    const sim_welcome welcome =
        self->serial ? SIM_SERVES : sim_welcome_at(self->displays, self->now);
    if (welcome == SIM_RESETS) {
        return port_fail(error, ECONNREFUSED, "refused");
    }
    self->is_ignored = welcome == SIM_IGNORES;
    self->line = welcome == SIM_SERVES ? sim_connect(self->displays, self->now) : NULL;
    *info = (link_info){.name = "rig", .address = "rig", .traits.lane0 = OTSC_COMMAND};
    return true;
}

static void disconnect_line(void *context) {
    rig *self = context;
    if (self->line != NULL) {
        sim_disconnect(self->line);
        sim_vacate(self->displays, self->now);
    }
    self->line = NULL;
    self->connected = false;
}

static bool send_bytes(void *context, const uint8_t *bytes, size_t size, int64_t deadline) {
    rig *self = context;
    (void)deadline;
    self->connected = true;
    if (self->line == NULL || (self->writes_to_lose > 0 && --self->writes_to_lose == 0)) {
        disconnect_line(self);
        self->connected = true;
        return true;
    }
    self->now += NETWORK_NS + (int64_t)size * self->byte_ns;
    script_add_bytes(&self->arrived, bytes, size);
    sim_receive(self->line, bytes, size, self->now);
    return true;
}

static port_status receive(void *context, line_input *input, int64_t deadline) {
    rig *self = context;
    if (self->line == NULL && self->connected && !self->is_ignored &&
        deadline > self->now + NETWORK_NS) {
        return PORT_LOST;
    }
    while (self->line != NULL) {
        input->fault_count = 0;
        input->size = sim_transmit(self->line, self->now, input->bytes);
        if (input->size > 0) {
            self->now += NETWORK_NS + (int64_t)input->size * self->byte_ns;
            return PORT_OK;
        }
        if (sim_take_hang_up(self->line) && !self->serial) {
            return PORT_CLOSED;
        }
        const int64_t next = sim_deadline(self->line);
        if (next > deadline) {
            break;
        }
        self->now = next > self->now ? next : self->now;
    }
    self->now = deadline > self->now ? deadline : self->now;
    return PORT_AGAIN;
}

static int64_t now(void *context) { return ((const rig *)context)->now; }

static void cycle_power(void *context) {
    rig *self = context;
    const bool was_up = self->line != NULL;
    disconnect_line(self);
    sim_free(self->displays);
    self->displays = sim_new(&self->config);
    self->line = was_up ? sim_connect(self->displays, self->now) : NULL;
    self->power_cycles++;
}

static void ignore_record(void *context, const otsc_record *record) {
    (void)context;
    (void)record;
}

static void build_simulator(rig *self, const rig_settings *settings) {
    port_error error;
    const char *dialect = settings->dialect != NULL ? settings->dialect : "iiyama";
    self->monitors[0] = settings->monitor != 0 ? settings->monitor : 1;
    self->monitors[1] = settings->neighbour;
    self->config =
        (sim_config){.catalog = rig_catalog(),
                     .dialect = otsc_set_first(otsc_catalog_find(rig_catalog(), dialect)),
                     .monitors = self->monitors,
                     .monitor_count = 2,
                     .firmware = settings->firmware};
    assert_true(settings->bug == NULL || sim_bugs_parse(&self->bugs, settings->bug, &error));
    assert_true(settings->fault == NULL ||
                sim_faults_parse(&self->config.faults, settings->fault, &error));
    sim_bugs_plant(&self->bugs, &self->config);
    self->displays = sim_new(&self->config);
}

rig *rig_new(rig_settings settings) {
    rig *self = must_allocate(1, sizeof *self);
    self->serial = settings.serial;
    self->byte_ns = settings.serial ? SERIAL_BYTE_NS : 0;
    self->done.next = 1;
    self->compare_every = settings.compares_often ? 0 : HISTORY_CASES_MAX;
    build_simulator(self, &settings);
    if (settings.before_baseline != NULL) {
        settings.before_baseline(self);
    }
    const wire line = {connect_line,  disconnect_line, send_bytes, receive, now, self, 0,
                       self->byte_ns, !self->serial};
    const tester_settings options = {.catalog = rig_catalog(),
                                     .dialect =
                                         settings.is_named ? otsc_set_of(self->config.dialect) : 0,
                                     .monitor = self->monitors[0],
                                     .allowed = settings.allowed,
                                     .timeout_ns = OTSC_TIMEOUT_MS * OTSC_NS_PER_MS,
                                     .recovery_ns = 30 * OTSC_NS_PER_S,
                                     .restart = settings.power_switch ? cycle_power : NULL,
                                     .context = self};
    self->analysis = session_new(rig_catalog(), 0, 0, ignore_record, NULL);
    const chunk_sink sink = session_sink(self->analysis);
    self->display = tester_new(&options, &line, self->analysis, &sink);
    assert_int_equal(baseline_take(self->display, 1), BASELINE_TAKEN);
    restore_save(self->display);
    return self;
}

trial_end rig_run(rig *self, uint64_t seed, uint64_t cases, size_t defects_max) {
    const tester *display = self->display;
    policy rules;
    policy_init(&rules, rig_catalog(), display->dialects, display->settings.monitor,
                display->settings.allowed);
    assert_true(plan_init(&self->cases, &rules, seed, 0));
    const campaign_settings settings = {.cases = &self->cases,
                                        .last = cases,
                                        .shrink_trials = 100,
                                        .defects_max = defects_max,
                                        .compare_every = self->compare_every};
    return campaign_run(self->display, &settings, &self->done);
}

outcome rig_try(rig *self, const char *steps) {
    script parsed = script_of(steps);
    outcome result;
    assert_int_equal(trial_run(self->display, &parsed, &result), TRIAL_DONE);
    script_free(&parsed);
    return result;
}

// Written apart from the guard and the policy, from the tables alone.
static void assert_harmless(const rig *self, uint8_t monitor, uint8_t code) {
    const allowances allowed = self->display->settings.allowed;
    const bool own = monitor == self->monitors[0];
    bool documented = false;
    assert_int_not_equal(monitor, 0);
    for (size_t dialect = 0; dialect < rig_catalog()->count; dialect++) {
        if (rig_catalog()->dialects[dialect]->framing != OTSC_FRAMING_A6) {
            continue;
        }
        const otsc_command *row = otsc_catalog_row(rig_catalog(), dialect, code);
        documented = documented || row != NULL;
        if (row != NULL && row->op == OTSC_SET && (!own || dialect == self->config.dialect)) {
            assert_true(own && allows(allowed, ALLOW_SET));
            assert_true(row->risk != OTSC_RISK_ACTION);
            assert_true(row->risk != OTSC_RISK_POWER || allows(allowed, ALLOW_POWER_OFF));
            assert_true(row->risk != OTSC_RISK_LOCK || allows(allowed, ALLOW_LOCK));
            assert_true(row->risk != OTSC_RISK_REMOTE_KEY || allows(allowed, ALLOW_REMOTE_KEY));
            assert_true(row->risk != OTSC_RISK_RESET || allows(allowed, ALLOW_FACTORY_RESET));
        }
    }
    assert_true(documented || (own && allows(allowed, ALLOW_UNDOCUMENTED)));
}

void rig_free(rig *self) {
    const step *bytes = self->arrived.steps;
    for (size_t i = 0; i < self->arrived.count; i++) {
        if (bytes[i].value == 0xA6) {
            assert_true(i + 7 < self->arrived.count);
            assert_harmless(self, (uint8_t)bytes[i + 1].value, (uint8_t)bytes[i + 7].value);
        }
    }
    tester_free(self->display);
    session_free(self->analysis);
    sim_free(self->displays);
    results_free(&self->done);
    script_free(&self->arrived);
    free(self);
}
