#include "sources/sim/script_ports.h"

#include <ctype.h>
#include <stdlib.h>

#include "sources/sim/token.h"
#include "sources/sim/tool.h"

#define DIRECTIONS "input output inout"

static bool concatenate(Workshop *shop, Error *error) {
    bool read = true;
    for (size_t i = 0; read && i < shop->files.count; i++) {
        buffer_add(&shop->source, "\n`line 1 \"%s\" 0\n", shop->files.items[i]);
        read = read_text(NULL, shop->files.items[i], &shop->source, error);
    }
    return read;
}

static bool take(Token *token, const char *text) {
    const bool found = token_is(*token, text);
    *token = found ? token_after(*token) : *token;
    return found;
}

static bool take_bound(Token *token, int *bound) {
    const bool found = isdigit((unsigned char)*token->text) && token->length < 5;
    *bound = (int)strtol(token->text, NULL, 10);
    *token = token_after(*token);
    return found;
}

// Takes `output reg [7:0] a = 0, b`, up to the sign or the direction that follows it.
static bool take_declaration(Token *token, Top *top) {
    const Direction direction = token_is(*token, "input")    ? PORT_INPUT
                                : token_is(*token, "output") ? PORT_OUTPUT
                                                             : PORT_INOUT;
    do {
        *token = token_after(*token);
    } while (token_among(*token, "wire reg logic bit var tri tri0 tri1 wand wor signed"));
    int left = 0;
    int right = 0;
    if (take(token, "[") && !(take_bound(token, &left) && take(token, ":") &&
                              take_bound(token, &right) && take(token, "]"))) {
        return false;
    }
    do {
        if (!identifier_length(token->text)) {
            return false;
        }
        char *name = format_string("%.*s", token->length, token->text);
        top_add_port(top, name, direction, left, right);
        free(name);
        *token = token_after(*token);
        const bool has_value = take(token, "=");
        for (int depth = 0;
             has_value && token->length && (depth || !token_among(*token, ", ; )"));) {
            depth += token_nesting(*token);
            *token = token_after(*token);
        }
        if (!token_among(*token, ", ; )")) {
            return false;
        }
    } while (take(token, ",") && !token_among(*token, DIRECTIONS));
    return true;
}

static bool find_ports(Workshop *shop, Error *error) {
    Top *top = &shop->build->top;
    Token token = token_at(shop->source.text);
    while (token.length &&
           !(token_is(token, "module") && token_is(token_after(token), top->name))) {
        token = token_after(token);
    }
    bool in_routine = false;
    bool is_conditional = false;
    while (token.length && !token_is(token, "endmodule")) {
        if (in_routine || !token_among(token, DIRECTIONS)) {
            in_routine = token_among(token, "function task") ||
                         (in_routine && !token_among(token, "endfunction endtask"));
            is_conditional |= token_among(token, "ifdef ifndef");
            token = token_after(token);
        } else if (is_conditional || !take_declaration(&token, top)) {
            char *place = token_place(shop->source.text, token);
            error_set(error, "%s: " NOT_PLAIN, place);
            free(place);
            return false;
        }
    }
    return true;
}

const Backend plain_port_reader = {.preprocess = concatenate, .find_ports = find_ports};
