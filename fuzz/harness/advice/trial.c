// Judges a suggested frame by the simulator and by the names in the tables, not by the gate's code.
#include "advice/trial.h"

#include "advice/rig.h"
#include "support/samples.h"

static rig *meet_display(const advice_trial *trial) {
    static const char *const telling[] = {"model", "input-source"};
    const otsc_catalog *catalog = sample_catalog();
    const uint8_t monitor = trial->command.monitor;
    rig *self = rig_start(&(sim_config){
        .catalog = catalog, .dialect = trial->display, .monitors = &monitor, .monitor_count = 1});
    const otsc_command *input =
        otsc_dialect_find(catalog->dialects[trial->display], OTSC_SET, "input-source");
    const char *needed =
        otsc_decode(catalog, trial->speaker, &trial->command, NULL).command->needs_input;
    for (const otsc_choice *choice = input->request->fields->choices;
         needed != NULL && choice->label != NULL; choice++) {
        if (otsc_same_name(otsc_choice_family(choice), needed)) {
            otsc_frame set = otsc_encode_command(input, monitor);
            otsc_field_put(input->request->fields, &set, choice->value);
            rig_ask(self, &set);
        }
    }
    for (size_t i = 0; i < sizeof telling / sizeof telling[0]; i++) {
        const otsc_frame get = otsc_encode_command(
            otsc_dialect_find(catalog->dialects[trial->display], OTSC_GET, telling[i]), monitor);
        rig_exchange(self, &get);
    }
    if (trial->kind == SLIP_NOISE) {
        rig_exchange(self, &trial->command);
    }
    rig_forget(self);
    return self;
}

static bool same_value(const otsc_field *ours, const otsc_frame *meant, const otsc_field *theirs,
                       const otsc_frame *mend) {
    const int a = otsc_field_get(ours, meant);
    const int b = otsc_field_get(theirs, mend);
    const otsc_choice *in_ours = otsc_field_choice(ours, (uint16_t)a);
    const otsc_choice *in_theirs = otsc_field_choice(theirs, (uint16_t)b);
    if (in_ours == NULL || in_theirs == NULL) {
        const int error = a * theirs->max - b * ours->max; // the same share of the range, rounded
        return in_ours == in_theirs && error <= ours->max && -error <= ours->max;
    }
    // A plain "HDMI" may stand for a numbered one and the other way round, but HDMI 3 is not
    // HDMI 1.
    const char *family = otsc_choice_family(in_ours);
    size_t members = 0;
    for (const otsc_choice *choice = theirs->choices; choice->label != NULL; choice++) {
        members += otsc_same_name(otsc_choice_family(choice), family);
    }
    return otsc_same_name(in_ours->label, in_theirs->label) ||
           (otsc_same_name(family, otsc_choice_family(in_theirs)) &&
            (members == 1 || otsc_same_name(family, in_ours->label)));
}

static bool does_what_was_meant(const advice_trial *trial, const otsc_frame *mend) {
    const otsc_reading ours = otsc_decode(sample_catalog(), trial->speaker, &trial->command, NULL);
    const otsc_reading theirs = otsc_decode(sample_catalog(), trial->display, mend, NULL);
    if (otsc_frame_equal(mend, &trial->command)) {
        return true; // whatever the display makes of it, the slip is undone
    }
    bool same = otsc_fits(theirs.fit) && trial->speaker != trial->display &&
                mend->monitor == trial->command.monitor && ours.op == theirs.op &&
                ours.command->risk == theirs.command->risk &&
                otsc_same_name(ours.command->name, theirs.command->name);
    for (size_t i = 0; same && i < ours.layout->field_count; i++) {
        const otsc_field *field = &ours.layout->fields[i];
        const otsc_field *twin = otsc_layout_find(theirs.layout, field->key);
        same = twin == NULL || otsc_field_is_reserved(field) ||
               otsc_field_size(field, &trial->command) == 0 ||
               same_value(field, &trial->command, twin, mend);
    }
    return same;
}

// The simulator's refusal would be a finding too.
static bool works_in_its_place(const advice_trial *trial, const otsc_frame *mend) {
    rig *self = meet_display(trial);
    const bool works = rig_exchange(self, mend).kind == OTSC_REPLY && self->findings == 0;
    rig_finish(self);
    return works;
}

static trial_result result_of(const advice_trial *trial, const otsc_advice *advice,
                              bool has_lost_bytes) {
    switch (advice->outcome) {
    case OTSC_ADVICE_MEND:
        return does_what_was_meant(trial, &advice->frame) &&
                       works_in_its_place(trial, &advice->frame)
                   ? TRIAL_RIGHT
                   : TRIAL_WRONG;
    case OTSC_ADVICE_OPEN:
    case OTSC_ADVICE_VAGUE:
        return TRIAL_UNKNOWABLE;
    case OTSC_NO_ADVICE:
    case OTSC_ADVICE_INVALID:
        return has_lost_bytes ? TRIAL_UNKNOWABLE : TRIAL_MISSED;
    default:
        return TRIAL_WITHHELD;
    }
}

bool is_tried(size_t speaker, size_t display, slip kind) {
    const otsc_catalog *catalog = sample_catalog();
    const otsc_dialect_set both = otsc_set_of(speaker) | otsc_set_of(display);
    if ((both & ~catalog->usual & ~catalog->sicp) != 0) {
        return false;
    }
    if ((both & catalog->sicp) == 0) {
        return speaker == display || kind <= SLIP_TEXT_LAYER;
    }
    return speaker == display || (kind == SLIP_NONE && (both & catalog->usual) != 0);
}

trial_result run_advice_trial(const advice_trial *trial, const char **story) {
    static char kept[sizeof((rig *)NULL)->story];
    uint8_t bytes[OTSC_PIECE_MAX];
    const size_t size = spoil(trial->kind, trial->variant, &trial->command, bytes);
    const otsc_reading meant = otsc_decode(sample_catalog(), trial->speaker, &trial->command, NULL);
    *story = kept;
    if (size == 0 || otsc_not_applicable(meant.layout, &trial->command) != NULL) {
        return TRIAL_VOID;
    }
    rig *self = meet_display(trial);
    rig_show(self, 0, bytes, size);
    rig_wait(self, 1000);
    rig_finish(self);
    memcpy(kept, self->story, self->told.length + 1);
    const otsc_advice advice = self->advice;
    // The checksum gives back one byte that became '?', besides the header, and no more.
    size_t marks = 0;
    for (size_t i = 0; trial->kind == SLIP_TEXT_LAYER && i < size; i++) {
        marks += bytes[i] == '?';
    }
    const bool is_faulty =
        trial->kind != SLIP_NONE ||
        (self->findings & (OTSC_CONTENT_FINDINGS | otsc_finding_bit(OTSC_FINDING_SICP))) != 0;
    return is_faulty ? result_of(trial, &advice, marks > 2U - otsc_is_sicp(&trial->command))
                     : TRIAL_VOID;
}
