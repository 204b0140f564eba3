// A VHDL design under GHDL, which analyses in a moment, so nothing of it is cached.
#include <ctype.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sources/sim/harness.h"
#include "sources/sim/harness_copies.h"
#include "sources/sim/tool.h"
#include "sources/sim/vhdl_scan.h"
#include "sources/sim/vhdl_wrapper.h"
#include "util/paths.h"
#include "util/suggest.h"
#include "util/text.h"

// What synthesis tools take, though the standard doesn't. An unbound component would be left empty.
#define FLAGS "-fsynopsys -frelaxed -fexplicit -C -Wno-hide -Wno-shared -Wno-pure -Werror=binding"
#define CANNOT_COMPILE "GHDL can't compile the design"

// The build's `command` has the options that every call needs, from the third word on.
static ToolCall ghdl_call(const Build *build, const char *verb, const char *failed) {
    ToolCall call = {.failed = failed};
    for (size_t i = 0; i < build->command.count; i++) {
        strings_add(&call.argv, "%s", i == 1 ? verb : build->command.items[i]);
    }
    return call;
}

// Imports the files, and then analyses what the unit needs, in the order that it needs.
static bool make_unit(const Build *build, const StringList *files, const char *unit,
                      const char *failed, Error *error) {
    ToolCall import = ghdl_call(build, "-i", failed);
    for (size_t i = 0; i < files->count; i++) {
        strings_add(&import.argv, "%s", files->items[i]);
    }
    if (!tool_run(&import, build->scratch, error)) {
        return false;
    }
    ToolCall make = ghdl_call(build, "-m", failed);
    strings_add(&make.argv, "%s", unit);
    return tool_run(&make, build->scratch, error);
}

static bool make_own_unit(const Build *build, const char *unit, const char *text,
                          const char *failed, Error *error) {
    StringList files = {0};
    strings_add(&files, "%s/%s.vhd", build->scratch, unit);
    const bool made = write_text(build->scratch, base_name(files.items[0]), text, error) &&
                      make_unit(build, &files, unit, failed, error);
    strings_free(&files);
    return made;
}

static bool analyse_as(Workshop *shop, const char *standard, Error *error) {
    Build *build = shop->build;
    strings_free(&build->command);
    add_words(&build->command, "ghdl -r " FLAGS);
    strings_add(&build->command, "--std=%s", standard);
    strings_add(&build->command, "--workdir=%s", build->scratch);
    return make_unit(build, &shop->files, build->top.name, CANNOT_COMPILE, error);
}

// VHDL-93 may use the keywords of 2008 as names. If it fails too, the first error stands.
static bool analyse(Workshop *shop, Error *error) {
    Error second;
    return analyse_as(shop, "08", error) || analyse_as(shop, "93c", &second);
}

static bool name_tool(Build *build, Error *error) {
    Buffer printed = {0};
    ToolCall call = {.failed = "GHDL doesn't run", .output = &printed};
    add_words(&call.argv, "ghdl --version");
    const bool named = tool_run(&call, build->scratch, error);
    char version[16] = "";
    sscanf(printed.text, "GHDL %15[0-9.]", version);
    build->tool = format_label("GHDL %s", version);
    buffer_free(&printed);
    return named;
}

static bool is_literal(const char *value) {
    regex_t literal;
    regcomp(&literal,
            "^(-?[0-9][0-9_]*(\\.[0-9_]+|#[0-9a-f_]+#)?(e[-+]?[0-9]+)?( [a-z]+)?"
            "|[a-z][a-z0-9_]*|'[[:print:]]'|([0-9]*[su]?[box])?\"[^\"[:cntrl:]]*\")$",
            REG_EXTENDED | REG_ICASE | REG_NOSUB);
    const bool matches = regexec(&literal, value, 0, NULL, 0) == 0;
    regfree(&literal);
    return matches;
}

static bool has_type(const VhdlItem *item, const char *type) {
    return strncasecmp(item->type, type, strlen(type)) == 0 &&
           !isalnum((unsigned char)item->type[strlen(type)]) && item->type[strlen(type)] != '_';
}

// A shell takes quotes away, and GHDL's own -g needs none.
static char *to_literal(const VhdlItem *generic, const char *value) {
    const size_t digits = strspn(value, "0123456789");
    const bool is_bare = !strpbrk(value, "\"'");
    const bool is_bit = has_type(generic, "std_logic") || has_type(generic, "std_ulogic") ||
                        has_type(generic, "bit");
    const bool is_text = has_type(generic, "string") || has_type(generic, "std_logic_vector") ||
                         has_type(generic, "std_ulogic_vector") || has_type(generic, "unsigned") ||
                         has_type(generic, "bit_vector");
    if (is_bare && (is_bit || is_text)) {
        return format_string(is_bit ? "'%s'" : "\"%s\"", value);
    }
    if (has_type(generic, "time") && isalpha((unsigned char)value[digits])) {
        return format_string("%.*s %s", (int)digits, value, value + digits);
    }
    return format_string("%s%s", value, has_type(generic, "real") && !value[digits] ? ".0" : "");
}

// Takes NAME=VALUE.
static bool set_generic(VhdlEntity *entity, const char *setting, Error *error) {
    char *name = format_string("%.*s", (int)strcspn(setting, "="), setting);
    const char *value = setting + strlen(name);
    Suggestion suggestion = {.typed = name};
    VhdlItem *generic = NULL;
    error_set(error, "--param %s: %s has no generic '%s'; it has%s", setting, entity->name, name,
              entity->generics.count ? "" : " none");
    for (size_t i = 0; i < entity->generics.count; i++) {
        VhdlItem *item = &entity->generics.items[i];
        generic = strcasecmp(name, item->name) == 0 ? item : generic;
        error_append(error, "%s %s", i ? "," : "", item->name);
        suggestion_offer(&suggestion, item->name);
    }
    suggestion_append(&suggestion, error);
    free(name);
    if (!generic) {
        return false;
    }
    free(generic->value);
    generic->value = to_literal(generic, value + (*value == '='));
    return is_literal(generic->value) ||
           FAIL(error, "--param %s: expected NAME=VALUE, such as N=12, N=true or N=x\"FF\"",
                setting);
}

static bool choose_generics(Workshop *shop, VhdlEntity *entity, Error *error) {
    const Design *design = shop->design;
    Error unused;
    set_generic(entity, format_label(CLOCK_PARAMETER "=%u", design->clock_hz).text, &unused);
    for (size_t i = 0; i < design->parameters.count; i++) {
        if (!set_generic(entity, design->parameters.items[i], error)) {
            return false;
        }
    }
    for (size_t i = 0; i < entity->generics.count; i++) {
        const VhdlItem *generic = &entity->generics.items[i];
        if (!generic->value) {
            return FAIL(error, "generic %s of %s has no default; give it with -G %s=VALUE",
                        generic->name, entity->name, generic->name);
        }
        strings_add(&shop->build->top.parameters, "%s", generic->name);
    }
    return true;
}

// VHDL_TYPES, and an entity with a signal of each of its types.
static void write_types(const VhdlEntity *entity, Buffer *text) {
    buffer_add(text, "%s\npackage bcsim_types is\n", entity->context);
    for (size_t i = 0; i < entity->generics.count; i++) {
        const VhdlItem *generic = &entity->generics.items[i];
        buffer_add(text, "  constant %s : %s := %s;\n", generic->name, generic->type,
                   generic->value);
    }
    for (size_t i = 0; i < entity->ports.count; i++) {
        buffer_add(text, "  subtype %s is %s;\n", entity->ports.items[i].name,
                   entity->ports.items[i].type);
    }
    buffer_add(text, "end package;\nentity bcsim_ports is\nend entity;\n"
                     "architecture empty of bcsim_ports is\n");
    for (size_t i = 0; i < entity->ports.count; i++) {
        buffer_add(text, "  signal bcsim_%zu : " VHDL_TYPES ".%s;\n", i,
                   entity->ports.items[i].name);
    }
    buffer_add(text, "begin\nend architecture;\n");
}

// The waveform's header has `$var reg 8 ! bcsim_3[7:0] $end` for a bit or an array of bits.
static bool add_port(Top *top, const VhdlItem *port, size_t number, const char *header,
                     Error *error) {
    const Label name = format_label(" bcsim_%zu", number);
    for (const char *line = header; *line; line = next_line(line)) {
        int start = 0;
        sscanf(line, "$var reg %*s %*s%n", &start);
        char *rest = (char *)line + start + strlen(name.text);
        if (start && starts_with(line + start, name.text) && strchr(" [", *rest)) {
            const bool is_array = *rest == '[';
            const int left = is_array ? (int)strtol(rest + 1, &rest, 10) : 0;
            const int right = is_array ? (int)strtol(rest + 1, NULL, 10) : 0;
            top_add_port(top, port->name, port->direction, left, right);
            top->ports[top->port_count - 1].is_array = is_array;
            return true;
        }
    }
    return port->direction != PORT_INPUT || port->value ||
           FAIL(error,
                "input %s of %s is of type %s, which bcsim can't drive: give it a default, or "
                "wrap the design in an entity whose ports are bits and arrays of bits",
                port->name, top->name, port->type);
}

// Ranges can depend on generics and packages, so they come from a simulation.
static bool find_ports(Build *build, const VhdlEntity *entity, Error *error) {
    static const char failed[] = "GHDL can't work out the top's generics and ports";
    Buffer types = {0};
    Buffer header = {0};
    write_types(entity, &types);
    bool found = make_own_unit(build, "bcsim_ports", types.text, failed, error);
    if (found) {
        ToolCall call = ghdl_call(build, "-r", failed);
        call.output = &header;
        add_words(&call.argv, "bcsim_ports --vcd=- --stop-time=0ns");
        found = tool_run(&call, build->scratch, error);
        if (!found) {
            error_append(error, "\n%s", header.text);
        }
    }
    for (size_t i = 0; found && i < entity->ports.count; i++) {
        found = add_port(&build->top, &entity->ports.items[i], i, header.text, error);
    }
    buffer_free(&types);
    buffer_free(&header);
    return found;
}

static bool read_top(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    Build *build = shop->build;
    bool read = name_tool(build, error);
    for (size_t i = 0; read && i < shop->files.count; i++) {
        read = read_text(NULL, shop->files.items[i], &shop->source, error);
        buffer_add(&shop->source, "\n");
    }
    VhdlEntity entity = {0};
    read =
        read && vhdl_find_top(&entity, shop->source.text, design->top, design->chip->name, error);
    if (read) {
        build->top.name = copy_string(entity.name);
        build->top.has_own_clock = vhdl_has_delays(shop->source.text);
    }
    read = read && analyse(shop, error) && choose_generics(shop, &entity, error) &&
           find_ports(build, &entity, error);
    vhdl_entity_free(&entity);
    return read;
}

static bool compile(Workshop *shop, Error *error) {
    Build *build = shop->build;
    vhdl_wrapper_write(shop->wiring, build->clock_hz, &shop->wrapper);
    const bool compiled =
        add_bundled_file(SIM_RUNTIME "bcsim_harness.vhd", &shop->wrapper, error) &&
        make_own_unit(build, "bcsim_harness", shop->wrapper.text, CANNOT_COMPILE, error);
    // The IEEE packages would warn of every unknown value before the reset.
    add_words(&build->command, "bcsim_harness --unbuffered --ieee-asserts=disable");
    return compiled;
}

static Device *start(const Build *build, const DesignStart *start, Error *error) {
    static const Harness harness = {.commands_option = "-gcommands_path=",
                                    .answers_option = "-ganswers_path=",
                                    .wave_option = "--vcd=",
                                    .quits_by_failing = true,
                                    .is_triggered = vhdl_is_triggered};
    return harness_start(&harness, build, start, error);
}

const Backend ghdl_backend = {.read_top = read_top, .compile = compile, .start = start};
