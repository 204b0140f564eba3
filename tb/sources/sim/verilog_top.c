#include "sources/sim/verilog_top.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/cells.h"
#include "sources/sim/library.h"
#include "util/paths.h"
#include "util/suggest.h"

#define SYNTAX_ERROR "syntax error" // both simulators' words

enum {
    MOST_PASSES = 32 // of the preprocessor, each with more from the libraries
};

static bool is_literal(const char *value) {
    regex_t literal;
    regcomp(&literal,
            "^(-?[0-9][0-9_]*(\\.[0-9]+)?([eE][-+]?[0-9]+)?"
            "|[0-9]*'[sS]?([bB][01_]+|[oO][0-7_]+|[dD][0-9_]+|[hH][0-9a-fA-F_]+)"
            "|\"[^\"\\`[:cntrl:]]*\")$",
            REG_EXTENDED | REG_NOSUB);
    const bool matches = regexec(&literal, value, 0, NULL, 0) == 0;
    regfree(&literal);
    return matches;
}

// Returns the last NAME=VALUE with that name, or NULL.
static const char *find_setting(const StringList *settings, const char *name) {
    const size_t length = strlen(name);
    for (size_t i = settings->count; i-- > 0;) {
        if (strncmp(settings->items[i], name, length) == 0 && settings->items[i][length] == '=') {
            return settings->items[i];
        }
    }
    return NULL;
}

static bool check_parameter(const Top *top, const char *setting, Error *error) {
    const size_t length = identifier_length(setting);
    if (!length || setting[length] != '=' || !is_literal(setting + length + 1)) {
        return FAIL(error, "--param %s: expected NAME=VALUE, such as N=12, N=8'hFF or N=\"text\"",
                    setting);
    }
    char *name = format_string("%.*s", (int)length, setting);
    Suggestion suggestion = {.typed = name};
    bool known = false;
    error_set(error, "--param %s: %s has no parameter '%s'; it has%s", setting, top->name, name,
              top->parameters.count ? "" : " none");
    for (size_t i = 0; i < top->parameters.count; i++) {
        known |= strcmp(name, top->parameters.items[i]) == 0;
        error_append(error, "%s %s", i ? "," : "", top->parameters.items[i]);
        suggestion_offer(&suggestion, top->parameters.items[i]);
    }
    suggestion_append(&suggestion, error);
    free(name);
    return known;
}

static bool choose_parameters(Workshop *shop, Error *error) {
    const StringList *given = &shop->design->parameters;
    const Top *top = &shop->build->top;
    for (size_t i = 0; i < given->count; i++) {
        if (!check_parameter(top, given->items[i], error)) {
            return false;
        }
    }
    for (size_t i = 0; i < top->parameters.count; i++) {
        const char *name = top->parameters.items[i];
        const char *setting = find_setting(given, name);
        if (find_setting(&shop->parameters, name)) {
            continue;
        }
        if (setting) {
            strings_add(&shop->parameters, "%s", setting);
        } else if (strcmp(name, CLOCK_PARAMETER) == 0) {
            strings_add(&shop->parameters, "%s=%u", name, shop->design->clock_hz);
        }
    }
    return true;
}

void forget_source(Workshop *shop) {
    strings_free(&shop->parameters);
    buffer_free(&shop->identity);
    buffer_free(&shop->source);
    buffer_free(&shop->tree_text);
    tree_free(&shop->tree);
}

// The names of the modules in the elaborated design.
static StringList built_modules(const Tree *tree) {
    StringList names = {0};
    for (const Node *node = tree->top; node; node = node->next) {
        strings_add(&names, "%s", *node->original_name ? node->original_name : node->name);
    }
    return names;
}

static bool elaborate(Workshop *shop, const Backend *reader, const Outline *outline, Error *error) {
    if (!reader->find_ports(shop, error)) {
        cells_explain_missing(outline, error);
        return false;
    }
    StringList built = built_modules(&shop->tree);
    // A script's simulator may have models of its own, and clocks that run at their own rates.
    const bool checked =
        shop->design->simulator == SIM_SCRIPT ||
        cells_check(outline, shop->source.text, built.count ? &built : NULL, error);
    strings_free(&built);
    return checked;
}

// A library's modules are never the top by default, so only the first `own_count` units can be.
static bool read_source(Workshop *shop, const Backend *reader, size_t own_count, Error *error) {
    const Design *design = shop->design;
    Top *top = &shop->build->top;
    const char *wanted = design->top || design->files.count ? design->top : design->chip->name;
    Outline outline = {0};
    outline_add(&outline, shop->source.text);
    Unit *unit = outline_top(&outline, own_count, wanted, design->chip, error);
    if (unit) {
        top_begin(top, unit->keyword);
        outline_reach(&outline, unit);
    }
    for (const Unit *part = outline.units; part < outline.units + outline.count; part++) {
        top->has_own_clock |=
            part->is_reached && (part->has_delays || strcmp(part->name, CLOCK_CELL) == 0);
    }
    const bool read =
        unit && choose_parameters(shop, error) && elaborate(shop, reader, &outline, error);
    outline_free(&outline);
    return read;
}

static bool preprocess(Workshop *shop, const Backend *reader, Error *error) {
    forget_source(shop);
    top_free(&shop->build->top);
    shop->build->top = (Top){0};
    return reader->preprocess(shop, error);
}

static bool gather_source(Workshop *shop, const Backend *reader, size_t *own_count, Error *error) {
    *own_count = SIZE_MAX;
    bool changed = true;
    for (int pass = 0; changed; pass++) {
        if (pass == MOST_PASSES) {
            return FAIL(
                error,
                "the modules that bcsim adds to the design get lost; is an `ifdef left open?");
        }
        size_t count = 0;
        changed = false;
        if (!preprocess(shop, reader, error) ||
            (shop->design->files.count && !library_complete(shop, &count, &changed, error))) {
            return false;
        }
        *own_count = count && count < *own_count ? count : *own_count;
    }
    return true;
}

// A .v file may hold SystemVerilog, or Verilog with names like `bit` and `byte`. This is the second
// guess, after a syntax error. If it gives one too, that of the first stands.
static bool read_as_verilog(Workshop *shop, const Backend *reader, size_t own_count, Error *error) {
    Error second = *error;
    char *runtime = data_path("tb/sources/sim/runtime", &second);
    StringList files = {0};
    for (size_t i = 0; runtime && i < shop->files.count; i++) {
        const bool is_verilog = has_extension(shop->files.items[i], ".v");
        if (is_verilog) {
            strings_add(&files, "%s/begin_verilog.vh", runtime);
        }
        strings_add(&files, "%s", shop->files.items[i]);
        if (is_verilog) {
            strings_add(&files, "%s/end_verilog.vh", runtime);
        }
    }
    free(runtime);
    const bool differs = files.count > shop->files.count;
    strings_free(&shop->files);
    shop->files = files;
    const bool read = differs && preprocess(shop, reader, &second) &&
                      read_source(shop, reader, own_count, &second);
    if (!strstr(second.text, SYNTAX_ERROR)) {
        *error = second;
    }
    return read;
}

bool read_verilog_top(Workshop *shop, const Backend *reader, Error *error) {
    size_t own_count = 0;
    return gather_source(shop, reader, &own_count, error) &&
           (read_source(shop, reader, own_count, error) ||
            (strstr(error->text, SYNTAX_ERROR) && read_as_verilog(shop, reader, own_count, error)));
}
