// Finds comments by their marks. A file's name says which marks count; without that, all do that
// are seldom anything else. Strings are followed only within a line, so a mistake stays there.
#include "input/code/comments.h"

#include "input/code/literal/syntax.h"
#include "input/text/scan.h"

enum {
    SLASHES = 1 << 0,
    SLASH_STAR = 1 << 1,
    HASH = 1 << 2,
    DASHES = 1 << 3,
    PAREN_STAR = 1 << 4,
    MARKUP = 1 << 5,
    APOSTROPHE = 1 << 6,
    SEMICOLON = 1 << 7,
    REMARK = 1 << 8,
    DOCSTRING = 1 << 9,
    LUA_BLOCK = 1 << 10,
    HASH_BLOCK = 1 << 11,
    IF_ZERO = 1 << 12,
    SPACED_DASHES = 1 << 13,
    USUAL = SLASHES | SLASH_STAR | HASH | SPACED_DASHES | PAREN_STAR | MARKUP | SEMICOLON | REMARK |
            DOCSTRING | LUA_BLOCK | HASH_BLOCK | IF_ZERO,
};

typedef enum { ANYWHERE, AFTER_BLANK, OPENS_LINE } placing;

// The first that matches counts. One with no closing ends with its line.
static const struct {
    const char *opening;
    const char *closing;
    uint32_t mark;
    placing place;
} KINDS[] = {
    {"//", NULL, SLASHES, ANYWHERE},
    {"/*", "*/", SLASH_STAR, ANYWHERE},
    {"(*", "*)", PAREN_STAR, AFTER_BLANK},
    {"<!--", "-->", MARKUP, ANYWHERE},
    {"<#", "#>", HASH_BLOCK, AFTER_BLANK},
    {"#if 0", "#e", IF_ZERO, OPENS_LINE},
    {"#", NULL, HASH, AFTER_BLANK},
    {"--[[", "]]", LUA_BLOCK, ANYWHERE},
    {"--[=[", "]=]", LUA_BLOCK, ANYWHERE},
    {"--", NULL, DASHES, ANYWHERE},
    {"-- ", NULL, SPACED_DASHES, AFTER_BLANK},
    {"\"\"\"", "\"\"\"", DOCSTRING, OPENS_LINE},
    {"'''", "'''", DOCSTRING, OPENS_LINE},
    {"=begin", "\n=end", DOCSTRING, OPENS_LINE},
    {"'", NULL, APOSTROPHE, ANYWHERE},
    {";", NULL, SEMICOLON, OPENS_LINE},
    {"rem ", NULL, REMARK, OPENS_LINE},
    {":: ", NULL, REMARK, OPENS_LINE},
};

static const struct {
    const char *endings;
    uint32_t marks;
} LANGUAGES[] = {
    {"c h cc cpp cxx hpp ino cs java kt go rs swift dart js mjs cjs jsx ts tsx groovy usp usl json "
     "jsonc json5 ",
     SLASHES | SLASH_STAR | IF_ZERO},
    {"axs axi pas ", SLASHES | SLASH_STAR | PAREN_STAR},
    {"py pyw rb ", HASH | DOCSTRING},
    {"sh bash zsh pl tcl toml ", HASH},
    {"yaml yml php ", HASH | SLASHES | SLASH_STAR}, // ESPHome keeps C++ in YAML
    {"ps1 psm1 ", HASH | HASH_BLOCK},
    {"lua qplug ", DASHES | LUA_BLOCK},
    {"vb vbs bas brs ", APOSTROPHE | REMARK},
    {"xml html htm vue ", MARKUP | SLASHES | SLASH_STAR},
    {"bat cmd ini ahk ", REMARK | SEMICOLON | HASH},
};

enum { LANGUAGE_COUNT = sizeof LANGUAGES / sizeof *LANGUAGES };

static bool has_ending(const char *name, const char *endings) {
    const char *dot = name != NULL ? strrchr(name, '.') : NULL;
    return dot != NULL && is_among(dot + 1, strlen(dot + 1), endings);
}

static size_t language_of(const char *name) {
    size_t language = 0;
    while (language < LANGUAGE_COUNT && !has_ending(name, LANGUAGES[language].endings)) {
        language++;
    }
    return language;
}

text_kind text_kind_of(const char *name) {
    if (has_ending(name, "md markdown rst adoc ")) {
        return TEXT_PROSE;
    }
    return language_of(name) < LANGUAGE_COUNT ? TEXT_SOURCE : TEXT_UNKNOWN;
}

static bool is_placed(const comment_cursor *self, const char *at, placing place) {
    if (place == OPENS_LINE) {
        return skip_blanks(line_start(self->text, at)) == at;
    }
    return place == ANYWHERE || at == self->text || is_one_of(at[-1], " \t\r\n,;)]}\xBF");
}

// What only looks like a mark: "tcp://", "/dev/*", "#define", "#bytes" in Lua.
static bool is_lookalike(const comment_cursor *self, const char *at) {
    const char before = (char)(at > self->text ? at[-1] : ' ');
    if (*at == '/') {
        return at[1] == '/' ? before == ':' : (self->marks & HASH) != 0 && is_word_char(before);
    }
    return *at == '#' && (starts_with_word(at, "#define") || at[1] == '$');
}

// The end of the comment that starts here; or NULL.
static const char *comment_end(comment_cursor *self, const char *at) {
    const uint32_t marks = self->is_markdown && !self->in_fence ? MARKUP : self->marks;
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++) {
        const uint32_t bit = UINT32_C(1) << i;
        if ((KINDS[i].mark & marks) == 0 || (self->unclosed & bit) != 0 ||
            !starts_with_word(at, KINDS[i].opening) || !is_placed(self, at, KINDS[i].place) ||
            is_lookalike(self, at)) {
            continue;
        }
        if (KINDS[i].closing == NULL) {
            return at + strcspn(at, "\r\n");
        }
        const char *end = strstr(at + strlen(KINDS[i].opening), KINDS[i].closing);
        if (end != NULL) {
            return end + strlen(KINDS[i].closing);
        }
        self->unclosed |= bit;
    }
    return NULL;
}

// An apostrophe, or a quote that nothing closes, is passed alone.
static const char *skip_string(const comment_cursor *self, const char *at) {
    if ((self->marks & DOCSTRING) != 0 && at[1] == *at && at[2] == *at) {
        const char *end = strstr(at + 3, *at == '"' ? "\"\"\"" : "'''");
        return (end != NULL ? end : at) + 3;
    }
    if (*at == '\'' && at - self->text > 1 && is_letter(at[-1]) && is_letter(at[-2])) {
        return at + 1;
    }
    const char *end = at + 1;
    while (!is_line_end(*end) && *end != *at) {
        end += *end == '\\' && !is_line_end(end[1]) ? 2 : 1;
    }
    return *end == *at ? end + 1 : at + 1;
}

bool comments_next(comment_cursor *self) {
    const char *at = self->end;
    while (*(at += strcspn(at, "/(<#-\"'=;rR:`\\")) != '\0') {
        self->end = comment_end(self, at);
        if (self->end != NULL) {
            self->start = at;
            return true;
        }
        if (strncmp(at, "```", 3) == 0) {
            self->in_fence = !self->in_fence;
            at += strspn(at, "`");
        } else if (*at == '"' || *at == '\'') {
            at = skip_string(self, at);
        } else {
            at += *at == '\\' && at[1] != '\0' ? 2 : 1;
        }
    }
    self->start = self->end = at;
    return false;
}

comment_cursor comments_of(const char *name, const char *text) {
    const size_t language = language_of(name);
    return (comment_cursor){
        .text = text,
        .start = text,
        .end = text,
        .marks = language < LANGUAGE_COUNT ? LANGUAGES[language].marks : USUAL,
        .is_markdown = text_kind_of(name) == TEXT_PROSE,
    };
}

bool is_in_comment(comment_cursor *self, const char *at) {
    while (self->end <= at && comments_next(self)) {
    }
    return self->start <= at && at < self->end;
}
