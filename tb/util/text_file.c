#include "util/text_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/memory.h"
#include "util/output_file.h"
#include "util/text.h"

typedef enum {
    BYTES,
    UTF16_LITTLE,
    UTF16_BIG
} Encoding;

struct TextFile {
    FILE *stream; // or NULL, if `bytes` is all there is
    bool owns_stream;
    const unsigned char *bytes;
    char *name;
    Encoding encoding;
    unsigned long line_number;
    bool after_return;
    size_t start;
    size_t end;
    unsigned char chunk[1 << 14];
    char line[TEXT_LONGEST_LINE + 4];
};

static bool refill(TextFile *file) {
    file->start = 0;
    file->end = file->stream ? fread(file->chunk, 1, sizeof file->chunk, file->stream) : 0;
    return file->end > 0;
}

static bool read_failed(const TextFile *file) {
    return file->stream && ferror(file->stream);
}

static void detect_encoding(TextFile *file) {
    const unsigned char *first = file->bytes;
    if (file->end < 2) {
        return;
    }
    if ((first[0] == 0xFF && first[1] == 0xFE) || (first[0] && !first[1])) {
        file->encoding = UTF16_LITTLE;
    } else if ((first[0] == 0xFE && first[1] == 0xFF) || (!first[0] && first[1])) {
        file->encoding = UTF16_BIG;
    }
}

TextFile *text_from_memory(const void *bytes, size_t length, const char *name) {
    TextFile *file = allocate(sizeof *file);
    file->bytes = bytes;
    file->end = length;
    file->name = copy_string(name);
    detect_encoding(file);
    return file;
}

TextFile *text_from_stream(FILE *stream, const char *name) {
    TextFile *file = text_from_memory(NULL, 0, name);
    file->stream = stream;
    file->bytes = file->chunk;
    refill(file);
    detect_encoding(file);
    return file;
}

TextFile *text_open(const char *path, Error *error) {
    protect_input(path);
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        error_set(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    TextFile *file = text_from_stream(stream, path);
    file->owns_stream = true;
    return file;
}

void text_close(TextFile *file) {
    if (file) {
        if (file->owns_stream) {
            fclose(file->stream);
        }
        free(file->name);
        free(file);
    }
}

static int next_byte(TextFile *file) {
    return file->start < file->end || refill(file) ? file->bytes[file->start++] : EOF;
}

static long next_unit(TextFile *file) {
    const int first = next_byte(file);
    if (file->encoding == BYTES || first == EOF) {
        return first;
    }
    const int second = next_byte(file);
    if (second == EOF) {
        return 0;
    }
    return file->encoding == UTF16_LITTLE ? first | second << 8 : first << 8 | second;
}

// Returns the new length. The second half of a surrogate pair rewrites the first.
static size_t append_utf8(unsigned char *line, size_t length, unsigned long code) {
    if (code >> 10 == 0x37 && length >= 3 && line[length - 3] == 0xED) {
        const unsigned long high = (line[length - 2] & 0x0Ful) << 6 | (line[length - 1] & 0x3Ful);
        code = 0x10000 + (high << 10 | (code & 0x3FF));
        length -= 3;
    }
    const unsigned tail = code >= 0x10000 ? 3 : code >= 0x800 ? 2 : 1;
    line[length++] = (unsigned char)(0xFF80u >> tail | code >> 6 * tail);
    for (unsigned left = tail; left-- > 0;) {
        line[length++] = (unsigned char)(0x80 | (code >> 6 * left & 0x3F));
    }
    return length;
}

static TextRead refuse(const TextFile *file, Error *error) {
    text_locate(file, error);
    return TEXT_ERROR;
}

TextRead text_next(TextFile *file, char **line, Error *error) {
    enum {
        DOS_END_OF_FILE = 0x1A
    };
    long unit = next_unit(file);
    if (unit == '\n' && file->after_return) {
        unit = next_unit(file);
    }
    if (unit == EOF && !read_failed(file)) {
        return TEXT_END;
    }
    file->line_number++;
    size_t length = 0;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit(file)) {
        if (unit == 0) {
            error_set(error, "this is not text in UTF-8, UTF-16 or a code page");
            return refuse(file, error);
        }
        if (length >= TEXT_LONGEST_LINE) {
            error_set(error, "the line is longer than %d bytes", TEXT_LONGEST_LINE);
            return refuse(file, error);
        }
        if (unit < 0x80 || file->encoding == BYTES) {
            file->line[length++] = (char)(unit == DOS_END_OF_FILE ? ' ' : unit);
        } else {
            length = append_utf8((unsigned char *)file->line, length, (unsigned long)unit);
        }
    }
    if (unit == EOF && read_failed(file)) {
        error_set(error, "cannot read: %s", strerror(errno));
        return refuse(file, error);
    }
    file->after_return = unit == '\r';
    file->line[length] = '\0';
    *line = file->line;
    return TEXT_LINE;
}

unsigned long text_line_number(const TextFile *file) {
    return file->line_number;
}

void text_put_place(const TextFile *file, Error *error) {
    error_locate(error, file->name, file->line_number ? file->line_number : 1);
}

static size_t separator_length(const char *text, const char *also) {
    // A byte-order mark is one too, since joining files leaves it at the start of any line.
    static const char *const wide[] = {"\u00A0", "\u3000", "\u200B", "\u202F", "\uFEFF"};
    if ((unsigned char)*text < 0x80) {
        return *text == ' ' || *text == '\t' || *text == '\f' ||
               (*also && *text && strchr(also, *text));
    }
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        if (starts_with(text, wide[i])) {
            return strlen(wide[i]);
        }
    }
    return 0;
}

char *next_word(char **line, const char *also) {
    char *from = *line;
    for (size_t skip = 0; (skip = separator_length(from, also));) {
        from += skip;
    }
    if (!*from || *from == '#') {
        return NULL;
    }
    char *word = from;
    char *to = from;
    bool quoted = false;
    for (; *from && (quoted || (*from != '#' && !separator_length(from, also))); from++) {
        if (*from == '"') {
            quoted = !quoted;
        } else {
            *to++ = *from;
        }
    }
    if (*from == '#') {
        *from = '\0';
    }
    *line = from + separator_length(from, also);
    *to = '\0';
    return word;
}
