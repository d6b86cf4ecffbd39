// The words with which logs say who sent some bytes.
#ifndef OTSCOPE_INPUT_TEXT_SIDES_H
#define OTSCOPE_INPUT_TEXT_SIDES_H

#include <stddef.h>

// As the program that wrote the log sees it.
typedef enum { SIDE_NONE, SIDE_OUT, SIDE_IN } log_side;

// In "Sending read request", the strongest word counts.
typedef enum { WORD_NONE, WORD_PREPOSITION, WORD_NOUN, WORD_WEAK_VERB, WORD_VERB } word_strength;

typedef struct {
    log_side side;
    word_strength strength;
} side_word;

side_word side_of_word(const char *word, size_t length);

#endif
