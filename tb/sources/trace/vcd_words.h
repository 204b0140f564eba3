// Cuts a VCD into words, straight out of the read buffer.
#ifndef BCSIM_SOURCES_TRACE_VCD_WORDS_H
#define BCSIM_SOURCES_TRACE_VCD_WORDS_H

#include <string.h>

#include "util/error.h"

enum {
    VCD_LONGEST_WORD = 1 << 20
};

// It has no terminator, but white space follows it.
typedef struct {
    const char *text;
    size_t length;
} VcdWord;

typedef struct {
    int descriptor;
    char *buffer;
    const char *next;
    const char *limit; // just past the last white space, so a word before it needs no end check
    size_t filled;
    unsigned long line;      // of `next`
    unsigned long word_line; // of the last word
    bool ended;
    const char *fault; // why it ended early, or NULL
} VcdWords;

void vcd_words_start(VcdWords *words, int descriptor);
void vcd_words_free(VcdWords *words);
bool vcd_words_refill(VcdWords *words, VcdWord *held);

// False at the end. Earlier words are lost, except for `held`, which may be NULL.
static inline bool vcd_words_next(VcdWords *words, VcdWord *word, VcdWord *held) {
    const char *at = words->next;
    for (;;) {
        if (at == words->limit) {
            if (!vcd_words_refill(words, held)) {
                return false;
            }
            at = words->next;
        }
        if ((unsigned char)*at > ' ') {
            break;
        }
        words->line += *at++ == '\n';
    }
    word->text = at;
    while ((unsigned char)*++at > ' ') {
    }
    word->length = (size_t)(at - word->text);
    words->word_line = words->line;
    words->line += *at == '\n';
    words->next = at + 1;
    return true;
}

static inline bool vcd_word_is(VcdWord word, const char *text) {
    return word.length == strlen(text) && memcmp(word.text, text, word.length) == 0;
}

#endif
