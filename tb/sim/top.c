#include "sim/top.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/suggest.h"

typedef struct {
    const char *text;
    int length; // 0 at the end of the source
} Token;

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

static Token token_at(const char *text) {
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

static Token after(Token token) {
    return token_at(token.text + token.length);
}

static bool is(Token token, const char *text) {
    return strncmp(token.text, text, (size_t)token.length) == 0 && !text[token.length];
}

// The name in the next module header, from `token` on.
static Token next_module(Token token) {
    while (token.length && !is(token, "module") && !is(token, "macromodule")) {
        token = after(token);
    }
    token = after(token);
    return is(token, "automatic") || is(token, "static") ? after(token) : token;
}

static void mark_instances(const char *source, const StringList *modules, bool *used) {
    Token before = {source, 0};
    for (Token token = token_at(source); token.length; before = token, token = after(token)) {
        const Token next = after(token);
        const bool named = identifier_length(next.text) || *next.text == '\\';
        const bool instance =
            is(next, "#") || (named && (is(after(next), "(") || is(after(next), "[")));
        const bool header = is(before, "module") || is(before, "macromodule") ||
                            is(before, "automatic") || is(before, "static");
        for (size_t i = 0; instance && !header && i < modules->count; i++) {
            used[i] |= is(token, modules->items[i]);
        }
    }
}

static void append_modules(const StringList *modules, const bool *used, Error *error) {
    const char *separator = " ";
    for (size_t i = 0; i < modules->count; i++) {
        if (!used[i]) {
            error_append(error, "%s%s", separator, modules->items[i]);
            separator = ", ";
        }
    }
}

static const char *choose(const char *source, const StringList *modules, const char *wanted,
                          const char *fallback, Error *error) {
    bool *used = allocate(modules->count);
    if (!wanted) {
        mark_instances(source, modules, used);
    }
    const char *root = NULL;
    const char *named = NULL;
    size_t roots = 0;
    Suggestion suggestion = {.typed = wanted ? wanted : ""};
    for (size_t i = 0; i < modules->count; i++) {
        const char *name = modules->items[i];
        root = used[i] ? root : name;
        roots += !used[i];
        named = strcmp(name, wanted ? wanted : fallback) == 0 ? name : named;
        suggestion_offer(&suggestion, name);
    }
    const char *chosen = !wanted && roots == 1 ? root : named;
    if (!modules->count) {
        error_set(error, "the design's files hold no module");
    } else if (!chosen && wanted) {
        error_set(error, "the design has no module '%s'; it has", wanted);
        append_modules(modules, used, error);
        suggestion_append(&suggestion, error);
    } else if (!chosen) {
        error_set(error, "cannot tell which module is the top; name it with --top:");
        append_modules(modules, used, error);
    }
    free(used);
    return chosen;
}

static int nesting(Token token) {
    return (is(token, "(") || is(token, "[") || is(token, "{")) -
           (is(token, ")") || is(token, "]") || is(token, "}"));
}

static void scan_parameters(Top *top, Token name) {
    Token token = after(name);
    while (is(token, "import")) {
        while (token.length && !is(token, ";")) {
            token = after(token);
        }
        token = after(token);
    }
    // In the header's list the word `parameter` can be left out.
    int listed_depth = is(token, "#") ? 1 : -1;
    for (int depth = 0; token.length && !is(token, "endmodule"); token = after(token)) {
        depth += nesting(token);
        if (is(token, "parameter")) {
            listed_depth = depth;
        } else if (is(token, "localparam") || is(token, ";") ||
                   (is(token, ")") && depth < listed_depth)) {
            listed_depth = -1;
        } else if (depth == listed_depth && identifier_length(token.text)) {
            const Token next = after(token);
            if (is(next, "=") && !is(after(next), "=")) {
                strings_add(&top->parameters, "%.*s", token.length, token.text);
            }
        }
    }
}

static void scan_left_bounds(Top *top, Token name) {
    bool in_port = false;
    Token bound = {"", 0};
    for (Token token = name; token.length && !is(token, "endmodule"); token = after(token)) {
        if (is(token, "input") || is(token, "output") || is(token, "inout") || is(token, ";")) {
            in_port = !is(token, ";");
            bound.length = 0;
        } else if (in_port && is(token, "[")) {
            bound = after(token);
            bound.length *= isdigit((unsigned char)*bound.text) && is(after(bound), ":");
        } else if (bound.length && identifier_length(token.text)) {
            strings_add(&top->left_bounds, "%.*s %.*s", token.length, token.text, bound.length,
                        bound.text);
        }
    }
}

bool top_find(Top *top, const char *source, const char *wanted, const char *fallback,
              Error *error) {
    StringList modules = {0};
    for (Token name = next_module(token_at(source)); name.length; name = next_module(name)) {
        strings_add(&modules, "%.*s", name.length, name.text);
    }
    const char *chosen = choose(source, &modules, wanted, fallback, error);
    if (chosen) {
        top->name = copy_string(chosen);
        Token name = next_module(token_at(source));
        while (!is(name, top->name)) {
            name = next_module(name);
        }
        scan_parameters(top, name);
        scan_left_bounds(top, name);
    }
    strings_free(&modules);
    return top->name;
}

void top_add_port(Top *top, const char *name, Direction direction, int left, int right) {
    char *reversed = format_string("%s %d", name, right);
    const size_t length = strlen(name) + 1;
    bool swap = false;
    // The first mention is the module's; later ones belong to its functions.
    for (size_t i = top->left_bounds.count; i-- > 0;) {
        if (strncmp(top->left_bounds.items[i], reversed, length) == 0) {
            swap = strcmp(top->left_bounds.items[i], reversed) == 0;
        }
    }
    free(reversed);
    top->ports = grow_array(top->ports, top->port_count, sizeof *top->ports);
    top->ports[top->port_count++] =
        (TopPort){copy_string(name), direction, swap ? right : left, swap ? left : right};
}

void top_free(Top *top) {
    for (size_t i = 0; i < top->port_count; i++) {
        free(top->ports[i].name);
    }
    free(top->ports);
    free(top->name);
    strings_free(&top->parameters);
    strings_free(&top->left_bounds);
}

const TopPort *top_port(const Top *top, const char *name) {
    const TopPort *alike = NULL;
    size_t alike_count = 0;
    for (size_t i = 0; i < top->port_count; i++) {
        if (strcmp(top->ports[i].name, name) == 0) {
            return &top->ports[i];
        }
        if (strcasecmp(top->ports[i].name, name) == 0) {
            alike = &top->ports[i];
            alike_count++;
        }
    }
    return alike_count == 1 ? alike : NULL;
}

unsigned top_port_width(const TopPort *port) {
    return (unsigned)abs(port->left - port->right) + 1;
}

Label top_port_label(const TopPort *port) {
    return port->left == port->right
               ? format_label("%s", port->name)
               : format_label("%s[%d:%d]", port->name, port->left, port->right);
}
