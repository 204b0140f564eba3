#include "sources/sim/top.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

void top_begin(Top *top, Token keyword) {
    Token name = token_after(keyword);
    name = token_among(name, "automatic static") ? token_after(name) : name;
    top->name = format_string("%.*s", name.length, name.text);
    scan_parameters(top, name);
}

void top_add_port(Top *top, const char *name, Direction direction, int left, int right) {
    top->ports = grow_array(top->ports, top->port_count, sizeof *top->ports);
    top->ports[top->port_count++] = (TopPort){copy_string(name), direction, left, right, false};
}

void top_free(Top *top) {
    for (size_t i = 0; i < top->port_count; i++) {
        free(top->ports[i].name);
    }
    free(top->ports);
    free(top->name);
    strings_free(&top->parameters);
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
