#include "outputs/report/markup.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// The length of the character at `text` if it is valid UTF-8 and fit to show, or else 0.
static size_t character_length(const unsigned char *text) {
    static const uint32_t least_of_length[] = {0, 0, 0xA0, 0x800, 0x10000};
    if (*text < 0x80) {
        return (*text >= ' ' && *text != 0x7F) || *text == '\n' || *text == '\t';
    }
    if (*text < 0xC0 || *text >= 0xF8) {
        return 0;
    }
    const size_t length = *text < 0xE0 ? 2 : *text < 0xF0 ? 3 : 4;
    uint32_t code = *text & 0x7Fu >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3Fu);
    }
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool is_character = code <= 0x10FFFF && (code & 0xFFFE) != 0xFFFE && !is_surrogate;
    return code >= least_of_length[length] && is_character ? length : 0;
}

static void write_until(FILE *stream, const char *text, char end) {
    static const char special[] = "<>&\"'";
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    while (text && *text && *text != end) {
        const size_t length = character_length((const unsigned char *)text);
        const char *found = strchr(special, *text);
        if (found) {
            fputs(entities[found - special], stream);
        } else if (length) {
            fwrite(text, 1, length, stream);
        } else {
            fprintf(stream, "\\x%02X", (unsigned char)*text);
        }
        text += length ? length : 1;
    }
}

void markup_text(FILE *stream, const char *text) {
    write_until(stream, text, '\0');
}

void markup_first_line(FILE *stream, const char *text) {
    write_until(stream, text, '\n');
}
