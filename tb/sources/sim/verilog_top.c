#include "sources/sim/verilog_top.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/token.h"
#include "util/paths.h"
#include "util/suggest.h"

#define SYNTAX_ERROR "syntax error" // both simulators' words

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

static bool read_top(Workshop *shop, const Backend *reader, Error *error) {
    const Design *design = shop->design;
    Build *build = shop->build;
    const char *chip_name = design->chip->name;
    const char *wanted = design->top || design->files.count ? design->top : chip_name;
    return reader->preprocess(shop, error) &&
           top_find(&build->top, shop->source.text, wanted, chip_name, error) &&
           choose_parameters(shop, error) && reader->find_ports(shop, error);
}

// A .v file may hold SystemVerilog, or Verilog with names like `bit` and `byte`. This is the second
// guess, after a syntax error. If it gives one too, that of the first stands.
static bool read_top_as_verilog(Workshop *shop, const Backend *reader, Error *error) {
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
    strings_free(&shop->parameters);
    buffer_free(&shop->identity);
    buffer_free(&shop->source);
    top_free(&shop->build->top);
    shop->build->top = (Top){0};
    shop->files = files;
    const bool read = differs && read_top(shop, reader, &second);
    if (!strstr(second.text, SYNTAX_ERROR)) {
        *error = second;
    }
    return read;
}

bool read_verilog_top(Workshop *shop, const Backend *reader, Error *error) {
    return read_top(shop, reader, error) ||
           (strstr(error->text, SYNTAX_ERROR) && read_top_as_verilog(shop, reader, error));
}
