// Findings as a SARIF 2.1.0 log of one run, for code scanning services and editors.
#include "base/json.h"
#include "output/print/diagnostics.h"
#include "output/wording.h"
#include "platform/file.h"

// A relative path stays relative, so that a service can find the file in its repository.
static void write_artifact(writer *out, const char *path) {
    const bool has_backslashes = *path_name("\\") == '\0';
    const bool has_drive = has_backslashes && path[0] != '\0' && path[1] == ':';
    write_string(out, "\"artifactLocation\":{\"uri\":\"");
    write_string(out, path[0] == '/' ? "file://" : "");
    write_string(out, has_drive ? "file:///" : "");
    for (const char *at = path + (strncmp(path, "./", 2) == 0 ? 2 : 0); *at != '\0'; at++) {
        const char c = (char)(has_backslashes && *at == '\\' ? '/' : *at);
        if ((otsc_lower(c) >= 'a' && otsc_lower(c) <= 'z') ||
            strchr("0123456789-._~/", c) != NULL || (has_drive && at == path + 1)) {
            write_char(out, c);
        } else {
            write_format(out, "%%%02X", (uint8_t)c);
        }
    }
    write_string(out, "\"}");
}

static void write_region(writer *out, const char *key, const source_place *place) {
    write_format(out, "\"%s\":", key);
    json_begin(out, "startLine");
    write_number(out, place->start.line);
    if (place->start.column > 0) {
        json_number(out, "startColumn", place->start.column);
        json_number(out, "endLine", place->end.line);
        json_number(out, "endColumn", place->end.column);
    }
    write_char(out, '}');
}

static void write_location(writer *out, const source_place *place) {
    write_string(out, ",\"locations\":[{\"physicalLocation\":{");
    write_artifact(out, place->file);
    if (place->start.line > 0) {
        write_char(out, ',');
        write_region(out, "region", place);
    }
    write_string(out, "}}]");
}

static void write_text_member(writer *out, const char *key, const char *text) {
    json_key(out, key);
    json_begin_string(out, "text", text);
    write_char(out, '}');
}

// Braces mark the place of an argument in a message, and are doubled to stand for themselves.
static void write_message(writer *out, const char *text) {
    writer doubled = writer_to(WRITER_TO_MEMORY);
    for (const char *at = text; *at != '\0'; at++) {
        write_char(&doubled, *at);
        write_chars(&doubled, at, *at == '{' || *at == '}');
    }
    write_text_member(out, "message", writer_string(&doubled));
    writer_free(&doubled);
}

static void write_fix(writer *out, const source_place *place) {
    write_string(out, ",\"fixes\":[{\"artifactChanges\":[{");
    write_artifact(out, place->file);
    write_string(out, ",\"replacements\":[{");
    write_region(out, "deletedRegion", place);
    write_string(out, ",\"insertedContent\":{\"text\":");
    write_json_lines(out, place->replacement);
    write_string(out, "}}]}]}]");
}

sarif_log sarif_begin(writer *out) {
    write_string(out, "{\"$schema\":\"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/"
                      "schemas/sarif-schema-2.1.0.json\",\"version\":\"2.1.0\",\"runs\":[{"
                      "\"columnKind\":\"unicodeCodePoints\",\"results\":[");
    return (sarif_log){.out = out, .notes = writer_to(WRITER_TO_MEMORY)};
}

void sarif_add_results(sarif_log *self, const otsc_record *record, const source_place *place) {
    writer *out = self->out;
    const finding_list findings = list_findings(record->findings);
    for (size_t i = 0; i < findings.count; i++) {
        self->rules |= otsc_finding_bit(otsc_finding_of_id(findings.items[i]));
        writer text = writer_to(WRITER_TO_MEMORY);
        write_diagnosis(&text, record, place, findings.items[i]);
        json_next(out, &self->result_count);
        write_char(out, '\n');
        json_begin_string(out, "ruleId", otsc_finding_about(findings.items[i])->id);
        json_word(out, "level", otsc_severity_name(severity_at_place(place, findings.items[i])));
        write_message(out, writer_string(&text));
        write_location(out, place);
        if (i == 0 && place->replacement != NULL) {
            write_fix(out, place);
        }
        write_char(out, '}');
        writer_free(&text);
    }
}

void sarif_add_note(sarif_log *self, otsc_severity level, const char *file, uint64_t line,
                    const char *text) {
    writer *out = &self->notes;
    json_next(out, &self->note_count);
    write_char(out, '\n');
    json_begin_string(out, "level", otsc_severity_name(level));
    write_message(out, text);
    if (file != NULL) {
        write_location(out, &(source_place){.file = file, .start.line = line});
    }
    write_char(out, '}');
}

void sarif_end(sarif_log *self, const char *version, bool read_all) {
    writer *out = self->out;
    write_string(out, "],\n\"tool\":{\"driver\":{\"name\":\"otscope\"");
    json_string(out, "version", version);
    write_string(out, ",\"rules\":[");
    const finding_list rules = list_findings(self->rules);
    for (size_t i = 0, count = 0; i < rules.count; i++) {
        const otsc_finding_info *about = otsc_finding_about(rules.items[i]);
        json_next(out, &count);
        json_begin_string(out, "id", about->id);
        write_text_member(out, "shortDescription", about->title);
        json_key(out, "defaultConfiguration");
        json_begin_string(out, "level", otsc_severity_name(about->severity));
        write_string(out, "}}");
    }
    write_string(out, "]}},\n\"invocations\":[{\"toolExecutionNotifications\":[");
    write_string(out, writer_string(&self->notes));
    write_char(out, ']');
    json_flag(out, "executionSuccessful", read_all);
    write_string(out, "}]}]}\n");
    writer_free(&self->notes);
}
