// Reads a dialect's name, what it extends, its displays, its sources and its style of status.
#include "core/dialect_file/header.h"

enum { MODELS_MAX = 64, BAUD_MIN = 50, BAUD_MAX = 4000000 };

static bool read_format(otsc_scanner *scan) {
    int32_t format = 0;
    if (!otsc_need_number(scan, 1, INT16_MAX, &format)) {
        return false;
    }
    return format <= OTSC_DIALECT_FORMAT ||
           otsc_refuse(scan,
                       "the file has format %u, which needs a newer otscope; this one reads "
                       "format %u",
                       (unsigned)format, OTSC_DIALECT_FORMAT);
}

static bool read_name(otsc_scanner *scan, otsc_dialect *dialect, const otsc_catalog *catalog) {
    const char *name = otsc_take_until(scan, '\0');
    dialect->name = otsc_keep_text(scan, name, OTSC_NAME_MAX, "the dialect's name");
    for (const char *at = name; *at != '\0'; at++) {
        if (!otsc_is_alphanumeric(*at) && (at == name || strchr("-_.", *at) == NULL)) {
            return otsc_refuse(scan,
                               "a dialect's name is one word of letters, digits and '-', "
                               "such as my-panel, not '%s'",
                               name);
        }
    }
    const otsc_dialect *other = otsc_catalog_only(catalog, otsc_catalog_find(catalog, name));
    if (other != NULL && other->path != NULL) {
        return otsc_refuse(scan, "there is a dialect '%s' already, in %s", name, other->path);
    }
    if (other != NULL || otsc_same_name(name, "auto")) {
        return otsc_refuse(scan, "the name '%s' is built in; choose another, such as my-%s", name,
                           name);
    }
    return catalog->count < OTSC_DIALECTS_MAX ||
           otsc_refuse(scan, "there is room for %u dialects, with those that are built in",
                       OTSC_DIALECTS_MAX);
}

static bool read_parent(otsc_scanner *scan, otsc_row_list *list, const otsc_catalog *catalog) {
    const char *name = otsc_take_until(scan, '\0');
    const otsc_dialect *parent = otsc_catalog_only(catalog, otsc_catalog_find(catalog, name));
    if (parent == NULL) {
        scan->error->lacks_parent = true;
        return otsc_refuse(scan,
                           "there is no dialect '%s' to extend; 'otscope dialects' lists "
                           "them",
                           name);
    }
    otsc_dialect *dialect = list->dialect;
    dialect->parent = parent;
    dialect->values = parent->values;
    dialect->framing = parent->framing;
    dialect->status_has_set_code = parent->status_has_set_code;
    dialect->status_tells_limits = parent->status_tells_limits;
    dialect->status_is_optional = parent->status_is_optional;
    dialect->bad_value_status = parent->bad_value_status;
    dialect->unknown_code_status = parent->unknown_code_status;
    list->count = parent->command_count;
    memcpy(list->rows, parent->commands, list->count * sizeof(otsc_command));
    return true;
}

static bool read_removals(otsc_scanner *scan, otsc_row_list *list) {
    if (list->dialect->parent == NULL) {
        return otsc_refuse(scan, "'remove' needs a line 'extends NAME' before it");
    }
    do {
        const char *name = otsc_take_until(scan, ',');
        if (!otsc_remove_inherited(list, name)) {
            return otsc_refuse(scan, "there is no command '%s' of %s to remove", name,
                               list->dialect->parent->name);
        }
    } while (*scan->at != '\0');
    return true;
}

static bool read_framing(otsc_scanner *scan, otsc_dialect *dialect) {
    const char *names[OTSC_FRAMING_COUNT];
    for (size_t i = 0; i < OTSC_FRAMING_COUNT; i++) {
        names[i] = otsc_framing_name((otsc_framing)i);
    }
    size_t framing = 0;
    if (!otsc_need_one_of(scan, names, OTSC_FRAMING_COUNT, &framing)) {
        return false;
    }
    dialect->framing = (otsc_framing)framing;
    return true;
}

static bool read_refusal(otsc_scanner *scan, otsc_status *status) {
    uint8_t byte = 0;
    if (!otsc_need_byte(scan, &byte)) {
        return false;
    }
    if (byte == OTSC_STATUS_COMPLETED || byte > OTSC_STATUS_PARSE_ERROR) {
        return otsc_refuse(scan, "a status that refuses is 01, 02, 03 or 04, not %X", byte);
    }
    *status = (otsc_status)byte;
    return true;
}

static bool read_status(otsc_scanner *scan, otsc_dialect *dialect) {
    static const char *const names[] = {"own-code", "limits", "optional", "bad-value",
                                        "unknown-code"};
    static const char *const answers[] = {"yes", "no"};
    bool *const switches[] = {&dialect->status_has_set_code, &dialect->status_tells_limits,
                              &dialect->status_is_optional};
    otsc_status *const refusals[] = {&dialect->bad_value_status, &dialect->unknown_code_status};
    const size_t switch_count = sizeof switches / sizeof switches[0];
    do {
        size_t which = 0;
        size_t answer = 0;
        if (!otsc_need_one_of(scan, names, sizeof names / sizeof names[0], &which)) {
            return false;
        }
        if (which >= switch_count) {
            read_refusal(scan, refusals[which - switch_count]);
        } else if (otsc_need_one_of(scan, answers, 2, &answer)) {
            *switches[which] = answer == 0;
        }
    } while (!scan->failed && otsc_take_char(scan, ','));
    return !scan->failed;
}

static const char *yes_or_no(bool answer) { return answer ? "yes" : "no"; }

void otsc_text_inherited_header(otsc_text *text, const otsc_dialect *dialect) {
    otsc_text_format(text, "framing %s\n", otsc_framing_name(dialect->framing));
    otsc_text_format(text,
                     "status own-code %s, limits %s, optional %s, bad-value %X, "
                     "unknown-code %X\n",
                     yes_or_no(dialect->status_has_set_code),
                     yes_or_no(dialect->status_tells_limits),
                     yes_or_no(dialect->status_is_optional), (unsigned)dialect->bad_value_status,
                     (unsigned)dialect->unknown_code_status);
}

static bool read_models(otsc_scanner *scan, otsc_dialect *dialect) {
    const char *models[MODELS_MAX + 1];
    size_t count = 0;
    for (; dialect->model_prefixes[count] != NULL; count++) {
        models[count] = dialect->model_prefixes[count];
    }
    do {
        if (count == MODELS_MAX) {
            return otsc_refuse(scan, "a dialect may have %u model names at most", MODELS_MAX);
        }
        char *model = otsc_take_until(scan, ',');
        const size_t length = strlen(model);
        if (length > 0 && model[length - 1] == '*') { // every name is a prefix anyway
            model[length - 1] = '\0';
        }
        models[count++] = otsc_keep_text(scan, model, OTSC_DATA_MAX, "a model name");
    } while (*scan->at != '\0');
    models[count++] = NULL;
    dialect->model_prefixes = otsc_keep(scan, models, count * sizeof models[0]);
    return !scan->failed;
}

static bool read_bauds(otsc_scanner *scan, otsc_dialect *dialect) {
    size_t count = 0;
    int32_t baud = 0;
    do {
        otsc_need_number(scan, BAUD_MIN, BAUD_MAX, &baud);
        dialect->bauds[count++] = (uint32_t)baud;
    } while (count < sizeof dialect->bauds / sizeof dialect->bauds[0] && otsc_take_char(scan, ','));
    return !scan->failed;
}

static bool read_cable(otsc_scanner *scan, otsc_dialect *dialect) {
    static const char *const names[] = {
        [OTSC_CABLE_STRAIGHT] = "straight", [OTSC_CABLE_CROSSED] = "crossed"};
    size_t cable = 0;
    if (!otsc_need_one_of(scan, names, sizeof names / sizeof names[0], &cable)) {
        return false;
    }
    dialect->cable = (otsc_cable)cable;
    return true;
}

// Several lines with one keyword make one text.
static bool read_sentence(otsc_scanner *scan, const char **sentence) {
    char buffer[2 * OTSC_SENTENCE_MAX];
    otsc_text text = otsc_text_over(buffer, sizeof buffer);
    if (*sentence != NULL && **sentence != '\0') {
        otsc_text_format(&text, "%s ", *sentence);
    }
    otsc_text_add(&text, otsc_take_until(scan, '\0'));
    *sentence = otsc_keep_text(scan, buffer, OTSC_SENTENCE_MAX, "the text");
    return !scan->failed;
}

static bool check_order(otsc_scanner *scan, otsc_keyword keyword, unsigned seen) {
    const unsigned once = 1U << OTSC_KEYWORD_FORMAT | 1U << OTSC_KEYWORD_DIALECT |
                          1U << OTSC_KEYWORD_EXTENDS | 1U << OTSC_KEYWORD_FRAMING;
    const unsigned blocks = 1U << OTSC_KEYWORD_COMMAND | 1U << OTSC_KEYWORD_VALUES;
    const unsigned inherited = 1U << OTSC_KEYWORD_FRAMING | 1U << OTSC_KEYWORD_STATUS;
    if ((seen & once & 1U << keyword) != 0) {
        return otsc_refuse(scan, "a file has only one line '%s'", otsc_keyword_name(keyword));
    }
    if ((keyword == OTSC_KEYWORD_EXTENDS && (seen & (blocks | inherited)) != 0) ||
        (keyword == OTSC_KEYWORD_FRAMING && (seen & blocks) != 0)) {
        return otsc_refuse(scan, "the line '%s' belongs at the top, after 'dialect'",
                           otsc_keyword_name(keyword));
    }
    return true;
}

static bool read_rest(otsc_scanner *scan, otsc_row_list *list, const otsc_catalog *catalog,
                      otsc_keyword keyword) {
    otsc_dialect *dialect = list->dialect;
    switch (keyword) {
    case OTSC_KEYWORD_FORMAT:
        return read_format(scan);
    case OTSC_KEYWORD_DIALECT:
        return read_name(scan, dialect, catalog);
    case OTSC_KEYWORD_EXTENDS:
        return read_parent(scan, list, catalog);
    case OTSC_KEYWORD_REMOVE:
        return read_removals(scan, list);
    case OTSC_KEYWORD_FRAMING:
        return read_framing(scan, dialect);
    case OTSC_KEYWORD_STATUS:
        return read_status(scan, dialect);
    case OTSC_KEYWORD_MODELS:
        return read_models(scan, dialect);
    case OTSC_KEYWORD_DISPLAYS:
        return read_sentence(scan, &dialect->displays);
    case OTSC_KEYWORD_SOURCE:
        return read_sentence(scan, &dialect->source);
    case OTSC_KEYWORD_CONFIRMED:
        return read_sentence(scan, &dialect->confirmed);
    case OTSC_KEYWORD_STANDBY:
        return read_sentence(scan, &dialect->standby_note);
    case OTSC_KEYWORD_BAUD:
        return read_bauds(scan, dialect);
    case OTSC_KEYWORD_CABLE:
        return read_cable(scan, dialect);
    default:
        dialect->is_draft = true;
        return true;
    }
}

bool otsc_read_header_line(otsc_scanner *scan, otsc_row_list *list, const otsc_catalog *catalog,
                           otsc_keyword keyword, unsigned seen) {
    return check_order(scan, keyword, seen) && read_rest(scan, list, catalog, keyword) &&
           (*scan->at == '\0' || otsc_expected(scan, "the end of the line"));
}
