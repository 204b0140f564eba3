#include "sim/verilator_limits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/token.h"
#include "sim/tool.h"

static bool is_one_of(Token token, const char *const *words) {
    while (*words && !token_is(token, *words)) {
        words++;
    }
    return *words;
}

#define IS_ONE_OF(token, ...) is_one_of(token, (const char *const[]){__VA_ARGS__, NULL})

static bool is_output(const Top *top, Token name) {
    for (size_t i = 0; i < top->port_count; i++) {
        if (top->ports[i].direction == PORT_OUTPUT && token_is(name, top->ports[i].name)) {
            return true;
        }
    }
    return false;
}

static Token past_brackets(Token token) {
    int depth = 0;
    do {
        depth += token_nesting(token);
        token = token_after(token);
    } while (depth > 0 && token.length);
    return token;
}

static Token past_selects(Token token) {
    while (token_is(token, "[")) {
        token = past_brackets(token);
    }
    return token;
}

// Whether the expression only names nets, selects bits and joins them.
static bool is_plain_wiring(Token token) {
    for (int depth = 0; depth || !IS_ONE_OF(token, ",", ";");
         token = past_selects(token_after(token))) {
        if (!identifier_length(token.text) && !IS_ONE_OF(token, "{", "}", ",")) {
            return false;
        }
        depth += token_nesting(token);
    }
    return true;
}

void keep_high_z(const Top *top, Buffer *source) {
    Buffer mended = {0};
    const char *copied = source->text;
    bool in_assign = false;
    int depth = 0;
    for (Token token = find_module(source->text, top->name);
         token.length && !token_is(token, "endmodule"); token = token_after(token)) {
        in_assign = token_is(token, "assign") || (in_assign && !token_is(token, ";"));
        depth += token_nesting(token);
        if (!in_assign || depth || !is_output(top, token)) {
            continue;
        }
        const Token equals = past_selects(token_after(token));
        const int length = (int)(equals.text - token.text);
        if (token_is(equals, "=") && is_plain_wiring(token_after(equals)) &&
            !memchr(token.text, '\n', (size_t)length)) {
            buffer_add(&mended, "%.*s= 'z, ", (int)(equals.text - copied), copied);
            copied = token.text;
        }
    }
    buffer_add(&mended, "%s", copied);
    buffer_free(source);
    *source = mended;
}

// 'z, 1'bz or 8'hZZ, from its apostrophe on.
static bool is_all_z(Token token) {
    const Token digits = token_after(token);
    if (!token_is(token, "'") || !digits.length) {
        return false;
    }
    const int base = strchr("bBoOdDhH", *digits.text) != NULL;
    return digits.length > base && (int)strspn(digits.text + base, "zZ_") == digits.length - base;
}

static void note_once(const char *source, Token token, const char *limit, bool *noted) {
    if (!*noted) {
        char *place = token_place(source, token);
        restore_spaces(place);
        fprintf(stderr, "%s: note: Verilator %s; if a check fails, try --sim icarus\n", place,
                limit);
        free(place);
    }
    *noted = true;
}

void note_verilator_limits(const char *source) {
    bool procedural = false;
    bool noted_z = false;
    bool noted_delay = false;
    Token before = {source, 0};
    for (Token token = token_at(source); token.length; before = token, token = token_after(token)) {
        if (IS_ONE_OF(token, "always", "always_comb", "always_ff", "always_latch", "initial",
                      "function", "task")) {
            procedural = true;
        } else if (IS_ONE_OF(token, "assign", "wire", "tri", "endmodule")) {
            procedural = false;
        }
        const bool compared =
            token_is(before, "=") && before.text > source && strchr("=!", before.text[-1]);
        if (procedural && IS_ONE_OF(before, "=", "?", ":", "{", "return") && !compared &&
            (is_all_z(token) || is_all_z(token_after(token)))) {
            note_once(source, token, "can lose a z that a function or an always block makes",
                      &noted_z);
        }
        if (procedural && token_is(token, "#") &&
            IS_ONE_OF(before, ";", "begin", "end", "initial", "always", "forever")) {
            note_once(source, token, "ignores delays", &noted_delay);
        }
    }
}
