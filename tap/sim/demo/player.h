// Plays the demo's story to its simulated displays. It does no I/O and reads no clock.
#ifndef OTSCOPE_SIM_DEMO_PLAYER_H
#define OTSCOPE_SIM_DEMO_PLAYER_H

#include "sim/demo/story.h"

typedef struct story_player story_player;

// The controller sends on lane 0, and the displays on lane 1.
typedef void wire_fn(void *context, uint8_t lane, const uint8_t *bytes, size_t size);

// NULL, with the cause in `why`, on failure.
story_player *player_new(const otsc_catalog *catalog, int64_t now, otsc_text *why);
void player_free(story_player *self);

// Puts on the wire what is due, and returns when more will be.
int64_t player_run(story_player *self, int64_t now, wire_fn *put, void *context);
// Has the controller send these bytes before the story's next step. False if they are more than
// STORY_BYTES_MAX, or if others still wait for their turn.
bool player_interject(story_player *self, const uint8_t *bytes, size_t size);

#endif
