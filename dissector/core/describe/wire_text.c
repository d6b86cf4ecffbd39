// The texts of faults in the bytes and on the line.
#include "core/describe/finding_text.h"
#include "core/frame/frame_check.h"
#include "core/frame/other_protocols.h"

// Whether the checksum is right for another value of a field. `error` is wrong XOR right.
static bool other_value_text(otsc_text *text, const otsc_record *record, uint8_t error) {
    otsc_readings readings;
    otsc_record_readings(record, &readings);
    const otsc_reading *reading = &readings.items[0];
    if (!otsc_fits(reading->fit) || reading->op == OTSC_STATUS ||
        reading->layout->field_count == 0) {
        return false;
    }
    const otsc_field *field = &reading->layout->fields[0];
    otsc_frame other = record->piece.frame;
    other.data[field->offset] ^= error;
    if (field->kind == OTSC_FIELD_TEXT || otsc_field_is_reserved(field) ||
        otsc_field_size(field, &other) == 0 ||
        otsc_layout_fit(reading->layout, &other, NULL) != OTSC_FIT_EXACT) {
        return false;
    }
    otsc_text_add(text, " It fits \"");
    otsc_reading_text(text, reading, &other);
    otsc_text_add(text, "\": the value may have been changed and the checksum not");
    otsc_text_char(text, '.');
    return true;
}

static void checksum_cause_text(otsc_text *text, const otsc_record *record, uint8_t found,
                                uint8_t right) {
    const otsc_piece *piece = &record->piece;
    const uint8_t error = found ^ right;
    uint8_t sum = 0;
    for (size_t i = 0; i + 1 < piece->size; i++) {
        sum = (uint8_t)(sum + piece->bytes[i]);
    }
    if (record->direction == OTSC_REPLY && !record->circumstances.written &&
        (error & (error - 1)) == 0) {
        // A display works its checksums out, so it does not send stale ones.
        otsc_text_add(text, " One bit is off, as after noise on the line.");
    } else if ((piece->frame.monitor ^ error) == 1) {
        otsc_text_add(text,
                      " It fits monitor 1: the id may have been changed and the checksum not.");
    } else if (error == piece->bytes[OTSC_PART_HEADER]) {
        otsc_text_add(text, otsc_is_sicp(&piece->frame) ? " It leaves the size out of the XOR."
                                                        : " It leaves the header out of the XOR.");
    } else if (found == sum) {
        otsc_text_add(text, " It is the sum of the bytes, not their XOR.");
    } else if (found == 0) {
        otsc_text_add(text, " It may never have been filled in.");
    } else if (!other_value_text(text, record, error) && piece->odd_fixed &&
               !record->circumstances.written) {
        otsc_text_add(text,
                      " A fixed byte is wrong too, so the frame may have changed on the way.");
    }
}

static void checksum_text(otsc_text *text, const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    const uint8_t found = piece->bytes[piece->size - 1];
    const uint8_t right = otsc_xor(piece->bytes, piece->size - 1U);
    const otsc_advice *advice = &record->advice;
    if (advice->outcome == OTSC_ADVICE_OPEN || advice->slip != OTSC_SLIP_WRAPPING) {
        otsc_text_format(text, "The checksum is %X, but the bytes before it give %X.", found,
                         right);
    } else {
        otsc_text_format(text, "The checksum is %X and should be %X.", found, right);
        checksum_cause_text(text, record, found, right);
    }
    otsc_advice_text(text, record);
}

static void length_text(otsc_text *text, const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    const size_t length_at = otsc_length_offset(piece->frame.kind);
    const uint8_t found = piece->bytes[length_at];
    const size_t right = piece->size - length_at - 1;
    if (piece->shape == OTSC_SHAPE_SLIPPED) {
        otsc_text_add(text, "A byte is missing or doubled before Length.");
    } else if (record->advice.outcome == OTSC_ADVICE_OPEN ||
               record->advice.outcome == OTSC_ADVICE_INVALID || piece->odd_fixed) {
        otsc_text_format(text, "Length is %X, but it is followed by ", found);
        otsc_text_count(text, right, "byte");
        otsc_text_add(text, found == right + 1 ? ": one may have been left out." : ".");
    } else if (right >= OTSC_LENGTH_MIN && right <= OTSC_LENGTH_MAX) {
        otsc_text_format(text, "Length is %X and should be %X: the data bytes plus %u.", found,
                         (unsigned)right, OTSC_LENGTH_MIN);
    } else {
        otsc_text_format(text, "Length is %X, outside %X to %X: a frame holds 0 to %u data bytes.",
                         found, OTSC_LENGTH_MIN, OTSC_LENGTH_MAX, OTSC_DATA_MAX);
    }
    otsc_advice_text(text, record);
}

static void truncated_text(otsc_text *text, const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    const size_t declared = otsc_is_sicp(&piece->frame)
                                ? piece->bytes[0]
                                : otsc_declared_size(piece->frame.kind, piece->bytes, piece->size);
    otsc_text_add(text, "The frame stops after ");
    otsc_text_count(text, piece->size, "byte");
    if (declared != SIZE_MAX) {
        otsc_text_format(text, " of %u", (unsigned)declared);
    }
    if (declared == piece->size + 1U) {
        const otsc_advice *advice = &record->advice;
        const bool is_checksum =
            advice->slip == OTSC_SLIP_NO_CHECKSUM && advice->outcome > OTSC_ADVICE_OPEN;
        otsc_text_add(text, is_checksum ? ": the checksum is missing."
                                        : ": the checksum or another byte is missing.");
        otsc_advice_text(text, record);
    } else if (record->advice.outcome != OTSC_NO_ADVICE) {
        otsc_text_char(text, '.');
        otsc_advice_text(text, record);
    } else if (piece->size == OTSC_PART_CATEGORY) {
        otsc_text_add(text, ", at its first 00: the sender may be treating it as a C string.");
    } else {
        otsc_text_add(text, record->circumstances.tcp || record->circumstances.written
                                ? ". Check the byte count that is sent."
                                : ". Check the byte count that is sent, and the cable.");
    }
}

static void header_text(otsc_text *text, const otsc_record *record) {
    const otsc_piece *piece = &record->piece;
    const uint8_t header = otsc_header_of(piece->frame.kind);
    if (piece->size == otsc_wire_size(piece->frame.kind, piece->frame.size)) {
        otsc_text_format(text, "The first byte is %X and should be %X.", piece->bytes[0], header);
    } else {
        otsc_text_format(text, "The frame lacks its first byte, %X%s.", header,
                         otsc_xor(piece->bytes, piece->size) == 0 ? ", and so does its checksum"
                                                                  : "");
    }
    otsc_advice_text(text, record);
}

static void disguise_text(otsc_text *text, const otsc_record *record) {
    static const char *const causes[] = {
        [OTSC_SHAPE_HEX_TEXT] = "The frame was sent as ASCII text, not as bytes. Switch the sender "
                                "to hex or binary mode.",
        [OTSC_SHAPE_DIGIT_BYTES] = "Each hex digit was sent as a byte of its own. Two digits make "
                                   "one byte.",
        [OTSC_SHAPE_UTF8] = "The frame was encoded as UTF-8, so each byte above 7F became two. "
                            "Write bytes, not a string.",
        [OTSC_SHAPE_NEWLINE] = "A newline byte in the frame became 0D 0A. Open the port in raw or "
                               "binary mode.",
        [OTSC_SHAPE_DOUBLED_FF] = "FF was doubled, as Telnet does. Use a raw TCP connection.",
        [OTSC_SHAPE_REPLACED] = "The frame was encoded as text, which replaced each byte above 7F. "
                                "Write bytes, not a string.",
    };
    otsc_text_add(text, causes[record->piece.shape]);
    if (record->piece.has_code) {
        otsc_advice_text(text, record);
    }
}

static void fixed_field_text(otsc_text *text, const otsc_record *record) {
    const otsc_direction kind = record->piece.frame.kind;
    for (otsc_part part = OTSC_PART_CATEGORY; part <= OTSC_PART_CONTROL; part++) {
        const uint8_t found = record->piece.bytes[otsc_part_offset(kind, part)];
        if (otsc_part_is_fixed(kind, part) && found != otsc_fixed_value(part)) {
            otsc_text_format(text, "%s is %X and should be %X. ", otsc_part_label(part), found,
                             otsc_fixed_value(part));
        }
    }
    otsc_text_add(text, "Some displays ignore that and others refuse it.");
    if ((record->findings & OTSC_CONTENT_FINDINGS) == 0) {
        otsc_advice_text(text, record);
    }
}

static void other_protocol_text(otsc_text *text, const otsc_record *record) {
    const otsc_other_protocol *protocol =
        otsc_find_other_protocol(record->piece.bytes, record->piece.size);
    otsc_text_format(text, "This is a well-formed message in %s", protocol->name);
    if (protocol->port != 0) {
        otsc_text_format(text, ", whose usual TCP port is %u", protocol->port);
    }
    otsc_text_add(
        text,
        record->direction == OTSC_REPLY
            ? ". The device seems to be of another kind, and needs a driver for that protocol."
            : ". The displays that otscope knows do not speak it. For them, use a driver whose "
              "commands begin with A6.");
}

static void telnet_text(otsc_text *text, const otsc_record *record) {
    otsc_text_add(text,
                  record->piece.shape == OTSC_SHAPE_TELNET
                      ? "A serial server negotiates Telnet here, and the controller does not. The "
                        "server will take FF out of commands and double it in replies."
                      : "The serial server is in Telnet mode, and has doubled FF in this frame.");
    otsc_text_add(text, " Switch the server's port to raw mode.");
}

static void junk_text(otsc_text *text, const otsc_record *record) {
    if (otsc_looks_like_text(record->piece.bytes, record->piece.size)) {
        otsc_text_add(text, "This is text, not a frame: a console's output, or another protocol.");
    } else {
        otsc_text_add(text, "These bytes are not a frame: noise, or another protocol.");
    }
    if (record->circumstances.at_start && record->piece.size < OTSC_FRAME_MAX) {
        otsc_text_add(text,
                      " They come first, so they may be the end of a frame that began earlier.");
    }
}

static void wrong_baud_text(otsc_text *text, const otsc_record *record) {
    const unsigned baud = record->circumstances.amount;
    otsc_text_add(text, "The port gives steady noise and no frames");
    if (baud > 0) {
        otsc_text_format(text, " at %u baud", baud);
    }
    if (baud == OTSC_BAUD_USUAL || baud == OTSC_BAUD_FAST) {
        otsc_text_format(text, ". Try --baud %u",
                         baud == OTSC_BAUD_USUAL ? OTSC_BAUD_FAST : OTSC_BAUD_USUAL);
    } else {
        otsc_text_format(text, ". Try --baud %u or %u", OTSC_BAUD_USUAL, OTSC_BAUD_FAST);
    }
    otsc_text_add(text, ", and check that both devices use the same rate.");
}

static void gap_text(otsc_text *text, const otsc_record *record) {
    otsc_text_add(text, record->event == OTSC_EVENT_UNPLUGGED
                            ? "Until the adapter returns, the capture loses "
                            : "The capture lost ");
    if (record->circumstances.amount > 0) {
        otsc_text_count(text, record->circumstances.amount, "byte");
    } else {
        otsc_text_add(text, "bytes");
    }
    otsc_text_format(text, " from the %s. That is not the devices' fault.",
                     otsc_sender_name(record->direction));
}

static const char *plain_text(const otsc_record *record, otsc_finding finding) {
    if (finding == OTSC_FINDING_LINE_ENDING) {
        return "A line ending follows the frame. A frame ends with its checksum: turn the "
               "sender's terminator off.";
    }
    return record->event == OTSC_EVENT_BREAK
               ? "The line was held low: a device lost power, a plug moved, or the baud rate is "
                 "too high."
               : "The UART saw a parity or framing error here. Check the cable, and that both "
                 "ends use the same baud rate and 8N1.";
}

void otsc_wire_finding_text(otsc_text *text, const otsc_record *record, otsc_finding finding) {
    static void (*const writers[OTSC_FINDING_COUNT])(otsc_text *, const otsc_record *) = {
        [OTSC_FINDING_CHECKSUM] = checksum_text,
        [OTSC_FINDING_LENGTH] = length_text,
        [OTSC_FINDING_TRUNCATED] = truncated_text,
        [OTSC_FINDING_HEADER_MISSING] = header_text,
        [OTSC_FINDING_HEX_AS_TEXT] = disguise_text,
        [OTSC_FINDING_MANGLED] = disguise_text,
        [OTSC_FINDING_OTHER_PROTOCOL] = other_protocol_text,
        [OTSC_FINDING_SICP] = otsc_protocol_text,
        [OTSC_FINDING_TELNET] = telnet_text,
        [OTSC_FINDING_JUNK] = junk_text,
        [OTSC_FINDING_FIXED_FIELD] = fixed_field_text,
        [OTSC_FINDING_WRONG_BAUD] = wrong_baud_text,
        [OTSC_FINDING_GAP] = gap_text,
    };
    if (otsc_slip_leads(record)) {
        otsc_slip_text(text, record);
        otsc_advice_text(text, record);
    } else if (otsc_is_sicp(&record->piece.frame) &&
               (finding == OTSC_FINDING_LENGTH || finding == OTSC_FINDING_HEADER_MISSING)) {
        otsc_sicp_size_text(text, record);
    } else if (writers[finding] != NULL) {
        writers[finding](text, record);
    } else {
        otsc_text_add(text, plain_text(record, finding));
    }
}
