// Finds the frames in a source text, and says how each is meant. It reads no files.
#ifndef OTSCOPE_INPUT_CODE_FINDER_H
#define OTSCOPE_INPUT_CODE_FINDER_H

#include "input/code/likeness.h"
#include "session/source_place.h"
#include "stream/sink.h"

typedef struct {
    const char *name;  // of its file, whose ending tells how comments are written; or NULL
    const char *chars; // UTF-8 or a code page, up to a NUL
    uint64_t lines_before;
} code_text;

typedef enum {
    ROLE_WHOLE, // it goes on the wire as it stands
    ROLE_BODY,  // code appends its checksum
    ROLE_PART,  // a template or a prefix, of which nothing can be wrong
    ROLE_ODD,   // hex digits that do not pair up into bytes
} literal_role;

typedef struct {
    const literal *written;
    literal_role role;
    otsc_direction direction;
    bool is_sicp;
    bool in_comment;
    text_place start;
    text_place end; // just after it
} found_frame;

// It lasts until the call returns.
typedef void found_frame_fn(void *context, const found_frame *found);

typedef struct {
    uint64_t building_line; // the first with code that builds commands; or 0
    bool computes_checksum;
} code_survey;

// Calls `visit` in the order of the text.
code_survey find_frames(const code_text *text, const otsc_catalog *catalog, found_frame_fn *visit,
                        void *context);

// Opens a link for one frame.
void *open_excerpt(chunk_sink sink, const char *name);
// Feeds a whole frame, or a body with its checksum, on a link of its own.
void feed_alone(const found_frame *found, const char *name, chunk_sink sink);

#endif
