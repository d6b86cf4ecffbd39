// Reads the command line in UTF-16, and expands wildcards, which cmd and PowerShell leave to us.
#include "platform/windows/arguments.h"

#include "platform/file.h"
#include "platform/windows/win32.h"

#include <stdlib.h>
#include <string.h>

// The C library's own splitter. It is documented, but in no header.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the name is theirs
int __wgetmainargs(int *count, wchar_t ***words, wchar_t ***environment, int expand, int *mode);

typedef struct {
    word_list *list;
    const char *pattern;
} expansion;

void word_list_add(word_list *list, char *word) {
    list->words = allocated(list->words, ((size_t)list->count + 2) * sizeof *list->words);
    list->words[list->count++] = word;
    list->words[list->count] = NULL;
}

static void add_match(void *context, const char *name) {
    const expansion *self = context;
    const int folder = (int)(path_name(self->pattern) - self->pattern);
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *path = allocated(NULL, size);
    snprintf(path, size, "%.*s%s", folder, self->pattern, name);
    word_list_add(self->list, path);
}

static int compare_words(const void *a, const void *b) {
    return _stricmp(*(char *const *)a, *(char *const *)b);
}

// "C:\My drivers\", as completion leaves it, arrives with a quote in the place of its backslash.
static void repair_folder(char *word) {
    char *quote = strchr(word, '"');
    if (quote != NULL && quote > word && quote[1] == '\0') {
        *quote = '\\';
        *quote = path_about(word).kind == FILE_FOLDER ? '\\' : '"';
    }
}

static void add_expanded(word_list *list, char *word) {
    const int first = list->count;
    repair_folder(word);
    // FindFirstFile takes < > and " for wildcards too.
    if (word[0] != '-' && strpbrk(path_name(word), "*?") != NULL && strpbrk(word, "<>\"") == NULL) {
        list_matches(word, add_match, &(expansion){list, word});
    }
    if (list->count == first) {
        word_list_add(list, word);
        return;
    }
    // Only NTFS lists in order, and the files of a rotated recording must be read so.
    qsort(list->words + first, (size_t)(list->count - first), sizeof *list->words, compare_words);
    free(word);
}

word_list command_line_words(void) {
    int count = 0;
    wchar_t **words = NULL;
    wchar_t **environment = NULL;
    __wgetmainargs(&count, &words, &environment, 0, &(int){0});
    word_list list = {0};
    word_list_add(&list, narrowed(count > 0 ? words[0] : L""));
    for (int i = 1; i < count; i++) {
        add_expanded(&list, narrowed(words[i]));
    }
    return list;
}
