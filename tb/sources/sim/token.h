// A light scan of preprocessed Verilog. Each sign is a token of its own, so 1'bz has three.
#ifndef BCSIM_SOURCES_SIM_TOKEN_H
#define BCSIM_SOURCES_SIM_TOKEN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *text;
    int length; // 0 at the end of the source
} Token;

// The length of the Verilog identifier that starts `text`, or 0.
size_t identifier_length(const char *text);

Token token_at(const char *text);
Token token_after(Token token);
bool token_is(Token token, const char *text);
// `words` are parted by spaces.
bool token_among(Token token, const char *words);
// 1 for an opening bracket of any kind, -1 for a closing one, and otherwise 0.
int token_nesting(Token token);
// "file:line", by the `line directives. To be freed.
char *token_place(const char *source, Token token);

#endif
