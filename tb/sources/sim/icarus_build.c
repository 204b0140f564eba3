// Icarus compiles in a moment, so nothing of it is cached.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/harness.h"
#include "sources/sim/harness_copies.h"
#include "sources/sim/tool.h"
#include "util/paths.h"

#define SETTINGS_FILE "settings"
#define PROGRAM_FILE "bcsim.vvp"

// It runs in the user's folder, so that its messages name files as the user does.
static ToolCall iverilog_call(const Workshop *shop, const char *flags) {
    const Design *design = shop->design;
    ToolCall call = {.failed = "Icarus Verilog can't compile the design"};
    add_words(&call.argv, "iverilog -g2012 -grelative-include -c");
    strings_add(&call.argv, "%s/" SETTINGS_FILE, shop->build->scratch);
    for (size_t i = 0; i < design->include_folders.count; i++) {
        strings_add(&call.argv, "-I%s", design->include_folders.items[i]);
    }
    for (size_t i = 0; i < design->defines.count; i++) {
        strings_add(&call.argv, "-D%s", design->defines.items[i]);
    }
    add_words(&call.argv, flags);
    return call;
}

// Runs the call on copies of the sources, and on the harness if the design has been wired.
static bool compile_copies(const Workshop *shop, ToolCall *call, Error *error) {
    // For a header whose name comes from a macro.
    for (size_t i = 0; i < shop->files.count; i++) {
        char *folder = path_beside(shop->files.items[i], ".");
        strings_add(&call->argv, "-I%s", folder);
        free(folder);
    }
    const bool compiled = copy_sources(shop, &call->argv, error) &&
                          (!shop->wiring || add_harness(shop, "", &call->argv, error)) &&
                          tool_run(call, shop->build->scratch, error);
    if (!compiled) {
        restore_source_names(shop->build, error->text);
    }
    strings_free(&call->argv);
    return compiled;
}

static bool preprocess(Workshop *shop, Error *error) {
    ToolCall call = iverilog_call(shop, "-E -o -");
    call.output = &shop->source;
    for (size_t i = 0; i < shop->files.count; i++) {
        strings_add(&call.argv, "%s", shop->files.items[i]);
    }
    // Without this, a file with no `timescale would count its delays in seconds.
    const bool done =
        write_text(shop->build->scratch, SETTINGS_FILE, "+timescale+1ns/1ps\n", error) &&
        tool_run(&call, shop->build->scratch, error);
    strings_free(&call.argv);
    return done;
}

// The top's signals come before those of its instances, as `v0x1_0 .net "name", LEFT RIGHT, ...`.
static void find_range(const char *scope, const char *name, int *left, int *right) {
    char *quoted = format_string(" \"%s\", ", name);
    const char *found = strstr(scope, quoted);
    if (found) {
        char *rest = NULL;
        const int first = (int)strtol(found + strlen(quoted), &rest, 10);
        const int second = (int)strtol(rest, NULL, 10);
        if (abs(first - second) == *left) {
            *left = first;
            *right = second;
        }
    }
    free(quoted);
}

// The compiled program lists the ports after its top's scope: `.port_info 0 /INPUT 1 "osc";`.
static void read_ports(const char *program, Top *top) {
    const char *name = top->name + (*top->name == '\\');
    char *header = format_string(".scope module, \"%s\" \"%s\" ", name, name);
    const char *scope = strstr(program, header);
    free(header);
    for (const char *line = scope ? next_line(scope) : ""; *line == ' '; line = next_line(line)) {
        char direction[8];
        char width[8];
        char port[256];
        if (sscanf(line, " .port_info %*s /%7s %7s \"%255[^\"]", direction, width, port) == 3) {
            int left = (int)strtol(width, NULL, 10) - 1;
            int right = 0;
            const Direction other = strcmp(direction, "OUTPUT") == 0 ? PORT_OUTPUT : PORT_INOUT;
            find_range(line, port, &left, &right);
            top_add_port(top, port, strcmp(direction, "INPUT") == 0 ? PORT_INPUT : other, left,
                         right);
        }
    }
}

static bool find_ports(Workshop *shop, Error *error) {
    Build *build = shop->build;
    Buffer program = {0};
    ToolCall call = iverilog_call(shop, "-DBCSIM_UNWRAPPED -o /dev/stdout -s");
    call.output = &program;
    strings_add(&call.argv, "%s", build->top.name);
    for (size_t i = 0; i < shop->parameters.count; i++) {
        strings_add(&call.argv, "-P%s.%s", build->top.name, shop->parameters.items[i]);
    }
    if (shop->design->simulator == SIM_SCRIPT) {
        strings_add(&call.argv, "-i"); // its simulator may have libraries of its own
    }
    const bool found = compile_copies(shop, &call, error);
    if (found) {
        char version[16] = "";
        const char *line = strstr(program.text, ":ivl_version");
        sscanf(line ? line : "", ":ivl_version \"%15[0-9.]", version);
        build->tool = format_label("Icarus Verilog %s", version);
        read_ports(program.text, &build->top);
    }
    buffer_free(&program);
    return found;
}

static bool compile(Workshop *shop, Error *error) {
    Build *build = shop->build;
    Buffer program = {0};
    ToolCall call = iverilog_call(shop, "-o /dev/stdout -s bcsim_harness");
    call.output = &program;
    const bool compiled = compile_copies(shop, &call, error) &&
                          write_text(build->scratch, PROGRAM_FILE, program.text, error);
    buffer_free(&program);
    add_words(&build->command, "vvp -N"); // $stop ends the run, with status 1
    strings_add(&build->command, "%s/" PROGRAM_FILE, build->scratch);
    return compiled;
}

static Device *start(const Build *build, const DesignStart *start, Error *error) {
    static const Harness harness = {VERILOG_HARNESS};
    return harness_start(&harness, build, start, error);
}

const Backend icarus_backend = {
    .preprocess = preprocess, .find_ports = find_ports, .compile = compile, .start = start};
