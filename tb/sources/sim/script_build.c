// The user's own simulator, behind a script: `SCRIPT build LIST` once, then `SCRIPT run
// PLUSARG...`.
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sources/sim/harness.h"
#include "sources/sim/harness_copies.h"
#include "sources/sim/harness_process.h"
#include "sources/sim/script_ports.h"
#include "sources/sim/tool.h"
#include "sources/sim/verilog_top.h"
#include "util/paths.h"
#include "util/text.h"

#define LIST_FILE "files.f"
#define NOT_INSTALLED "cannot run "

enum {
    BUILD_PATIENCE = 30 // times that for one answer
};

static const Harness harness = {VERILOG_HARNESS, .is_script = true};

// A script isn't followed if it is a link, since it may go by the name that it is called.
static bool find_script(const char *script, StringList *command, Error *error) {
    if (is_folder(script) || access(script, X_OK) != 0) {
        return FAIL(error, "--sim %s: cannot run it: %s", script,
                    strerror(is_folder(script) ? EISDIR : errno));
    }
    char *here = *script == '/' ? NULL : realpath(".", NULL);
    strings_add(command, "%s%s%s", here ? here : "", here ? "/" : "", script);
    free(here);
    return true;
}

static bool read_with(Workshop *shop, const Backend *reader, const StringList *files,
                      Error *error) {
    strings_free(&shop->files);
    for (size_t i = 0; i < files->count; i++) {
        strings_add(&shop->files, "%s", files->items[i]);
    }
    return read_verilog_top(shop, reader, error);
}

static bool is_not_installed(const Error *error) {
    return starts_with(error->text, NOT_INSTALLED);
}

// The script builds only once, and by then the wrapper must know the top's ports.
static bool read_top(Workshop *shop, Error *error) {
    if (!find_script(shop->design->script, &shop->build->command, error)) {
        return false;
    }
    StringList files = shop->files;
    shop->files = (StringList){0};
    Error second;
    Error third;
    const bool read = read_with(shop, &icarus_backend, &files, error) ||
                      read_with(shop, &verilator_backend, &files, &second) ||
                      read_with(shop, &plain_port_reader, &files, &third);
    strings_free(&files);
    shop->build->tool = format_label("%s", base_name(shop->design->script));
    if (read) {
        return true;
    }
    if (is_not_installed(error)) {
        *error = is_not_installed(&second) ? third : second;
    }
    if (strstr(third.text, NOT_PLAIN)) {
        error_append(error, "\nTo read such a top's ports, --sim with a script needs an Icarus "
                            "Verilog or Verilator "
                            "that can compile the design. Or wrap it in a top with plain ports.");
    }
    return false;
}

static bool write_list(const Workshop *shop, bool has_checks, Error *error) {
    const StringList *defines = &shop->design->defines;
    Buffer text = {0};
    buffer_add(&text, "`ifdef VERILATOR\n`verilator_config\nlint_off -file \"*bcsim_*.v\"\n"
                      "`verilog\n`endif\n`timescale 1ns / 1ps\n");
    for (size_t i = 0; i < defines->count; i++) {
        const char *define = defines->items[i];
        const int length = (int)strcspn(define, "=");
        buffer_add(&text, "`define %.*s %s\n", length, define,
                   define[length] ? define + length + 1 : "1");
    }
    StringList paths = {0};
    bool written = add_own_source(shop, "bcsim_defines.v", text.text, &paths, error) &&
                   copy_sources(shop, &paths, error) &&
                   add_harness(shop, has_checks ? "`define BCSIM_HAS_CHECKS\n" : "", &paths, error);
    buffer_free(&text);
    for (size_t i = 0; i < paths.count; i++) {
        buffer_add(&text, "%s\n", paths.items[i]);
    }
    written = written && write_text(shop->build->scratch, LIST_FILE, text.text, error);
    buffer_free(&text);
    strings_free(&paths);
    return written;
}

static bool run_build(const Build *build, Error *error) {
    StringList argv = {0};
    strings_add(&argv, "%s", build->command.items[0]);
    strings_add(&argv, "build");
    strings_add(&argv, "%s/" LIST_FILE, build->scratch);
    Process process = {.patience = (double)BUILD_PATIENCE * build->timeout_seconds};
    bool built = harness_process_start(&process, &argv, build->scratch, error);
    if (!built) {
        error_set(error, "cannot run %s: does it start with a #! line that names a program?",
                  argv.items[0]);
    } else if (harness_process_wait(&process, -1) == WAIT_TOO_LONG) {
        built = FAIL(error, "`%s build` hangs: no end after %.0f s (%d times --timeout)",
                     build->tool.text, process.patience, BUILD_PATIENCE);
    } else if (process.status) {
        built = FAIL(error, "`%s build` ended with status %d", build->tool.text, process.status);
    }
    if (!built) {
        harness_process_quote(&process, error);
        restore_source_names(build, error->text);
    }
    harness_process_free(&process);
    strings_free(&argv);
    return built;
}

static bool probe(Build *build, bool has_checks, Error *error) {
    HarnessTraits traits;
    if (!harness_probe(&harness, build, &traits, error)) {
        return false;
    }
    build->hides_x = !traits.has_x;
    if (traits.started && !traits.has_z) {
        return FAIL(error, "the simulator of %s has no high-Z, which the pins need",
                    build->tool.text);
    }
    return !has_checks || traits.complained ||
           FAIL(error,
                "the design has $error or assertions, but a test $error didn't show in what "
                "`%s run` prints, so theirs would be missed: pass on the simulator's output",
                build->tool.text);
}

static bool compile(Workshop *shop, Error *error) {
    Build *build = shop->build;
    const bool has_checks = has_own_checks(shop->source.text);
    const bool built = write_list(shop, has_checks, error) && run_build(build, error);
    strings_add(&build->command, "run");
    return built && probe(build, has_checks, error);
}

// With no X to stand for every start state, Verilator is told which one. Others ignore that.
static Device *start(const Build *build, const DesignStart *given, Error *error) {
    StringList plusargs = {0};
    DesignStart start = *given;
    if (build->hides_x) {
        strings_add(&plusargs, "verilator+rand+reset+%d",
                    given->state == START_RANDOM ? 2 : given->state == START_ONES);
        strings_add(&plusargs, "verilator+seed+%" PRIu64, given->seed % INT32_MAX + 1);
    }
    add_plusargs(&plusargs, given);
    start.plusargs = &plusargs;
    Device *device = harness_start(&harness, build, &start, error);
    strings_free(&plusargs);
    return device;
}

const Backend script_backend = {.read_top = read_top, .compile = compile, .start = start};
