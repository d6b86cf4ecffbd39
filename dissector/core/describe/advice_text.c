// Words what the gate of track/advice.h has decided. It prints no frame that has not passed there.
#include "core/describe/finding_text.h"
#include "core/frame/sicp.h"
#include "core/table/translate.h"

static const char *sicp_part_at(const otsc_frame *frame, size_t at) {
    if (at + 1 >= otsc_data_offset(frame)) {
        return at >= otsc_data_offset(frame) ? "a data byte" : "the code";
    }
    return at == OTSC_SICP_GROUP_AT ? "the group byte" : "the monitor id";
}

static void meaning_text(otsc_text *text, const otsc_record *record, const otsc_frame *frame,
                         otsc_dialect_set dialects) {
    otsc_readings readings;
    otsc_decode_all(record->catalog, dialects, frame, NULL, &readings);
    otsc_readings valid = {0};
    for (size_t i = 0; i < readings.count; i++) {
        if (otsc_fits(readings.items[i].fit)) {
            valid.items[valid.count++] = readings.items[i];
        }
    }
    otsc_text_char(text, '"');
    otsc_readings_text(text, record->catalog, valid.count > 0 ? &valid : &readings, frame);
    otsc_text_char(text, '"');
}

static void meant_text(otsc_text *text, const otsc_record *record) {
    meaning_text(text, record, &record->advice.meant, record->advice.spoken);
}

// What is known of a frame in which a part is made up.
static void outline_text(otsc_text *text, const otsc_record *record, const otsc_frame *frame,
                         otsc_dialect_set dialects) {
    const otsc_reading reading =
        otsc_decode(record->catalog, otsc_set_first(dialects), frame, NULL);
    otsc_subject_text(text, &reading, frame);
    otsc_text_add(text, " with a byte left out");
}

static const char *part_at(const otsc_advice *advice) {
    static const char *const parts[] = {[OTSC_PART_MONITOR] = "the monitor id",
                                        [OTSC_PART_LENGTH] = "Length",
                                        [OTSC_PART_CONTROL] = "the control byte 01",
                                        [OTSC_PART_CODE] = "the code",
                                        [OTSC_PART_DATA] = "a data byte"};
    if (otsc_is_sicp(&advice->meant)) {
        return sicp_part_at(&advice->meant, advice->at);
    }
    otsc_part part = OTSC_PART_DATA;
    while (part > OTSC_PART_MONITOR && otsc_part_offset(advice->meant.kind, part) > advice->at) {
        part--;
    }
    return parts[part] != NULL ? parts[part] : "a zero after the monitor id";
}

void otsc_slip_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    uint8_t bytes[OTSC_FRAME_MAX];
    otsc_frame_write(&advice->meant, bytes);
    switch (advice->slip) {
    case OTSC_SLIP_LEFT_OUT:
        otsc_text_format(text, "The frame is one byte short, and seems to lack %s.",
                         part_at(advice));
        break;
    case OTSC_SLIP_EXTRA:
        otsc_text_format(text, "The frame has one byte too many, at %s.", part_at(advice));
        break;
    case OTSC_SLIP_ZEROS:
        otsc_text_format(
            text, "A %s has %u zero bytes after the monitor id, and this one does not.",
            otsc_direction_name(advice->meant.kind),
            (unsigned)otsc_part_offset(advice->meant.kind, OTSC_PART_LENGTH) - OTSC_PART_CATEGORY);
        break;
    case OTSC_SLIP_PADDING:
        otsc_text_add(text, "The data stops short of its last bytes.");
        break;
    case OTSC_SLIP_HEX_IN_DECIMAL:
        otsc_text_format(text,
                         "It looks as if hex %X was copied into a decimal list, where it is %u.",
                         bytes[advice->at], bytes[advice->at]);
        break;
    case OTSC_SLIP_DECIMAL_IN_HEX:
        otsc_text_format(text, "It looks as if decimal %u was written as hex, where it is %X.",
                         bytes[advice->at], bytes[advice->at]);
        break;
    default:
        otsc_text_format(text, "It fits if one bit of %s is changed, as after %s.", part_at(advice),
                         record->circumstances.written ? "a typing slip"
                                                       : "noise on the line or a typing slip");
    }
}

static void candidate_text(otsc_text *text, const otsc_record *record, unsigned bit) {
    const otsc_advice *advice = &record->advice;
    const otsc_frame *frame = bit == 1 ? &advice->meant : &advice->frame;
    const otsc_dialect_set dialects = bit == 1 ? advice->spoken : advice->rival_spoken;
    if ((advice->vague & bit) != 0) {
        outline_text(text, record, frame, dialects);
        return;
    }
    meaning_text(text, record, frame, dialects);
    if (advice->meant.monitor != advice->frame.monitor) {
        otsc_text_format(text, " for monitor %u", frame->monitor);
    }
    if ((advice->passed & bit) != 0) {
        otsc_text_add(text, " (");
        otsc_text_frame(text, frame);
        otsc_text_char(text, ')');
    }
}

static void open_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    if (advice->was_sent && advice->slip == OTSC_SLIP_FLIPPED_BIT) {
        otsc_text_add(text, " It is one bit away from a frame that this controller has sent "
                            "before, so the cause may be noise on the line.");
    } else if (record->circumstances.serial &&
               otsc_has_finding(record->findings, OTSC_FINDING_CHECKSUM)) {
        otsc_text_add(text, " The cause may be noise on the line.");
    }
    otsc_text_add(text, " It may have been ");
    candidate_text(text, record, 1);
    otsc_text_add(text, " or ");
    candidate_text(text, record, 2);
    otsc_text_add(text, advice->count > 2 ? ", among others" : "");
    otsc_text_add(text, "; the bytes do not tell which.");
}

static void vague_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    if (advice->slip >= OTSC_SLIP_HEX_IN_DECIMAL) {
        otsc_text_add(text, " That would make it ");
        meant_text(text, record);
        otsc_text_add(text, ", but this is a guess.");
    } else if (advice->at == OTSC_PART_MONITOR) {
        otsc_text_add(text, " Nothing tells whether it was meant for all displays or for one.");
    } else {
        otsc_text_add(text, " It may be ");
        outline_text(text, record, &advice->meant, advice->spoken);
        otsc_text_add(text, ", and nothing tells the value of that byte.");
    }
}

static void wanted_text(otsc_text *text, const otsc_record *record, const otsc_frame *frame,
                        otsc_dialect_set dialects) {
    otsc_text_add(text, " For ");
    meaning_text(text, record, frame, dialects);
    if (dialects == record->advice.shown) {
        otsc_text_add(text, " it wants ");
    } else {
        otsc_text_add(text, ", ");
        otsc_text_dialects(text, record->catalog, dialects, "or");
        otsc_text_add(text, " wants ");
    }
    otsc_text_frame(text, frame);
    otsc_text_char(text, '.');
}

// By the command's name, or by that of one of its values.
static bool has_row_for(const otsc_dialect *dialect, const otsc_command *meant) {
    bool has = otsc_dialect_find(dialect, meant->op, meant->name) != NULL;
    for (size_t i = 0; i < meant->request->field_count; i++) {
        has |= otsc_dialect_find(dialect, meant->op, meant->request->fields[i].key) != NULL;
    }
    return has;
}

// Where there is no frame to give: what the display has in its place.
static void nearest_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    const otsc_command *meant =
        otsc_decode(record->catalog, otsc_set_first(advice->spoken), &advice->meant, NULL).command;
    for (size_t d = 0; d < record->catalog->count; d++) {
        const otsc_dialect *dialect = record->catalog->dialects[d];
        const otsc_field *field = NULL;
        const otsc_command *packing = otsc_packing_row(dialect, meant, &field);
        const bool has_same = has_row_for(dialect, meant);
        if (!otsc_set_has(advice->shown, d) || (!has_same && packing == NULL)) {
            continue;
        }
        if (has_same) {
            otsc_text_add(text, " No frame there is sure to mean the same.");
        } else {
            otsc_text_format(text,
                             " There, the %s is one of several values in \"%s %s\" (code %X).",
                             field->label, otsc_op_name(packing->op), packing->name, packing->code);
        }
        // A command line would need the path of a user's file, quoted for a shell that we do not
        // know.
        if (dialect->path != NULL) {
            otsc_text_format(text, " See the file of %s.", dialect->name);
        } else {
            otsc_text_format(text, " See: otscope commands --dialect %s", dialect->name);
        }
        return;
    }
    otsc_text_format(text, " Its manual has no command to %s the ", otsc_op_name(meant->op));
    otsc_name_text(text, meant->name);
    otsc_text_char(text, '.');
}

static void no_twin_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    if (advice->passed == 0) {
        nearest_text(text, record);
        return;
    }
    otsc_translations said;
    otsc_translate(record->catalog, &advice->meant, advice->spoken, advice->shown, &said);
    otsc_text_add(text, " No one frame there is sure to mean the same.");
    for (size_t i = 0; i < said.count; i++) {
        if ((advice->passed >> i & 1) != 0) {
            wanted_text(text, record, &said.items[i].frame, said.items[i].dialects);
        }
    }
}

static void would_be_refused_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    const otsc_dialect_set dialects = advice->is_foreign ? advice->shown : advice->spoken;
    const otsc_reading reading =
        otsc_decode(record->catalog, otsc_set_first(dialects), &advice->frame, NULL);
    otsc_text_add(text, " The display would probably refuse ");
    meaning_text(text, record, &advice->frame, dialects);
    otsc_text_add(text, " even so.");
    if (!otsc_objections_text(text, record, &reading, &advice->frame)) {
        otsc_text_add(text, " Its earlier replies say so.");
    }
}

// Between what is wrong with the bytes and what to send: the further steps that lead there.
static void steps_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    const bool is_damaged =
        (record->findings & (OTSC_CONTENT_FINDINGS | otsc_finding_bit(OTSC_FINDING_SICP))) == 0;
    if (advice->outcome >= OTSC_ADVICE_VAGUE && advice->slip >= OTSC_SLIP_LEFT_OUT &&
        !otsc_slip_leads(record)) {
        otsc_text_char(text, ' ');
        otsc_slip_text(text, record);
    }
    if (advice->outcome < OTSC_ADVICE_NO_TWIN) {
        return;
    }
    if (advice->slip >= OTSC_SLIP_LEFT_OUT ||
        (record->type == OTSC_RECORD_FRAME && !otsc_shape_is_in_place(record->piece.shape))) {
        otsc_text_add(text, " Meant: ");
        meant_text(text, record);
        otsc_text_char(text, '.');
    }
    if (advice->is_foreign && (is_damaged || advice->slip >= OTSC_SLIP_LEFT_OUT)) {
        otsc_text_add(text, " The command is also for ");
        otsc_text_dialects(text, record->catalog, advice->spoken, "or");
        otsc_text_add(text, ", while the display speaks ");
        otsc_text_dialects(text, record->catalog, advice->shown, "or");
        otsc_text_char(text, '.');
    }
}

void otsc_advice_text(otsc_text *text, const otsc_record *record) {
    const otsc_advice *advice = &record->advice;
    steps_text(text, record);
    switch ((otsc_advice_outcome)advice->outcome) {
    case OTSC_NO_ADVICE:
        otsc_text_add(text, " No valid frame is near enough to these bytes to suggest one.");
        break;
    case OTSC_ADVICE_INVALID:
        otsc_text_add(text, " The bytes would not be valid even with that put right. ");
        otsc_misfits_text(text, record->catalog, advice->spoken, &advice->meant, NULL);
        break;
    case OTSC_ADVICE_OPEN:
        open_text(text, record);
        break;
    case OTSC_ADVICE_VAGUE:
        vague_text(text, record);
        break;
    case OTSC_ADVICE_RISKY:
        otsc_text_add(text, " It may have been ");
        meant_text(text, record);
        otsc_text_add(text, ", but that is a guess, and too risky to give a frame for.");
        break;
    case OTSC_ADVICE_NO_TWIN:
        no_twin_text(text, record);
        break;
    case OTSC_ADVICE_NEEDS_ID:
        otsc_text_add(text,
                      " As a Get to id 0 it would still get no answer: it needs the display's id.");
        break;
    case OTSC_ADVICE_WOULD_BE_REFUSED:
        would_be_refused_text(text, record);
        break;
    case OTSC_ADVICE_MEND:
        if (advice->is_foreign) {
            wanted_text(text, record, &advice->frame, advice->shown);
        } else {
            otsc_text_add(text,
                          advice->frame.kind == OTSC_COMMAND ? " Send " : " The right frame is ");
            otsc_text_frame(text, &advice->frame);
            otsc_text_char(text, '.');
        }
    }
}
