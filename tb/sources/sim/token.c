#include "sources/sim/token.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/tool.h"
#include "util/text.h"

size_t identifier_length(const char *text) {
    size_t length = isalpha((unsigned char)*text) || *text == '_';
    while (length &&
           (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '$')) {
        length++;
    }
    return length;
}

static const char *skip_blanks(const char *text) {
    for (;;) {
        if (isspace((unsigned char)*text)) {
            text++;
        } else if (starts_with(text, "//") || starts_with(text, "`line")) {
            text += strcspn(text, "\n");
        } else if (starts_with(text, "/*") && strstr(text + 2, "*/")) {
            text = strstr(text + 2, "*/") + 2;
        } else {
            return text;
        }
    }
}

Token token_at(const char *text) {
    text = skip_blanks(text);
    size_t length = identifier_length(text);
    if (*text == '"') {
        for (length = 1; text[length] && text[length] != '"'; length++) {
            length += text[length] == '\\' && text[length + 1];
        }
        length += text[length] == '"';
    } else if (*text == '\\') {
        length = strcspn(text, " \t\r\n");
    } else if (isdigit((unsigned char)*text)) {
        length = strspn(text, "0123456789");
    }
    return (Token){text, length ? (int)length : *text != '\0'};
}

Token token_after(Token token) {
    return token_at(token.text + token.length);
}

bool token_is(Token token, const char *text) {
    return strncmp(token.text, text, (size_t)token.length) == 0 && !text[token.length];
}

bool token_among(Token token, const char *words) {
    const size_t length = (size_t)token.length;
    for (const char *word = words; length && (word = strchr(word, *token.text)); word++) {
        if ((word == words || word[-1] == ' ') && strncmp(word, token.text, length) == 0 &&
            (word[length] == ' ' || !word[length])) {
            return true;
        }
    }
    return false;
}

int token_nesting(Token token) {
    return (token_is(token, "(") || token_is(token, "[") || token_is(token, "{")) -
           (token_is(token, ")") || token_is(token, "]") || token_is(token, "}"));
}

char *token_place(const char *source, Token token) {
    const char *file = "";
    unsigned long number = 1;
    for (const char *line = source; next_line(line) <= token.text; line = next_line(line)) {
        number++;
        if (starts_with(line, "`line ")) {
            number = strtoul(line + 6, NULL, 10);
            file = line + strcspn(line, "\"\n");
            file += *file == '"';
        }
    }
    return format_string("%.*s:%lu", (int)strcspn(file, "\"\n"), file, number);
}
