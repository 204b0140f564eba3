#include "sources/trace/vcd_words.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "util/memory.h"

enum {
    READ_SIZE = 1 << 16
};

void vcd_words_start(VcdWords *words, int descriptor) {
    char *buffer = allocate(VCD_LONGEST_WORD + READ_SIZE);
    *words = (VcdWords){descriptor, buffer, buffer, buffer, .line = 1, .word_line = 1};
}

void vcd_words_free(VcdWords *words) {
    free(words->buffer);
}

static bool stop(VcdWords *words, const char *fault) {
    words->ended = true;
    words->fault = fault;
    words->next = words->limit;
    return false;
}

bool vcd_words_refill(VcdWords *words, VcdWord *held) {
    if (words->ended) {
        return stop(words, words->fault);
    }
    char *buffer = words->buffer;
    const char *kept = held ? held->text : words->limit;
    words->filled -= (size_t)(kept - buffer);
    memmove(buffer, kept, words->filled);
    words->next = words->limit -= kept - buffer;
    if (held) {
        held->text = buffer;
    }
    while (words->limit == words->next) {
        if (words->filled > VCD_LONGEST_WORD) {
            return stop(words, "a word is longer than 1 MiB");
        }
        char *fresh = buffer + words->filled;
        ssize_t count = read(words->descriptor, fresh, READ_SIZE);
        if (count < 0 && errno == EINTR) {
            continue;
        }
        if (count < 0) {
            return stop(words, strerror(errno));
        }
        if (memchr(fresh, 0, (size_t)count)) {
            return stop(words, "binary data follows; a VCD is plain text, and the name of another "
                               "format must end with .fst, .sr, .csv or .gz");
        }
        if (count == 0) {
            words->ended = true;
            fresh[count++] = '\n';
        }
        words->filled += (size_t)count;
        while (count > 0 && (unsigned char)fresh[count - 1] > ' ') {
            count--;
        }
        words->limit = count ? fresh + count : words->limit;
    }
    return true;
}
