// Writes packets to a pcapng file, or to a rotating set of them.
#ifndef OTSCOPE_OUTPUT_RECORD_PCAPNG_H
#define OTSCOPE_OUTPUT_RECORD_PCAPNG_H

#include "output/record/recorder.h"

typedef struct pcapng_writer pcapng_writer;

// Complains and returns NULL if it cannot write the file's header.
pcapng_writer *pcapng_open(const recorder_settings *settings);
// Goes on to the next file first, if the packet would not fit.
void pcapng_add(pcapng_writer *self, uint64_t time_ns, const uint8_t *data, size_t size,
                const char *comment);
// As recorder_flush and recorder_close.
bool pcapng_flush(pcapng_writer *self);
bool pcapng_close(pcapng_writer *self);

#endif
