// Writes packets to a pcapng file, or to a rotating set of them.
#ifndef OTSCOPE_OUTPUT_RECORD_PCAPNG_H
#define OTSCOPE_OUTPUT_RECORD_PCAPNG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *path;          // a file, or a FIFO or device
    uint64_t rotate_bytes;     // the most in one file; 0 for a single file
    uint32_t keep;             // how many files to keep; 0 for all
    const char *const *inputs; // paths that it must not overwrite; "-" is stdin
    size_t input_count;
} recorder_settings;

typedef struct pcapng_writer pcapng_writer;

// Complains and returns NULL if it cannot write the file's header.
pcapng_writer *pcapng_open(const recorder_settings *settings);
// Goes on to the next file first, if the packet would not fit.
void pcapng_add(pcapng_writer *self, uint64_t time_ns, const uint8_t *data, size_t size,
                const char *comment);
// As recorder_flush and recorder_close.
bool pcapng_flush(pcapng_writer *self);
int pcapng_fd(const pcapng_writer *self);
bool pcapng_close(pcapng_writer *self);

#endif
