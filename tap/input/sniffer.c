// Listens to a network interface, and hands its packets to the capture.
#include "input/sniffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "input/capture/libpcap.h"
#include "platform/clock.h"

enum {
    // In immediate mode every packet takes a slot of this size in the kernel's buffer. Our segments
    // are far smaller, and what is cut off becomes a gap.
    SNAP_LENGTH = 9216,
    KERNEL_BUFFER_SIZE = 16 * 1024 * 1024,
    PACKETS_A_CALL = 4096, // a flood must leave the caller time for its keys
};

struct sniffer {
    input_context in;
    capture into;
    pcap_t *handle;
    char *interface;
    unsigned dropped;
    int64_t drops_checked; // in which second
};

static void report_missing_interface(input_context *in) {
    char names[INPUT_MESSAGE_MAX / 2];
    otsc_text text = otsc_text_over(names, sizeof names);
    char error[PCAP_ERRBUF_SIZE];
    pcap_if_t *all = NULL;
    if (pcap_findalldevs(&all, error) == 0) {
        for (const pcap_if_t *one = all; one != NULL; one = one->next) {
            if ((one->flags & PCAP_IF_UP) != 0) {
                otsc_text_format(&text, "%s%s", text.length > 0 ? ", " : "; try ", one->name);
            }
        }
        pcap_freealldevs(all);
    }
    context_report(in, INPUT_ERROR, 0, "no such interface%s", names);
}

static bool activate(sniffer *self) {
    // Without nanoseconds it gives microseconds, which capture_dispatch takes too.
    const bool set_up =
        pcap_set_snaplen(self->handle, SNAP_LENGTH) == 0 &&
        pcap_set_buffer_size(self->handle, KERNEL_BUFFER_SIZE) == 0 &&
        pcap_set_immediate_mode(self->handle, 1) == 0 &&
        pcap_set_promisc(self->handle, strcmp(self->interface, "any") != 0) == 0 && // mirror ports
        pcap_set_tstamp_precision(self->handle, PCAP_TSTAMP_PRECISION_NANO) != PCAP_ERROR_ACTIVATED;
    const int status = set_up ? pcap_activate(self->handle) : PCAP_ERROR_ACTIVATED;
    if (status == PCAP_ERROR_PERM_DENIED || status == PCAP_ERROR_PROMISC_PERM_DENIED) {
        context_report(&self->in, INPUT_ERROR, 0,
                       "permission denied: capturing needs root or CAP_NET_RAW. Use sudo, or "
                       "`sudo tcpdump -i %s -U -w - | otscope read -`",
                       self->interface);
    } else if (status == PCAP_ERROR_NO_SUCH_DEVICE) {
        report_missing_interface(&self->in);
    } else if (status != 0) {
        const char *detail = pcap_geterr(self->handle);
        context_report(&self->in, status < 0 ? INPUT_ERROR : INPUT_NOTICE, 0, "%s",
                       detail[0] != '\0' ? detail : pcap_statustostr(status));
    }
    return status >= 0;
}

// In a filter, each "vlan" moves all that follows it behind one more tag.
static bool compile_for_tags(sniffer *self, const char *filter, struct bpf_program *program) {
    if (pcap_datalink(self->handle) != DLT_EN10MB || strstr(filter, "vlan") != NULL) {
        return false;
    }
    const size_t size = 3 * strlen(filter) + 64;
    char *wider = must_allocate(size, 1);
    snprintf(wider, size, "(%s) or (vlan and ((%s) or (vlan and (%s))))", filter, filter, filter);
    const bool done = pcap_compile(self->handle, program, wider, 1, PCAP_NETMASK_UNKNOWN) == 0;
    free(wider);
    return done;
}

static bool set_filter(sniffer *self, const char *filter) {
    struct bpf_program program;
    struct bpf_program wider;
    bool done = pcap_compile(self->handle, &program, filter, 1, PCAP_NETMASK_UNKNOWN) == 0;
    if (done && compile_for_tags(self, filter, &wider)) {
        pcap_freecode(&program);
        program = wider;
    }
    if (done) {
        done = pcap_setfilter(self->handle, &program) == 0;
        pcap_freecode(&program);
    }
    if (!done) {
        context_report(&self->in, INPUT_ERROR, 0, "cannot use the filter \"%s\": %s", filter,
                       pcap_geterr(self->handle));
    }
    return done;
}

static bool start(sniffer *self, const char *filter) {
    char error[PCAP_ERRBUF_SIZE];
    self->handle = pcap_create(self->interface, error);
    if (self->handle != NULL &&
        (!activate(self) || (filter != NULL && !set_filter(self, filter)))) {
        return false;
    }
    if (self->handle == NULL || pcap_setnonblock(self->handle, 1, error) != 0) {
        context_report(&self->in, INPUT_ERROR, 0, "%s", error);
        return false;
    }
    return true;
}

static void release(sniffer *self) {
    if (self->handle != NULL) {
        pcap_close(self->handle);
    }
    free(self->interface);
    free(self);
}

sniffer *sniffer_open(const char *interface, const char *filter, const input_options *options,
                      chunk_sink sink) {
    sniffer *self = must_allocate(1, sizeof *self);
    self->in = (input_context){.options = *options, .sink = sink, .stats.format = "live"};
    self->into.in = &self->in;
    self->interface = must_copy(interface);
    context_begin(&self->in, self->interface);
    if (!start(self, filter)) {
        release(self);
        return NULL;
    }
    return self;
}

int sniffer_fd(const sniffer *self) { return pcap_get_selectable_fd(self->handle); }

static void count_drops(sniffer *self) {
    struct pcap_stat counts;
    if (pcap_stats(self->handle, &counts) == 0 && counts.ps_drop != self->dropped) {
        const unsigned fresh = counts.ps_drop - self->dropped;
        self->dropped = counts.ps_drop;
        self->in.stats.dropped += fresh;
        context_report(&self->in, INPUT_NOTICE, 0,
                       "the kernel dropped %u packet%s; a capture filter such as \"tcp port %d\" "
                       "lightens the load",
                       fresh, fresh == 1 ? "" : "s", OTSC_TCP_PORT);
    }
}

bool sniffer_read(sniffer *self) {
    const int64_t now = clock_stamp().time_ns;
    const int taken = capture_dispatch(&self->into, self->handle, PACKETS_A_CALL);
    if (taken < 0) {
        context_begin(&self->in, self->interface);
        context_report(&self->in, INPUT_ERROR, 0, "%s", pcap_geterr(self->handle));
        return false;
    }
    if (taken == 0 && self->into.tcp != NULL) {
        tcp_table_advance(self->into.tcp, now);
    }
    if (now / OTSC_NS_PER_S != self->drops_checked) {
        self->drops_checked = now / OTSC_NS_PER_S;
        count_drops(self);
    }
    return true;
}

void sniffer_close(sniffer *self, input_stats *stats) {
    count_drops(self);
    capture_finish(&self->into);
    if (stats != NULL) {
        *stats = self->in.stats;
    }
    release(self);
}
