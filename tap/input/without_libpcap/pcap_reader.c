// pcap files through our own reader.
#include "base/memory.h"
#include "input/capture/capture.h"
#include "input/capture/pcap_file.h"

#include <stdlib.h>

typedef struct {
    reader base;
    capture *into;
    classic_pcap file;
} own_reader;

static bool step(reader *base) {
    own_reader *self = (own_reader *)base;
    for (size_t i = 0; i < READER_BATCH; i++) {
        packet next;
        if (!classic_pcap_next(&self->file, &next)) {
            return false;
        }
        capture_take(self->into, &next);
    }
    return true;
}

static void release(reader *base) { free(base); }

reader *pcap_reader(capture *into, source *from) {
    classic_pcap file;
    if (!classic_pcap_open(&file, from)) {
        return NULL;
    }
    own_reader *self = must_allocate(1, sizeof *self);
    *self = (own_reader){{step, release}, into, file};
    capture_resume(into);
    return &self->base;
}
