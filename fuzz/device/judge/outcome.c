// The names and words of defects and remarks.
#include "device/judge/outcome.h"

#include <string.h>

static const char ALWAYS_ANSWER[] = "A display answers every valid command within 500 ms.";

static const struct {
    const char *name;
    const char *title; // the cause follows
    const char *rule;
} DEFECTS[DEFECT_KIND_COUNT] = {
    [NO_DEFECT] = {"none", "The display handles", ""},
    [DEFECT_HANG] = {"hang", "The display hangs after", ALWAYS_ANSWER},
    [DEFECT_RESTART] = {"restart", "The display restarts after", ALWAYS_ANSWER},
    [DEFECT_NO_RESYNC] = {"no-resync", "The display does not resynchronise after", ALWAYS_ANSWER},
    [DEFECT_SETTING_CHANGED] = {"setting-changed", "A stored setting changes after",
                                "Only a valid Set changes a setting."},
    [DEFECT_BAD_FRAME_ACCEPTED] = {"bad-frame-accepted", "The display executes a command with",
                                   "A corrupt command gets an error status and is not executed."},
    [DEFECT_BAD_VALUE_ACCEPTED] = {"bad-value-accepted", "The display acknowledges a Set with",
                                   "A value outside its range or list gets an error status."},
    [DEFECT_WRONG_ID_ANSWERED] = {"wrong-id-answered", "The display answers",
                                  "A display does not answer a command for another id."},
    [DEFECT_MALFORMED_REPLY] = {"malformed-reply", "The display sends a malformed reply to",
                                "A reply has the display's id, a right Length and checksum, and "
                                "the size of its command's report."},
    [DEFECT_NO_REPLY] = {"no-reply", "The display ignores", ALWAYS_ANSWER},
};

static const struct {
    const char *name;
    const char *words;
} REMARKS[REMARK_COUNT] = {
    [REMARK_IGNORED] = {"ignored", "a malformed case got no answer"},
    [REMARK_LENIENT] = {"lenient", "a wrong payload or fixed byte was accepted"},
    [REMARK_RETRY] = {"retry", "the next command had to be sent again"},
    [REMARK_WAITED] = {"waited", "the display waited for the rest of a frame"},
    [REMARK_HUNG_UP] = {"hung-up", "the display closed the connection and accepted a new one"},
    [REMARK_NEIGHBOUR] = {"neighbour", "another id was answered with that id, as on a daisy chain"},
    [REMARK_STRAY] = {"stray", "a valid reply came without a command"},
    [REMARK_UNDOCUMENTED] = {"undocumented", "a code that is not in the manual was executed"},
    [REMARK_AWAY] = {"away", "the display was unreachable after a power, key or reset command"},
    [REMARK_ONE_CLIENT] = {"one-client", "the port was not free at once for a new client"},
    [REMARK_CHANGED] = {"changed", "a setting changed, and no malformed case was the cause"},
};

const char *defect_name(size_t kind) {
    return kind < DEFECT_KIND_COUNT ? DEFECTS[kind].name : NULL;
}

bool defect_is_outage(defect_kind kind) { return kind >= DEFECT_HANG && kind <= DEFECT_NO_RESYNC; }

void defect_title(otsc_text *text, defect_kind kind, flaw cause) {
    otsc_text_format(text, "%s %s", DEFECTS[kind].title, flaw_words(cause));
}

const char *defect_rule(defect_kind kind) { return DEFECTS[kind].rule; }

const char *remark_name(size_t which) { return which < REMARK_COUNT ? REMARKS[which].name : NULL; }

const char *remark_words(remark which) { return REMARKS[which].words; }

otsc_text outcome_blame(outcome *self, defect_kind kind, flaw cause) {
    if (self->kind != NO_DEFECT && self->kind <= kind) {
        return otsc_text_over(self->seen + strlen(self->seen), 1);
    }
    self->kind = kind;
    self->cause = cause;
    return otsc_text_over(self->seen, sizeof self->seen);
}
