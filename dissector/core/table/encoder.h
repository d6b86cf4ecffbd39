// Frames from the dialect tables. Start one here, change it with otsc_field_put, and turn it into
// bytes with otsc_frame_write.
#ifndef OTSC_CORE_TABLE_ENCODER_H
#define OTSC_CORE_TABLE_ENCODER_H

#include "core/table/decoder.h"

// Gives the frame the layout's size, and the usual value in every field.
void otsc_encode_defaults(const otsc_layout *layout, otsc_frame *frame);
// A valid frame, with the usual value in every field.
otsc_frame otsc_encode_command(const otsc_command *command, uint8_t monitor);
// A valid report to a Get, with the usual values or the row's sample text.
otsc_frame otsc_encode_report(const otsc_command *get, uint8_t monitor);
// `code` is OTSC_STATUS_CODE, or the Set's where the dialect has that style.
otsc_frame otsc_encode_status(uint8_t monitor, uint8_t code, otsc_status status);

// Puts a reply into that form of SICP. Status 03 becomes NACK, and any other refusal NAV.
void otsc_encode_sicp_reply(otsc_frame *reply, otsc_framing framing, uint8_t group);

// In SICP a byte that may be left off changes the meaning, so it is sent only if it was `given`.
void otsc_trim_optional(const otsc_layout *layout, const bool *given, otsc_frame *frame);

// Makes the text, up to OTSC_DATA_MAX characters of it, the frame's data.
void otsc_encode_text(otsc_frame *frame, const char *text);

// Copies each value to the field of the same key, except those that mean "keep as it is".
// It makes a report from a Set, and the Set that restores a report. True if `to` changed.
bool otsc_copy_values(const otsc_layout *from_layout, const otsc_frame *from,
                      const otsc_layout *to_layout, otsc_frame *to);

#endif
