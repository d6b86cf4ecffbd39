// Plays the packets of otscope's own recordings back into the analyzer.
#include "recorded.h"

#include "analysis.h"
#include "columns.h"

#include "stream/recording.h"

#include <epan/expert.h>

#include <string.h>

static wmem_map_t *channels; // by the link's id
static expert_field ei_too_new = EI_INIT;
static expert_field ei_damaged = EI_INIT;

void recorded_register(void) {
    static ei_register_info items[] = {
        {&ei_too_new,
         {"otsc.recording.too_new", PI_UNDECODED, PI_WARN,
          "A later otscope made this recording; install that version's plugin", EXPFILL}},
        {&ei_damaged,
         {"otsc.recording.damaged", PI_MALFORMED, PI_ERROR,
          "This packet of the recording is damaged", EXPFILL}},
    };
    expert_register_field_array(expert_register_protocol(proto_otsc), items, G_N_ELEMENTS(items));
    channels =
        wmem_map_new_autoreset(wmem_epan_scope(), wmem_file_scope(), g_int64_hash, g_int64_equal);
}

static channel *channel_of(const recorded_packet *packet, packet_info *pinfo) {
    channel *found = wmem_map_lookup(channels, &packet->link);
    if (found == NULL) {
        const char *name = packet->address;
        found = analysis_open(format_text(pinfo->pool, (const void *)name, strlen(name)),
                              &packet->info.traits);
        wmem_map_insert(channels,
                        wmem_memdup(wmem_file_scope(), &packet->link, sizeof packet->link), found);
    }
    return found;
}

static void play(const recorded_packet *packet, packet_info *pinfo) {
    for (size_t i = 0; i < packet->busy_count; i++) {
        channel *busy = wmem_map_lookup(channels, &packet->busy[i].link);
        if (busy != NULL) {
            const otsc_chunk chunk = recording_busy_chunk(&packet->busy[i]);
            analysis_feed(busy, pinfo, NULL, &chunk);
        }
    }
    for (size_t i = 0; i < packet->ended_count; i++) {
        channel *ended = wmem_map_remove(channels, &packet->ended[i]);
        if (ended != NULL) {
            analysis_close(ended, pinfo);
        }
    }
    otsc_chunk chunks[RECORDING_CHUNKS_MAX];
    size_t count = recording_chunks(packet, analysis_stamp(pinfo), chunks);
    if (count > 0) {
        channel *line = channel_of(packet, pinfo);
        segment *place = history_add_segment(pinfo, 0);
        for (size_t i = 0; i < count; i++) {
            analysis_feed(line, pinfo, place, &chunks[i]);
        }
        analysis_preview(line, packet->chunk.lane);
    }
}

bool recorded_take(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree) {
    tvbuff_t *whole = tvb_get_ds_tvb(tvb);
    guint size = tvb_captured_length(whole);
    recorded_packet packet;
    recording_result result = size > 0
                                  ? recording_parse(tvb_get_ptr(whole, 0, (int)size), size, &packet)
                                  : RECORDING_FOREIGN;
    if (result == RECORDING_FOREIGN) {
        return false;
    }
    if (result != RECORDING_PARSED) {
        bool too_new = result == RECORDING_TOO_NEW;
        columns_add_note(pinfo, too_new ? "Recorded by a later otscope" : "Damaged recording");
        proto_tree_add_expert(tree, pinfo, too_new ? &ei_too_new : &ei_damaged, tvb, 0, 0);
        return true;
    }
    if (!PINFO_FD_VISITED(pinfo)) {
        play(&packet, pinfo);
    }
    if (packet.chunk.kind == OTSC_CHUNK_SETTLE) {
        columns_add_note(pinfo, "Time-out");
    } else if (packet.chunk.kind == OTSC_CHUNK_CLOSED) {
        columns_add_note(pinfo, "Connection closed");
    }
    return true;
}
