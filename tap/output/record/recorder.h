// Writes records to a pcapng file from which `otscope read` gives them back (docs/recording.md).
//
//     recorder *r = recorder_open(&settings);
//     session *s = session_new(catalog, 0, 0, recorder_record, r);
//     chunk_sink sink = recorder_watch(r, session_sink(s));
//     ...feed the sink, and call recorder_flush before waiting for more...
//     session_finish(s);
//     bool whole = recorder_close(r);
#ifndef OTSCOPE_OUTPUT_RECORD_RECORDER_H
#define OTSCOPE_OUTPUT_RECORD_RECORDER_H

#include "output/record/pcapng.h"
#include "stream/sink.h"

typedef struct recorder recorder;

// Writes the file's header at once. Complains and returns NULL if it cannot.
recorder *recorder_open(const recorder_settings *settings);
// Every link of the session must go through the returned sink, which tells how links end.
chunk_sink recorder_watch(recorder *self, chunk_sink session_sink);
// An otsc_record_fn whose context is the recorder.
void recorder_record(void *context, const otsc_record *record);
// Hands all that was recorded to the kernel. After a failed write it complains once (but not of a
// reader that went away), leaves the file readable, records no more, and returns false.
bool recorder_flush(recorder *self);
// Of the open file, for waiting.
int recorder_fd(const recorder *self);
// Flushes and frees. False if anything was lost, other than to a reader that went away.
bool recorder_close(recorder *self);

#endif
