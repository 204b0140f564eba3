#include "sources/sim/outline.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/suggest.h"
#include "util/text.h"

// NOLINTBEGIN(misc-no-recursion): modules nest.

#define UNIT_STARTS "module macromodule interface primitive package"
#define UNIT_ENDS "endmodule endinterface endprimitive endpackage"
#define PROCESSES "assign always always_comb always_ff always_latch initial forever"
#define GATES                                                                                      \
    "buf not and nand or nor xor xnor bufif0 bufif1 notif0 notif1 nmos pmos cmos tran tranif0 "    \
    "tranif1"
// These can come before what looks like an instance's name.
#define NO_MODULES                                                                                 \
    "input output inout wire tri reg logic bit int integer signed begin end else function task "   \
    "generate endgenerate parameter localparam"

bool strings_have(const StringList *list, const char *text) {
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], text) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_name(Token token) {
    return identifier_length(token.text) || *token.text == '\\';
}

static Token past_brackets(Token token) {
    int depth = 0;
    do {
        depth += token_nesting(token);
        token = token_after(token);
    } while (depth > 0 && token.length);
    return token;
}

static bool starts_instance(Token token, Token next) {
    if (!is_name(token) || token_among(token, NO_MODULES " " PROCESSES " " GATES)) {
        return false;
    }
    if (!is_name(next)) {
        return token_is(next, "#");
    }
    next = token_after(next);
    return token_is(token_is(next, "[") ? past_brackets(next) : next, "(");
}

static bool has_ports(Token name) {
    Token token = token_after(name);
    while (token_is(token, "import")) {
        while (token.length && !token_is(token, ";")) {
            token = token_after(token);
        }
        token = token_after(token);
    }
    token = token_is(token, "#") ? past_brackets(token_after(token)) : token;
    return !token_is(token, ";") && !token_is(token_after(token), ")");
}

// What has been met in a unit so far.
typedef struct {
    Token before;
    Token declaring; // the keyword of the declaration that is open
    bool has_body;
    bool has_input;
    bool has_output;
} Scan;

static void scan_token(Unit *unit, Scan *scan, Token token) {
    const Token next = token_after(token);
    const bool is_instance = starts_instance(token, next) && !token_is(scan->before, ":");
    if (is_instance || (is_name(token) && starts_with(next.text, "::"))) {
        strings_add(&unit->uses, "%.*s", token.length, token.text);
    }
    const bool drives = token_among(scan->declaring, "output inout wire tri");
    scan->has_body |=
        is_instance || (drives && token_is(token, "=")) ||
        token_among(token, PROCESSES " " GATES " pullup pulldown tri0 tri1 supply0 supply1");
    scan->has_input |= token_is(token, "input");
    scan->has_output |= token_is(token, "output");
    unit->has_delays |=
        token_is(token, "#") && (!is_name(scan->before) ||
                                 token_among(scan->before, "begin end else " PROCESSES " " GATES));
    if (token_among(token, "; input output inout parameter localparam") ||
        (token_is(scan->declaring, ";") && token_among(token, "wire tri"))) {
        scan->declaring = token;
    } else if (token_among(scan->declaring, "output inout") && is_name(token)) {
        strings_add(&unit->outputs, "%.*s", token.length, token.text);
    }
    scan->before = token;
}

// Steps over attributes.
static Token next_token(Token token) {
    token = token_after(token);
    while (starts_with(token.text, "(*") && !token_is(token_at(token.text + 2), ")")) {
        token = past_brackets(token);
    }
    return token;
}

static Unit *add_unit(Outline *outline, Token keyword, Token name) {
    outline->units = grow_array(outline->units, outline->count, sizeof(Unit));
    Unit *unit = &outline->units[outline->count++];
    *unit = (Unit){format_string("%.*s", name.length, name.text), keyword,
                   .text_number = outline->text_count};
    return unit;
}

static Token scan_unit(Outline *outline, Token keyword) {
    Token token = token_after(keyword);
    token = token_among(token, "automatic static") ? token_after(token) : token;
    Unit *unit = add_unit(outline, keyword, token);
    unit->has_ports = has_ports(token);
    Scan scan = {.before = token, .declaring = token};
    for (token = next_token(token); token.length && !token_among(token, UNIT_ENDS);
         token = next_token(token)) {
        scan_token(unit, &scan, token);
    }
    unit->end = token;
    unit->is_empty = token_among(keyword, "module macromodule") && !scan.has_body &&
                     (scan.has_output || (scan.has_input && unit->outputs.count));
    return token;
}

void outline_add(Outline *outline, const char *text) {
    const Token none = {text, 0};
    const size_t outside = outline->count;
    Scan scan = {.before = none, .declaring = none};
    add_unit(outline, none, none);
    for (Token token = token_at(text); token.length; token = token_after(token)) {
        if (token_among(token, UNIT_STARTS) && !token_among(scan.before, "virtual extern") &&
            !token_is(token_after(token), "class")) {
            token = scan_unit(outline, token);
        } else {
            scan_token(&outline->units[outside], &scan, token);
        }
    }
    outline->text_count++;
}

void outline_free(Outline *outline) {
    for (size_t i = 0; i < outline->count; i++) {
        free(outline->units[i].name);
        strings_free(&outline->units[i].outputs);
        strings_free(&outline->units[i].uses);
    }
    free(outline->units);
    *outline = (Outline){0};
}

Unit *outline_find(const Outline *outline, const char *name) {
    for (size_t i = 0; i < outline->count; i++) {
        if (strcmp(outline->units[i].name, name) == 0) {
            return &outline->units[i];
        }
    }
    return NULL;
}

void outline_reach(const Outline *outline, Unit *unit) {
    if (unit && !unit->is_reached) {
        unit->is_reached = true;
        for (size_t i = 0; i < unit->uses.count; i++) {
            outline_reach(outline, outline_find(outline, unit->uses.items[i]));
        }
    }
}

static bool is_module(const Unit *unit) {
    return token_among(unit->keyword, "module macromodule");
}

static bool is_root(const Outline *outline, const Unit *unit) {
    for (const Unit *user = outline->units; user < outline->units + outline->count; user++) {
        if (user != unit && user->has_ports && strings_have(&user->uses, unit->name)) {
            return false;
        }
    }
    return unit->has_ports;
}

static bool has_outputs_of(const Unit *unit, const Chip *chip) {
    bool has_all = chip;
    for (size_t i = 0; has_all && i < chip->port_count; i++) {
        has_all = chip->ports[i].direction == PORT_INPUT;
        for (size_t k = 0; k < unit->outputs.count; k++) {
            has_all |= strcasecmp(unit->outputs.items[k], chip->ports[i].name) == 0;
        }
    }
    return has_all;
}

static Unit *find_wanted(const Outline *outline, const char *wanted, Error *error) {
    Unit *found = outline_find(outline, wanted);
    if (found && is_module(found)) {
        return found;
    }
    Suggestion suggestion = {.typed = wanted};
    const char *separator = " ";
    error_set(error, "the design has no module '%s'; it has", wanted);
    for (const Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        if (is_module(unit)) {
            error_append(error, "%s%s", separator, unit->name);
            suggestion_offer(&suggestion, unit->name);
            separator = ", ";
        }
    }
    suggestion_append(&suggestion, error);
    return NULL;
}

Unit *outline_top(const Outline *outline, size_t count, const char *wanted, const Chip *chip,
                  Error *error) {
    if (wanted) {
        return find_wanted(outline, wanted, error);
    }
    Unit *root = NULL;
    Unit *fitting = NULL;
    size_t roots = 0;
    size_t fitting_count = 0;
    error_set(error, "cannot tell which module is the top; name it with --top:");
    for (Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        if ((size_t)(unit - outline->units) < count && is_module(unit) && is_root(outline, unit)) {
            error_append(error, "%s %s", roots++ ? "," : "", unit->name);
            root = unit;
            fitting = has_outputs_of(unit, chip) ? unit : fitting;
            fitting_count += fitting == unit;
        }
    }
    if (!roots) {
        error_set(error, "the design's files hold no module with ports");
    }
    Unit *named = chip ? outline_find(outline, chip->name) : NULL;
    // If it is inside a module that fits, that one is the design.
    named = named && (!fitting_count || is_root(outline, named)) ? named : NULL;
    return roots == 1 ? root : named ? named : fitting_count == 1 ? fitting : NULL;
}

// NOLINTEND(misc-no-recursion)
