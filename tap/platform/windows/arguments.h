// The command line, with what a Unix shell would have done to it.
#ifndef OTSCOPE_PLATFORM_WINDOWS_ARGUMENTS_H
#define OTSCOPE_PLATFORM_WINDOWS_ARGUMENTS_H

typedef struct {
    char **words; // in UTF-8, with NULL after the last
    int count;
} word_list;

// Takes the word over.
void word_list_add(word_list *list, char *word);
// Wildcards are replaced by the names that fit, in order. One that nothing fits stays.
word_list command_line_words(void);

#endif
