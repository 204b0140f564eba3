#include "sources/sim/harness_blocks.h"

#include "sources/sim/tool.h"

static bool is_always(Token token) {
    return token_among(token, "always always_comb always_ff always_latch");
}

static bool is_task(Token token, const char *names) {
    return token_is(token, "$") && token_among(token_after(token), names);
}

// Returns the token after the statement that starts at `token`.
static Token skip_statement(Token token) {
    int depth = 0;
    for (Token before = token; token.length; before = token, token = token_after(token)) {
        const bool closes = token_among(token, "end endcase join join_any join_none");
        const bool opens = token_among(token, "begin case casex casez randcase fork") &&
                           !token_among(before, "wait disable");
        depth += token_nesting(token) + opens - closes;
        if (depth <= 0 && (closes || token_is(token, ";"))) {
            Token next = token_after(token);
            next = closes && token_is(next, ":") ? token_after(token_after(next)) : next;
            if (!token_is(next, "else")) {
                return next;
            }
        }
    }
    return token;
}

static Token skip_macro_definition(Token token) {
    const char *line = next_line(token.text);
    while (*line && (line[-2] == '\\' || (line[-2] == '\r' && line[-3] == '\\'))) {
        line = next_line(line);
    }
    return token_at(line);
}

// Returns the token after the procedure that starts at `token`, or else just the next.
static Token skip_procedure(Token token) {
    const Token next = token_after(token);
    if (token_is(token, "`") && token_is(next, "define")) {
        return skip_macro_definition(next);
    }
    if (token_is(token, "`") && token_among(next, "ifdef ifndef elsif undef")) {
        return token_after(token_after(next));
    }
    if (token_is(token, "`") && token_among(next, "else endif")) {
        return token_after(next);
    }
    // A macro before `begin` or `@` stands for the head of a block.
    if (is_always(token) || token_among(token, "initial final assert assume cover import export") ||
        (token_is(token, "`") && token_among(token_after(next), "begin @ ( if"))) {
        return skip_statement(token);
    }
    if (token_among(token, "task function")) {
        while (token.length && !token_among(token, "endtask endfunction")) {
            token = token_after(token);
        }
        return token;
    }
    return next;
}

Token next_elaboration_task(const char *text) {
    Token token = token_at(text);
    // A header may be included in the middle of a procedure. After such a task, a module is open.
    bool in_module = token_among(token, "fatal error warning info");
    while (token.length && !(in_module && is_task(token, "fatal error warning info"))) {
        in_module |= token_among(token, "module macromodule interface");
        if (token_is(token, "(")) {
            for (int depth = 1; token.length && depth; depth += token_nesting(token)) {
                token = token_after(token);
            }
        }
        token = skip_procedure(token);
    }
    return token;
}

bool is_in_always_block(const char *text, unsigned long line) {
    const char *start = text;
    for (; *start && line > 1; line--) {
        start = next_line(start);
    }
    const char *end = next_line(start);
    bool triggered = false;
    for (Token token = token_at(text); token.length && token.text < end;) {
        const Token after = skip_procedure(token);
        // In doubt, with both kinds on one line, the error counts.
        if (after.text > start && token_is(token, "initial")) {
            return false;
        }
        triggered |= after.text > start && is_always(token);
        token = after;
    }
    return triggered;
}

// A header that hasn't been read may have some.
bool has_own_checks(const char *text) {
    Token token = token_at(text);
    while (token.length && !is_task(token, "error") &&
           !token_among(token, "assert assume include")) {
        token = token_after(token);
    }
    return token.length;
}
