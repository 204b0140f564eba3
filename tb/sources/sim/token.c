#include "sources/sim/token.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/tool.h"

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
        } else if (strncmp(text, "//", 2) == 0 || strncmp(text, "`line", 5) == 0) {
            text += strcspn(text, "\n");
        } else if (strncmp(text, "/*", 2) == 0 && strstr(text + 2, "*/")) {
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

Token next_module(Token token) {
    while (token.length && !token_is(token, "module") && !token_is(token, "macromodule")) {
        token = token_after(token);
    }
    token = token_after(token);
    return token_is(token, "automatic") || token_is(token, "static") ? token_after(token) : token;
}

int token_nesting(Token token) {
    return (token_is(token, "(") || token_is(token, "[") || token_is(token, "{")) -
           (token_is(token, ")") || token_is(token, "]") || token_is(token, "}"));
}

Token find_module(const char *source, const char *name) {
    Token token = next_module(token_at(source));
    while (token.length && !token_is(token, name)) {
        token = next_module(token);
    }
    return token;
}

char *token_place(const char *source, Token token) {
    const char *file = "";
    unsigned long number = 1;
    for (const char *line = source; next_line(line) <= token.text; line = next_line(line)) {
        number++;
        if (strncmp(line, "`line ", 6) == 0) {
            number = strtoul(line + 6, NULL, 10);
            file = line + strcspn(line, "\"\n");
            file += *file == '"';
        }
    }
    return format_string("%.*s:%lu", (int)strcspn(file, "\"\n"), file, number);
}
