#include "sources/sim/top.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sources/sim/token.h"
#include "util/suggest.h"

static void mark_instances(const char *source, const StringList *modules, bool *used) {
    Token before = {source, 0};
    for (Token token = token_at(source); token.length; before = token, token = token_after(token)) {
        const Token next = token_after(token);
        const bool named = identifier_length(next.text) || *next.text == '\\';
        const bool instance =
            token_is(next, "#") ||
            (named && (token_is(token_after(next), "(") || token_is(token_after(next), "[")));
        const bool header = token_is(before, "module") || token_is(before, "macromodule") ||
                            token_is(before, "automatic") || token_is(before, "static");
        for (size_t i = 0; instance && !header && i < modules->count; i++) {
            used[i] |= token_is(token, modules->items[i]);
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

static void scan_parameters(Top *top, Token name) {
    Token token = token_after(name);
    while (token_is(token, "import")) {
        while (token.length && !token_is(token, ";")) {
            token = token_after(token);
        }
        token = token_after(token);
    }
    // In the header's list the word `parameter` can be left out.
    int listed_depth = token_is(token, "#") ? 1 : -1;
    for (int depth = 0; token.length && !token_is(token, "endmodule"); token = token_after(token)) {
        depth += token_nesting(token);
        if (token_is(token, "parameter")) {
            listed_depth = depth;
        } else if (token_is(token, "localparam") || token_is(token, ";") ||
                   (token_is(token, ")") && depth < listed_depth)) {
            listed_depth = -1;
        } else if (depth == listed_depth && identifier_length(token.text)) {
            const Token next = token_after(token);
            if (token_is(next, "=") && !token_is(token_after(next), "=")) {
                strings_add(&top->parameters, "%.*s", token.length, token.text);
            }
        }
    }
}

static void scan_left_bounds(Top *top, Token name) {
    bool in_port = false;
    Token bound = {"", 0};
    for (Token token = name; token.length && !token_is(token, "endmodule");
         token = token_after(token)) {
        if (token_is(token, "input") || token_is(token, "output") || token_is(token, "inout") ||
            token_is(token, ";")) {
            in_port = !token_is(token, ";");
            bound.length = 0;
        } else if (in_port && token_is(token, "[")) {
            bound = token_after(token);
            bound.length *=
                isdigit((unsigned char)*bound.text) && token_is(token_after(bound), ":");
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
        const Token name = find_module(source, top->name);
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
        (TopPort){copy_string(name), direction, swap ? right : left, swap ? left : right, false};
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
