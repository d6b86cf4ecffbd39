// Turns the packets of a recording back into links and chunks.
#ifndef OTSC_STREAM_PLAYBACK_H
#define OTSC_STREAM_PLAYBACK_H

#include "stream/recording.h"

// Each open link has a place in a table of this size. When all that it may take are in use, the
// one that has been quiet longest is ended; a recording of ours needs thousands at once for that.
enum { PLAYBACK_LINKS_MAX = 16384 };

typedef struct playback playback;

playback *playback_new(chunk_sink sink, allocator memory);
// `packet` is from recording_parse, and `stamp` holds its time and number in the file.
void playback_packet(playback *self, const recorded_packet *packet, otsc_stamp stamp);
// Ends the links that are still open, and frees the rest.
void playback_close(playback *self);

#endif
