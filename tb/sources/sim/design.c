#include "sources/sim/design.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "sources/sim/build.h"
#include "sources/sim/restart.h"
#include "sources/sim/token.h"
#include "sources/sim/verilog_top.h"
#include "util/cleanup.h"
#include "util/paths.h"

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

static bool wire_and_compile(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    Build *build = shop->build;
    Wiring wiring;
    shop->wiring = &wiring;
    const bool built = wiring_make(&wiring, design->chip, &build->top, &design->maps, error) &&
                       build->backend->compile(shop, error);
    build->has_reset = wiring.links[RESET_PIN][ROLE_VALUE].is_set;
    if (built && !build->has_reset) {
        fprintf(
            stderr,
            "%s has no reset pin: it starts from its initial values, afresh at each power cycle\n",
            build->top.name);
    }
    shop->wiring = NULL;
    wiring_free(&wiring);
    return built;
}

// VHDL takes the place of the default simulator.
static const Backend *choose_backend(const Design *design, Error *error) {
    static const Backend *const backends[] = {[SIM_VERILATOR] = &verilator_backend,
                                              [SIM_ICARUS] = &icarus_backend,
                                              [SIM_GHDL] = &ghdl_backend,
                                              [SIM_SCRIPT] = &script_backend};
    const char *vhdl = NULL;
    const char *verilog = NULL;
    for (size_t i = 0; i < design->files.count; i++) {
        const char *path = design->files.items[i];
        *(has_extension(path, ".vhd") || has_extension(path, ".vhdl") ? &vhdl : &verilog) = path;
    }
    const Simulator simulator =
        vhdl && design->simulator == SIM_VERILATOR ? SIM_GHDL : design->simulator;
    if (vhdl && (verilog || simulator != SIM_GHDL)) {
        error_set(
            error,
            "%s is VHDL, which runs under GHDL, and so not with %s. For mixed languages, give "
            "--dut a Verilog top, and --sim a script that compiles the VHDL itself",
            vhdl, verilog ? verilog : "another --sim");
    } else if (!vhdl && simulator == SIM_GHDL) {
        error_set(error, "--sim ghdl needs a design in VHDL: give --dut a .vhd or .vhdl file");
    } else if (design->coverage && simulator != SIM_VERILATOR) {
        error_set(error, "line coverage needs Verilog, and --sim verilator");
    } else {
        return backends[simulator];
    }
    return NULL;
}

Build *design_build(const Design *design, Error *error) {
    const Backend *backend = choose_backend(design, error);
    if (!backend) {
        return NULL;
    }
    Build *build = allocate(sizeof *build);
    *build = (Build){.backend = backend,
                     .chip = design->chip,
                     .clock_hz = design->clock_hz,
                     .timeout_seconds = design->timeout_seconds};
    Workshop shop = {.design = design, .build = build};
    const bool built = gather_files(&shop, error) && (build->scratch = scratch_folder(error)) &&
                       (backend->read_top ? backend->read_top(&shop, error)
                                          : read_verilog_top(&shop, backend, error)) &&
                       wire_and_compile(&shop, error);
    strings_free(&shop.files);
    forget_source(&shop);
    buffer_free(&shop.wrapper);
    if (!built && !*build->failure.text) {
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
    strings_free(&build->command);
    strings_free(&build->source_folders);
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
    return build->hides_x;
}

bool build_has_clock_parameter(const Build *build) {
    const StringList *names = &build->top.parameters;
    for (size_t i = 0; i < names->count; i++) {
        if (strcasecmp(names->items[i], CLOCK_PARAMETER) == 0) {
            return true;
        }
    }
    return false;
}

static bool refuse_to_run(Device *device, uint64_t last_edge, Time until) {
    (void)device, (void)last_edge, (void)until;
    return false;
}

static bool refuse_to_drive(Device *device, Time now, uint32_t inputs) {
    return refuse_to_run(device, inputs, now);
}

static bool close_failed(Device *device, Error *error) {
    (void)error;
    free(device);
    return true;
}

Device *design_start(const Build *build, const DesignStart *start, Error *error) {
    if (!*build->failure.text) {
        return (build->has_reset ? build->backend->start : restarting_device)(build, start, error);
    }
    Device *failed = allocate(sizeof *failed);
    *failed = (Device){.run = refuse_to_run,
                       .drive = refuse_to_drive,
                       .close = close_failed,
                       .outputs = {.floating = build->chip->output_pins},
                       .failure = build->failure};
    return failed;
}

void add_plusargs(StringList *argv, const DesignStart *start) {
    for (size_t i = 0; start->plusargs && i < start->plusargs->count; i++) {
        const char *plusarg = start->plusargs->items[i];
        strings_add(argv, "+%s", plusarg + (*plusarg == '+'));
    }
}
