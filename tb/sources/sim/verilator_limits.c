#include "sources/sim/verilator_limits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/token.h"
#include "sources/sim/tool.h"

static bool is_one_of(Token token, const char *const *words) {
    while (*words && !token_is(token, *words)) {
        words++;
    }
    return *words;
}

#define IS_ONE_OF(token, ...) is_one_of(token, (const char *const[]){__VA_ARGS__, NULL})

// 'z, 1'bz or 8'hZZ, from its apostrophe on.
static bool is_all_z(Token token) {
    const Token digits = token_after(token);
    if (!token_is(token, "'") || !digits.length) {
        return false;
    }
    const int base = strchr("bBoOdDhH", *digits.text) != NULL;
    return digits.length > base && (int)strspn(digits.text + base, "zZ_") == digits.length - base;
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

// Some of a module's nets, by name.
typedef struct {
    StringList outputs;
    StringList floating; // assigned a z, or driven by a gate that can give one
    StringList resolved; // pulled or bidirectional: what is read from them isn't their drive
} Nets;

static bool is_listed(Token token, const StringList *names) {
    return names->count && is_one_of(token, (const char *const *)names->items);
}

static void add_name(StringList *names, Token token) {
    if (identifier_length(token.text) && !is_listed(token, names)) {
        strings_add(names, "%.*s", token.length, token.text);
    }
}

static Nets find_nets(Token module) {
    Nets nets = {0};
    bool output = false;
    bool resolved = false;
    bool gate = false;
    Token assigned = {"", 0};
    for (Token token = module; token.length && !token_is(token, "endmodule");
         token = token_after(token)) {
        if (IS_ONE_OF(token, ";", "input", "output", "inout")) {
            output = token_is(token, "output");
            resolved = token_is(token, "inout");
            gate = false;
        }
        resolved |= IS_ONE_OF(token, "tri0", "tri1", "pullup", "pulldown");
        gate |= IS_ONE_OF(token, "bufif0", "bufif1", "notif0", "notif1", "nmos", "pmos");
        if (identifier_length(token.text) && token_is(past_selects(token_after(token)), "=")) {
            assigned = token;
        }
        if (output) {
            add_name(&nets.outputs, token);
        }
        if (resolved) {
            add_name(&nets.resolved, token);
        }
        if (is_all_z(token) || (gate && token_is(token, "("))) {
            add_name(&nets.floating, gate ? token_after(token) : assigned);
        }
    }
    return nets;
}

// Whether the expression only names, selects and joins nets, and may carry a z. In the top module
// any net may, since it can come from an instance.
static bool passes_z_on(Token token, const Nets *nets, bool in_top) {
    bool floats = in_top;
    for (int depth = 0; depth || !IS_ONE_OF(token, ",", ";");
         token = past_selects(token_after(token))) {
        if (identifier_length(token.text) ? is_listed(token, &nets->resolved)
                                          : !IS_ONE_OF(token, "{", "}", ",")) {
            return false;
        }
        floats |= is_listed(token, &nets->floating);
        depth += token_nesting(token);
    }
    return floats;
}

// Copies the source from `*copied` up to the last place that it mends.
static void mend_module(Token module, bool is_top, const char **copied, Buffer *mended) {
    Nets nets = find_nets(module);
    bool in_assign = false;
    int depth = 0;
    for (Token token = module; token.length && !token_is(token, "endmodule");
         token = token_after(token)) {
        in_assign = token_is(token, "assign") || (in_assign && !token_is(token, ";"));
        depth += token_nesting(token);
        if (!in_assign || depth || !is_listed(token, &nets.outputs)) {
            continue;
        }
        const Token equals = past_selects(token_after(token));
        if (token_is(equals, "=") && passes_z_on(token_after(equals), &nets, is_top) &&
            !memchr(token.text, '\n', (size_t)(equals.text - token.text))) {
            buffer_add(mended, "%.*s= 'z, ", (int)(equals.text - *copied), *copied);
            *copied = token.text;
        }
    }
    strings_free(&nets.outputs);
    strings_free(&nets.floating);
    strings_free(&nets.resolved);
}

void keep_high_z(const char *top, Buffer *source) {
    Buffer mended = {0};
    const char *copied = source->text;
    for (Token name = next_module(token_at(copied)); name.length; name = next_module(name)) {
        // A module inside another has been mended with it.
        if (name.text > copied) {
            mend_module(name, token_is(name, top), &copied, &mended);
        }
    }
    buffer_add(&mended, "%s", copied);
    buffer_free(source);
    *source = mended;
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
