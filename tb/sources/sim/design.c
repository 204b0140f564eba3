#include "sources/sim/design.h"

#include <dlfcn.h>
#include <errno.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sources/sim/build.h"
#include "sources/sim/token.h"
#include "sources/sim/wrapper.h"
#include "util/cleanup.h"
#include "util/paths.h"
#include "util/suggest.h"

#define CLOCK_PARAMETER "CLK_HZ"
#define SYNTAX_ERROR "syntax error" // both simulators' words

static bool list_our_rtl(StringList *files, Error *error) {
    char *folder = data_path("rtl", error);
    StringList found = {0};
    const bool listed = folder && list_files(folder, ".v", &found, error);
    for (size_t i = 0; listed && i < found.count; i++) {
        if (!strchr(found.items[i] + strlen(folder) + 1, '/')) {
            strings_add(files, "%s", found.items[i]);
        }
    }
    strings_free(&found);
    free(folder);
    return listed;
}

static bool check_file(const char *path, Error *error) {
    if (has_extension(path, ".vhd") || has_extension(path, ".vhdl")) {
        return FAIL(error, "%s: --dut takes Verilog; see the manual for the route for VHDL", path);
    }
    if (is_folder(path) || access(path, R_OK) != 0) {
        return FAIL(error, "cannot read %s: %s", path, strerror(is_folder(path) ? EISDIR : errno));
    }
    return !strpbrk(path, "\"\n") ||
           FAIL(error, "%s: the simulators can't take a quote or line break in a path", path);
}

static bool gather_files(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    for (size_t i = 0; i < design->include_folders.count; i++) {
        const char *folder = design->include_folders.items[i];
        if (!is_folder(folder) || strchr(folder, '\n')) {
            return FAIL(error, "--include %s: there is no such folder", folder);
        }
    }
    for (size_t i = 0; i < design->defines.count; i++) {
        const char *define = design->defines.items[i];
        const size_t length = identifier_length(define);
        if (!length || (define[length] && define[length] != '=') || strchr(define, '\n')) {
            return FAIL(error, "--define %s: expected NAME or NAME=VALUE, on one line", define);
        }
    }
    for (size_t i = 0; i < design->files.count; i++) {
        const char *path = design->files.items[i];
        if (!check_file(path, error)) {
            return false;
        }
        strings_add(&shop->files, "%s%s", strchr("-+", *path) ? "./" : "", path);
    }
    return design->files.count || list_our_rtl(&shop->files, error);
}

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

static bool wrap(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    Wiring wiring;
    const bool wired = wiring_make(&wiring, design->chip, &shop->build->top, &design->maps, error);
    if (wired) {
        wrapper_write(&wiring, &shop->parameters, design->simulator, &shop->wrapper);
    }
    wiring_free(&wiring);
    return wired;
}

static bool read_top(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    Build *build = shop->build;
    const char *chip_name = design->chip->name;
    const char *wanted = design->top || design->files.count ? design->top : chip_name;
    return build->backend->preprocess(shop, error) &&
           top_find(&build->top, shop->source.text, wanted, chip_name, error) &&
           choose_parameters(shop, error) && build->backend->find_ports(shop, error);
}

// A .v file may hold SystemVerilog, or Verilog with names like `bit` and `byte`. This is the second
// guess, after a syntax error. If it gives one too, that of the first stands.
static bool read_top_as_verilog(Workshop *shop, Error *error) {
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
    const bool read = differs && read_top(shop, &second);
    if (!strstr(second.text, SYNTAX_ERROR)) {
        *error = second;
    }
    return read;
}

Build *design_build(const Design *design, Error *error) {
    const Backend *backend = design->simulator == SIM_ICARUS ? &icarus_backend : &verilator_backend;
    Build *build = allocate(sizeof *build);
    *build = (Build){.backend = backend, .chip = design->chip, .clock_hz = design->clock_hz};
    Workshop shop = {.design = design, .build = build};
    const bool built = gather_files(&shop, error) && (build->scratch = scratch_folder(error)) &&
                       (read_top(&shop, error) ||
                        (strstr(error->text, SYNTAX_ERROR) && read_top_as_verilog(&shop, error))) &&
                       wrap(&shop, error) && backend->compile(&shop, error);
    strings_free(&shop.files);
    strings_free(&shop.parameters);
    buffer_free(&shop.identity);
    buffer_free(&shop.source);
    buffer_free(&shop.wrapper);
    if (!built) {
        build_free(build);
        return NULL;
    }
    return build;
}

void build_free(Build *build) {
    if (!build) {
        return;
    }
    if (build->library) {
        dlclose(build->library);
    }
    if (build->scratch) {
        cleanup_remove_path_now(build->scratch);
    }
    free(build->scratch);
    top_free(&build->top);
    free(build);
}

const char *build_tool(const Build *build) {
    return build->tool.text;
}

const char *build_top(const Build *build) {
    return build->top.name;
}

bool build_hides_x(const Build *build) {
    return build->backend == &verilator_backend;
}

Device *design_start(const Build *build, const DesignStart *start, Error *error) {
    return build->backend->start(build, start, error);
}

void add_plusargs(StringList *argv, const DesignStart *start) {
    for (size_t i = 0; start->plusargs && i < start->plusargs->count; i++) {
        const char *plusarg = start->plusargs->items[i];
        strings_add(argv, "+%s", plusarg + (*plusarg == '+'));
    }
}
