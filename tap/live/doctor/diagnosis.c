// Picks the cause that the evidence shows, and leaves out advice that the evidence rules out.
#include "live/doctor/diagnosis.h"

#include "base/memory.h"
#include "base/writer.h"
#include "core/describe/describe.h"
#include "platform/serial.h"

#include <errno.h>
#include <stdlib.h>

typedef struct {
    const examination *seen;
    diagnosis made;
} writing;

static char *formatted(const char *format, va_list values) __attribute__((format(printf, 1, 0)));
static void conclude(writing *self, const char *cause, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
static void advise(writing *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

static char *formatted(const char *format, va_list values) {
    writer out = writer_to(WRITER_TO_MEMORY);
    vwrite_format(&out, format, values);
    write_char(&out, '\0');
    return out.chars;
}

static void conclude(writing *self, const char *cause, const char *format, ...) {
    va_list values;
    va_start(values, format);
    self->made.cause = cause;
    self->made.summary = formatted(format, values);
    va_end(values);
}

static void advise(writing *self, const char *format, ...) {
    diagnosis *made = &self->made;
    made->items = must_resize(made->items, made->count + 1, sizeof *made->items);
    va_list values;
    va_start(values, format);
    made->items[made->count++] = (advice){.text = formatted(format, values)};
    va_end(values);
}

// Gives the last advice a line that runs the doctor again.
static void offer_doctor(writing *self, uint32_t baud, const char *option, unsigned value) {
    char *chars = must_allocate(COMMAND_LINE_MAX, 1);
    otsc_text line = otsc_text_over(chars, COMMAND_LINE_MAX);
    doctor_line(&line, self->seen, baud);
    if (option != NULL) {
        otsc_text_format(&line, " --%s %u", option, value);
    }
    self->made.items[self->made.count - 1].command = chars;
}

static void offer_slow_search(writing *self, uint32_t baud) {
    offer_doctor(self, baud, "pace", DOCTOR_MANUAL_PACE_MS);
}

static bool swept_quickly(const search_limits *limits) {
    return !limits->has_named && limits->pace_ns < OTSC_TIMEOUT_MS * OTSC_NS_PER_MS;
}

void clue_text(otsc_text *text, const clues *heard, clue which) {
    static const char *const sentences[CLUE_COUNT] = {
        [CLUE_TELNET] = "The far end negotiates Telnet, as a serial server in Telnet mode does.",
        [CLUE_DAMAGED] = "Replies arrive damaged.",
        [CLUE_ECHO] = "Our own commands come back unchanged: the line has an echo.",
        [CLUE_CONTROLLER] = "Commands arrive that otscope did not send.",
    };
    if (sentences[which] != NULL) {
        otsc_text_add(text, sentences[which]);
    } else if (which == CLUE_OTHER_PROTOCOL) {
        otsc_text_format(text, "The far end speaks another protocol: %s.", heard->protocol);
    } else if (which == CLUE_TEXT) {
        otsc_text_format(text, "The far end sends text, not frames: \"%s\".", heard->quote);
    } else {
        otsc_text_add(text, "Noise arrives: bytes that are not frames");
        if (heard->noise_baud != 0 && heard->other_noise_baud == 0) {
            otsc_text_format(text, ", at %u baud", (unsigned)heard->noise_baud);
        }
        otsc_text_char(text, '.');
    }
}

static otsc_dialect_set likely_dialects(const examination *seen) {
    return seen->named_dialect != 0 ? seen->named_dialect : seen->catalog->usual;
}

static void advise_waking(writing *self, const char *opening, bool over_lan) {
    char sentences[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(sentences, sizeof sentences);
    otsc_standby_text(&text, self->seen->catalog, likely_dialects(self->seen), over_lan);
    advise(self, "%sSwitch the display on with its remote control. %s", opening, sentences);
}

static void advise_on_cable(writing *self, const char *opening) {
    char sentences[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(sentences, sizeof sentences);
    otsc_cable_text(&text, self->seen->catalog, likely_dialects(self->seen));
    advise(self, "%s %s", opening, sentences);
}

static void advise_on_usual_port(writing *self) {
    const endpoint *where = self->seen->where;
    if (!self->seen->limits->serial && where->port != OTSC_TCP_PORT) {
        advise(self, "Check the port number, %u. A display's own LAN port uses %u.", where->port,
               (unsigned)OTSC_TCP_PORT);
    }
}

static void advise_raw_mode(writing *self) {
    advise(self, "Set the serial server's port to raw TCP, not Telnet or RFC 2217. Telnet mode "
                 "damages every frame that holds the byte FF, so otscope sent none of those.");
}

static void advise_on_standby(writing *self, const found_display *display) {
    if (is_switched_off(self->seen->catalog, display->known)) {
        advise(self,
               "Monitor %u is off (in standby). It may answer more commands once it is on; what it "
               "answers in standby depends on the Power Save mode in its menu.",
               display->monitor);
    } else if (display->has_answered && display->working == NULL) {
        advise(self,
               "Monitor %u refused every Get that it answered, so the link and the id are right. "
               "It may be in standby: switch it on with its remote control, and check its Power "
               "Save mode. Or it may be of a family that otscope does not know. Then ask again:",
               display->monitor);
        offer_doctor(self, self->seen->result->baud, "monitor", display->monitor);
    }
}

static void advise_on_drafts(writing *self, const found_display *display) {
    const examination *seen = self->seen;
    char sentences[OTSC_TEXT_MAX];
    otsc_text text = otsc_text_over(sentences, sizeof sentences);
    otsc_draft_caveat_text(&text, seen->catalog, seen->named_dialect);
    if (seen->named_dialect == 0 && display->known != NULL) {
        otsc_try_drafts_text(&text, seen->catalog, "Its replies look like",
                             otsc_display_drafts(display->known));
    }
    if (text.length > 0) {
        advise(self, "Monitor %u:%s", display->monitor, sentences);
    }
}

static void advise_on_display(writing *self, const found_display *display) {
    const unsigned monitor = display->monitor;
    advise_on_standby(self, display);
    advise_on_drafts(self, display);
    if (display->reply_id != monitor) {
        advise(self,
               "Commands to monitor %u are answered under id %u, and a controller may reject such "
               "replies. Check the monitor id in the display's menu.",
               monitor, display->reply_id);
    }
    if (!display->has_answered && self->seen->result->is_complete) {
        advise(self, "Monitor %u answered once, and then no more. Ask it again:", monitor);
        offer_doctor(self, self->seen->result->baud, "monitor", monitor);
    }
    if (display->has_answered && display->reply_ns > OTSC_TIMEOUT_MS * OTSC_NS_PER_MS) {
        advise(self,
               "Monitor %u is slow: it took %u ms, and the manuals let a controller retry after "
               "%u ms. Make the controller wait longer.",
               monitor, (unsigned)(display->reply_ns / OTSC_NS_PER_MS), (unsigned)OTSC_TIMEOUT_MS);
    }
}

static void advise_on_working_link(writing *self, bool drops) {
    const examination *seen = self->seen;
    if (seen->result->ignores_id) {
        advise(self, "Every id that was tried is answered, so this is probably one display that "
                     "ignores the monitor id. The search ended there.");
    }
    if (drops) {
        advise(self, "A command was answered only when it was sent again. The display may need a "
                     "pause between commands, or the line may lose bytes.");
    }
    if (drops && swept_quickly(seen->limits)) {
        advise(self, "If a display is missing, search at the manuals' pace (about 2 minutes):");
        offer_slow_search(self, seen->result->baud);
    }
    if (clues_show(&seen->result->heard, CLUE_ECHO)) {
        advise(self, "The line has an echo: each command comes back before its reply. A controller "
                     "must skip it.");
    }
    if (clues_show(&seen->result->heard, CLUE_CONTROLLER)) {
        advise(self, "Another controller sends commands on this line.");
    }
    if (clues_show(&seen->result->heard, CLUE_DAMAGED) ||
        (seen->limits->serial && clues_show(&seen->result->heard, CLUE_NOISE))) {
        advise(self, "Some bytes arrived damaged. Check the serial cable and its ground, and that "
                     "no two displays have the same id.");
    }
    if (seen->history->closes_after_reply) {
        advise(self, "The connection was closed after a reply. A controller must be ready to "
                     "connect again for each command.");
    }
}

static void diagnose_success(writing *self) {
    const examination *seen = self->seen;
    const search_result *result = seen->result;
    char rate[32] = "";
    otsc_text text = otsc_text_over(rate, sizeof rate);
    if (result->baud != 0) {
        otsc_text_format(&text, ", at %u baud", (unsigned)result->baud);
    }
    conclude(self, "found", "Found %u display%s on %s%s.", (unsigned)result->count,
             result->count == 1 ? "" : "s", seen->target, rate);
    if (seen->history->trouble != TROUBLE_NONE) {
        advise(self, "The search ended early: %s.",
               seen->history->trouble == TROUBLE_HANGING_UP ? "new connections were closed at once"
                                                            : seen->history->error.text);
    }
    if (clues_show(&result->heard, CLUE_TELNET)) {
        advise_raw_mode(self);
    }
    bool drops = false;
    for (size_t i = 0; i < result->count; i++) {
        advise_on_display(self, &result->displays[i]);
        drops |= result->displays[i].dropped_some;
    }
    advise_on_working_link(self, drops);
}

static void list_port(void *context, const serial_entry *entry) {
    writer *list = context;
    write_format(list, "%s%s", list->length > 0 ? ", " : "", entry->path);
    if (entry->description[0] != '\0') {
        write_format(list, " (%s)", entry->description);
    }
}

static void diagnose_missing_port(writing *self) {
    writer list = writer_to(WRITER_TO_MEMORY);
    serial_list(list_port, &list);
    conclude(self, "no-such-port", "%s", self->seen->history->error.text);
    if (list.length > 0) {
        advise(self, "There is no such port. Name one of this machine's serial ports: %s.",
               writer_string(&list));
    } else {
        advise(self, "There is no such port, and no serial ports were found on this machine.");
    }
    advise(self, "Plug the USB adapter in, or try another USB socket.");
    writer_free(&list);
}

static void diagnose_opening(writing *self) {
    const examination *seen = self->seen;
    const port_error *error = &seen->history->error;
    if (!seen->limits->serial) {
        conclude(self, "no-such-host", "%s.", error->text);
        advise(self, "Check the spelling, or use the IP address from the display's network menu.");
    } else if (error->code == ENOENT) {
        diagnose_missing_port(self);
    } else {
        const char *cause = error->code == EBUSY ? "port-in-use" : "cannot-open";
        conclude(self, error->code == EACCES ? "no-permission" : cause, "Cannot open %s.",
                 seen->target);
        advise(self, "%s.", error->text);
    }
}

static void diagnose_connecting(writing *self) {
    const examination *seen = self->seen;
    const int code = seen->history->error.code;
    if (code == ECONNREFUSED || code == ECONNRESET) {
        conclude(self, "refused", "%s refused the connection.", seen->target);
        advise_waking(self, "The connection was refused. ", true);
        advise(self, "In the display's menu, select LAN as the control port.");
        advise(self, "Disconnect other controllers: some displays take one connection at a time.");
    } else {
        conclude(self, "unreachable", "Nothing answered the attempt to connect to %s (%s).",
                 seen->target, code == ETIMEDOUT ? "it timed out" : strerror(code));
        advise(self, "No answer came from that address. Compare it with the one in the display's "
                     "network menu, and check the network cable and the mains power.");
        advise_waking(self, "", true);
        advise(self, "Check that this machine is in the display's subnet or has a route to it, and "
                     "that no firewall blocks the port.");
    }
    advise_on_usual_port(self);
    if (code == ECONNREFUSED || code == ECONNRESET) {
        advise(self, "Check that the address is the display's, and not another device's.");
    }
}

static void diagnose_hanging_up(writing *self) {
    const clues *heard = &self->seen->result->heard;
    const bool quotes = clues_show(heard, CLUE_TEXT);
    conclude(self, "hangs-up", "%s takes each connection and closes it at once%s%s%s.",
             self->seen->target, quotes ? ", saying \"" : "", quotes ? heard->quote : "",
             quotes ? "\"" : "");
    advise(self, "The connection was closed at once, so the port may be in use. Disconnect other "
                 "controllers: many displays and serial servers take one connection at a time.");
    if (clues_show(heard, CLUE_TELNET)) {
        advise_raw_mode(self);
    }
    advise_waking(self, "", true);
    advise(self, "If this is a serial server, check that it can open its serial port.");
}

static void advise_wider_search(writing *self) {
    const search_limits *limits = self->seen->limits;
    if (limits->has_named || limits->baud != 0) {
        advise(self, "Try every monitor id%s:", limits->serial ? " and baud rate" : "");
        offer_doctor(self, 0, NULL, 0);
    }
}

// The far end is reached, but no display behind it answers.
static void advise_on_silence(writing *self) {
    const examination *seen = self->seen;
    const bool is_server = clues_show(&seen->result->heard, CLUE_TELNET);
    advise_wider_search(self);
    if (!seen->limits->serial && !is_server) {
        advise(self, "The connection opens, but stays silent. A display listens on one port only, "
                     "and its menu may select RS-232: set it to LAN.");
        advise(self, "Disconnect other controllers: some displays serve one connection at a time.");
        advise_waking(self, "", true);
        advise_on_cable(self,
                        "If this is a serial server, check its cable to the display, and that "
                        "it is set to 8N1 with no flow control.");
        advise_on_usual_port(self);
    } else {
        advise_on_cable(self, "No reply came. Try the other kind of cable, crossed or straight, in "
                              "the display's RS-232 IN socket.");
        advise(self, "A display listens on one port only, and its menu may select LAN: set it to "
                     "RS-232.");
        advise_waking(self, "", false);
        advise(self, is_server ? "Set the serial server to 9600 or 115200 baud, 8N1, with no flow "
                                 "control."
                               : "Test the adapter: join its pins 2 and 3, and the doctor should "
                                 "see its own commands come back.");
    }
    if (swept_quickly(seen->limits)) {
        advise(self, "Some displays drop commands that follow closely. Search at the manuals' pace "
                     "(about 2 minutes for each baud rate):");
        offer_slow_search(self, seen->limits->baud);
    }
    if (seen->named_dialect == 0) {
        advise(self, "Look in the display's manual: its commands should begin with the byte A6, or "
                     "be Philips SICP. SICP was tried only on the likeliest ids; add --dialect "
                     "sicp to try them all.");
    } else if ((seen->named_dialect & seen->catalog->all) != 0) {
        advise(self, "Look in the display's manual: its commands should begin with the byte A6.");
    }
}

static void advise_on_noise(writing *self) {
    const examination *seen = self->seen;
    if (!seen->limits->serial) {
        advise(self, "What arrives is noise. If this is a serial server, its baud rate is probably "
                     "wrong: set it to 9600 or 115200 baud, 8N1.");
        advise(self, "It may be another device or service. Check the address.");
        advise_on_usual_port(self);
        return;
    }
    advise_wider_search(self);
    advise(self, "What arrives is noise, as at a wrong baud rate. Look up the rate in the "
                 "display's menu, and name it with --baud.");
    advise(self, "Use a true RS-232 adapter. A TTL cable reads the signal inverted.");
    advise(self, "Check the ground wire (pin 5), and that the display is set to 8N1.");
}

static void advise_on_clue(writing *self, clue which) {
    const examination *seen = self->seen;
    switch (which) {
    case CLUE_OTHER_PROTOCOL:
        advise(self,
               "This device speaks another protocol, %s. Use a driver for that, or check that it "
               "is the right device.",
               seen->result->heard.protocol);
        break;
    case CLUE_TELNET:
        advise_raw_mode(self);
        advise_on_silence(self);
        break;
    case CLUE_DAMAGED:
        advise(self, "Every reply arrived damaged. Check the serial cable and its ground, and that "
                     "no two displays have the same id.");
        if (seen->result->damaged_for != 0) {
            advise(self, "The replies seem to be from monitor %u. Then ask it again:",
                   seen->result->damaged_for);
            offer_doctor(self, seen->limits->baud, "monitor", seen->result->damaged_for);
        }
        break;
    case CLUE_ECHO:
        advise(self, "Only an echo comes back. Look for a loopback plug or joined pins 2 and 3, "
                     "and for echo turned on in a serial server or terminal.");
        advise(self, "A two-wire RS-485 adapter and some daisy chains always echo. Then check the "
                     "display's power, its Power Save mode, and the control port in its menu.");
        advise_wider_search(self);
        break;
    case CLUE_CONTROLLER:
        advise(self, "This port hears a controller, not a display. Connect it to the display's "
                     "RS-232 IN socket, with the controller unplugged.");
        break;
    case CLUE_TEXT:
        advise(self, "This looks like another protocol or service, or a serial server's greeting. "
                     "Check that it is the right device.");
        advise_on_usual_port(self);
        advise_wider_search(self);
        break;
    default:
        advise_on_noise(self);
    }
}

static void diagnose_no_reply(writing *self) {
    static const char *const causes[CLUE_COUNT] = {
        [CLUE_OTHER_PROTOCOL] = "other-protocol",
        [CLUE_TELNET] = "telnet",
        [CLUE_DAMAGED] = "damaged",
        [CLUE_ECHO] = "echo",
        [CLUE_CONTROLLER] = "controller",
        [CLUE_TEXT] = "text",
        [CLUE_NOISE] = "noise",
    };
    const examination *seen = self->seen;
    for (unsigned which = 0; which < CLUE_COUNT; which++) {
        if (clues_show(&seen->result->heard, (clue)which)) {
            char sentence[OTSC_TEXT_MAX];
            otsc_text text = otsc_text_over(sentence, sizeof sentence);
            clue_text(&text, &seen->result->heard, (clue)which);
            conclude(self, causes[which], "No display answered on %s. %s", seen->target, sentence);
            advise_on_clue(self, (clue)which);
            return;
        }
    }
    const char *how = seen->history->closes_unanswered
                          ? "The connection opens, but is closed without a reply."
                          : "The connection opens, but stays silent.";
    conclude(self, "silent", "No display answered on %s. %s", seen->target,
             seen->limits->serial ? "The line is silent." : how);
    advise_on_silence(self);
}

diagnosis diagnose(const examination *seen) {
    writing self = {.seen = seen};
    const link_trouble trouble = seen->history->trouble;
    const bool is_foreign = clues_show(&seen->result->heard, CLUE_OTHER_PROTOCOL);
    if (seen->result->count > 0) {
        diagnose_success(&self);
    } else if (trouble == TROUBLE_OPENING) {
        diagnose_opening(&self);
    } else if (trouble == TROUBLE_CONNECTING && !is_foreign) {
        diagnose_connecting(&self);
    } else if (trouble == TROUBLE_HANGING_UP && !is_foreign) {
        diagnose_hanging_up(&self);
    } else if (trouble == TROUBLE_LOST) {
        conclude(&self, "lost", "%s", seen->history->error.text);
        advise(&self, "The port was lost. Check its plug, and run the doctor again.");
    } else if (!seen->limits->serial && !seen->history->was_connected) {
        conclude(&self, "unreachable", "No connection to %s had come up yet.", seen->target);
        advise(&self, "Run the doctor again, and let it end by itself.");
    } else {
        diagnose_no_reply(&self);
    }
    return self.made;
}

void diagnosis_free(diagnosis *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->items[i].text);
        free(self->items[i].command);
    }
    free(self->items);
    free(self->summary);
}
