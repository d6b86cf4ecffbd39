// Writes command lines as a POSIX shell reads them.
#include "platform/process.h"

#include <string.h>

void shell_quote(otsc_text *line, const char *word) {
    const bool plain = word[0] != '\0' && strpbrk(word, " \t\n!\"#$&'()*;<>?[\\]^`{|}~") == NULL;
    otsc_text_add(line, plain ? "" : "'");
    for (; *word != '\0'; word++) {
        otsc_text_add(line, *word == '\'' ? "'\\'" : "");
        otsc_text_char(line, *word);
    }
    otsc_text_add(line, plain ? "" : "'");
}

void shell_example(otsc_text *line, const char *example) { otsc_text_add(line, example); }
