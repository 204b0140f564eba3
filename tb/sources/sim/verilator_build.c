// Verilator gets the preprocessed text and nothing else, in a scratch folder. So the cache's key is
// exactly what was compiled, and no makefile sees a user's path.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sources/sim/build.h"
#include "sources/sim/cache.h"
#include "sources/sim/token.h"
#include "sources/sim/tool.h"
#include "sources/sim/verilator_compile.h"
#include "sources/sim/verilator_limits.h"
#include "sources/sim/wrapper.h"
#include "util/paths.h"

#define SOURCE_FILE "bcsim-design.sv"
#define WRAPPER_FILE "bcsim-wrapper.sv"
#define REFUSED "Verilator can't compile the design"

// Lint is the user's business. Delays are dropped. Loops that clear a memory must be unrolled.
#define LENIENT                                                                                    \
    "--cc --no-timing --timescale-override 1ns/1ns --unroll-count 256 -Wno-fatal -Wno-lint "       \
    "-Wno-style -Wno-BLKANDNBLK"
#define PORTS_FLAGS LENIENT " --prefix Vports --Mdir ports " SOURCE_FILE
#define MODEL_FLAGS                                                                                \
    LENIENT " -O3 --assert --x-assign unique --x-initial unique --prefix Vbcsim --Mdir model "     \
            "-DBCSIM_SHIM --top-module bcsim_top " WRAPPER_FILE " " SOURCE_FILE

static ToolCall verilator_call(const char *flags, const char *folder) {
    ToolCall call = {tool_command("VERILATOR", "verilator"), folder, REFUSED, NULL};
    add_words(&call.argv, flags);
    return call;
}

static bool verilate(ToolCall *call, const char *scratch, Error *error) {
    if (tool_run(call, scratch, error)) {
        return true;
    }
    if (strstr(error->text, "Unsupported") || strstr(error->text, "NOTIMING")) {
        error_append(error, "\nThis is a limit of Verilator; try --sim icarus");
    }
    return false;
}

static bool find_root(const Workshop *shop, Buffer *root, Error *error) {
    ToolCall call = verilator_call("--getenv VERILATOR_ROOT", NULL);
    call.output = root;
    call.failed = "Verilator doesn't start";
    if (!tool_run(&call, shop->build->scratch, error)) {
        return false;
    }
    root->text[strcspn(root->text, "\n")] = '\0';
    return true;
}

static bool identify(Workshop *shop, Error *error) {
    ToolCall call = verilator_call("--version", NULL);
    call.output = &shop->identity;
    call.failed = "Verilator doesn't start";
    if (!tool_run(&call, shop->build->scratch, error)) {
        return false;
    }
    // Some builds don't know their number, and give only a revision.
    char version[48] = "";
    const char *revision = strstr(shop->identity.text, "rev ");
    if (sscanf(shop->identity.text, "Verilator %47[0-9.]", version) != 1 && revision) {
        sscanf(revision, "rev %47s", version);
    }
    shop->build->tool = format_label("Verilator %s", version);
    for (const char *const *name = (const char *const[]){"VERILATOR", "VERILATOR_ROOT", NULL};
         *name; name++) {
        buffer_add(&shop->identity, "%s=%s\n", *name, getenv(*name) ? getenv(*name) : "");
    }
    return true;
}

// After an include, version 5.006 cuts the name of `*current`, the source being read, at a space.
static char *whole_name(const char *name, const StringList *files, const char **current) {
    char *written = format_string("%.*s", (int)strcspn(name, "\"\n"), name);
    const size_t length = strlen(written);
    for (size_t i = 0; i < files->count; i++) {
        *current = strcmp(written, files->items[i]) == 0 ? files->items[i] : *current;
    }
    if (strncmp(*current, written, length) != 0 || (*current)[length] != ' ') {
        return written;
    }
    free(written);
    return copy_string(*current);
}

// Names files as seen from `base`, which keeps messages short and the key the same in any folder.
static void add_source(const char *text, const char *base, Workshop *shop) {
    Buffer *source = &shop->source;
    const char *current = "";
    buffer_add(source, "%s", "");
    for (const char *line = text; *line; line = next_line(line)) {
        const char *rest = line;
        const char *quote = line + strcspn(line, "\"\n");
        if (strncmp(line, "`line ", 6) == 0 && *quote == '"') {
            char *name = whole_name(quote + 1, &shop->files, &current);
            const bool inside = strncmp(name, base, strlen(base)) == 0 && name[strlen(base)] == '/';
            buffer_add(source, "%.*s\"", (int)(quote - line), line);
            for (const char *letter = name + (inside ? strlen(base) + 1 : 0); *letter; letter++) {
                buffer_add(source, *letter == ' ' ? SPACE_STAND_IN : "%c", *letter);
            }
            free(name);
            rest = quote + 1 + strcspn(quote + 1, "\"\n");
        }
        buffer_add(source, "%.*s", (int)(next_line(rest) - rest), rest);
    }
}

static bool preprocess(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    if (!identify(shop, error)) {
        return false;
    }
    char *base = design->files.count ? realpath(".", NULL) : data_path(".", error);
    if (!base) {
        return FAIL(error, "cannot find the working folder");
    }
    if (!design->files.count) {
        *strrchr(base, '/') = '\0';
    }
    Buffer text = {0};
    // Verilator looks for a source in the include folders, so the working folder comes first.
    ToolCall call = verilator_call("-E --no-timing --relative-includes -Wno-fatal -I.", NULL);
    call.output = &text;
    for (size_t i = 0; i < design->include_folders.count; i++) {
        strings_add(&call.argv, "-I%s", design->include_folders.items[i]);
    }
    for (size_t i = 0; i < design->defines.count; i++) {
        const char *define = design->defines.items[i];
        strings_add(&call.argv, "-D%s%s", define, strchr(define, '=') ? "" : "=1");
    }
    for (size_t i = 0; i < shop->files.count; i++) {
        const char *path = shop->files.items[i];
        const int folder_length = (int)(base_name(path) - path);
        strings_add(&call.argv, "%s", path);
        // Version 5.006 doesn't look beside a file whose folder has a space.
        if (memchr(path, ' ', (size_t)folder_length)) {
            strings_add(&call.argv, "-I%.*s", folder_length - 1, path);
        }
    }
    const bool done = tool_run(&call, shop->build->scratch, error);
    add_source(text.text, base, shop);
    buffer_free(&text);
    free(base);
    return done && write_text(shop->build->scratch, SOURCE_FILE, shop->source.text, error);
}

// Undoes the encoding of a Verilog name as a C++ one.
static char *verilog_name(const char *name, size_t length) {
    Buffer plain = {0};
    buffer_add(&plain, "%s", "");
    for (size_t i = strncmp(name, "__SYM__", 7) == 0 ? 7 : 0; i < length; i++) {
        if (strncmp(name + i, "__0", 3) == 0 && i + 4 < length) {
            buffer_add(&plain, "%c", (int)strtol((char[]){name[i + 3], name[i + 4], 0}, NULL, 16));
            i += 4;
        } else {
            buffer_add(&plain, "%c", name[i]);
        }
    }
    return plain.text;
}

// The model's header has a line like `VL_IN8(&rx,0,0);` for each port, in every version.
static void read_ports(const char *header, Top *top) {
    for (const char *line = header; *line; line = next_line(line)) {
        const char *macro = line + strspn(line, " ");
        const char *name = macro + identifier_length(macro);
        const bool is_output = strncmp(macro, "VL_OUT", 6) == 0;
        if ((is_output || strncmp(macro, "VL_IN", 5) == 0) && strncmp(name, "(&", 2) == 0) {
            const size_t length = identifier_length(name + 2);
            const Direction inward = strncmp(macro, "VL_INOUT", 8) == 0 ? PORT_INOUT : PORT_INPUT;
            char *plain = verilog_name(name + 2, length);
            char *rest = NULL;
            const int left = (int)strtol(name + 2 + length + 1, &rest, 10);
            const int right = (int)strtol(rest + 1, NULL, 10);
            top_add_port(top, plain, is_output ? PORT_OUTPUT : inward, left, right);
            free(plain);
        }
    }
}

static Buffer key_of(const Workshop *shop, const StringList *argv) {
    Buffer key = {0};
    for (size_t i = 0; i < argv->count; i++) {
        buffer_add(&key, "%s\n", argv->items[i]);
    }
    buffer_add(&key, "%s%s", shop->identity.text, shop->source.text);
    return key;
}

static bool find_ports(Workshop *shop, Error *error) {
    const char *scratch = shop->build->scratch;
    ToolCall call = verilator_call(PORTS_FLAGS " --top-module", scratch);
    strings_add(&call.argv, "%s", shop->build->top.name);
    for (size_t i = 0; i < shop->parameters.count; i++) {
        strings_add(&call.argv, "-G%s", shop->parameters.items[i]);
    }
    Buffer key = key_of(shop, &call.argv);
    Buffer header = {0};
    CacheEntry entry;
    bool found = cache_look_up(&entry, "h", &key, error);
    if (found && entry.found) {
        found = read_text(NULL, entry.path, &header, error);
    } else if (found) {
        found =
            verilate(&call, scratch, error) &&
            read_text(scratch, "ports/Vports.h", &header, error) &&
            (strstr(header.text, "#endif  // guard") ||
             FAIL(error, "Verilator's output in %s is cut short; is the disk full?", scratch)) &&
            cache_store(&entry, scratch, "ports/Vports.h", error);
    }
    if (found) {
        // A cached header has its key after it.
        char *end = strstr(header.text, "#endif  // guard");
        *(end ? end : header.text) = '\0';
        read_ports(header.text, &shop->build->top);
    }
    strings_free(&call.argv);
    buffer_free(&key);
    buffer_free(&header);
    free(entry.path);
    return found;
}

static bool compile(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    Build *build = shop->build;
    build->hides_x = true;
    note_verilator_limits(shop->source.text);
    keep_high_z(build->top.name, &shop->source);
    ToolCall call = verilator_call(MODEL_FLAGS, build->scratch);
    add_words(&call.argv, design->inner_signals ? "--trace --trace-structs" : "");
    // Verilator 5.006 would move a function's counters ahead of its arguments.
    add_words(&call.argv, design->coverage ? "--coverage -fno-split -fno-reorder" : "");
    Buffer key = key_of(shop, &call.argv);
    Buffer root = {0};
    CacheEntry entry = {0};
    wrapper_write(shop->wiring, &shop->parameters, SIM_VERILATOR, &shop->wrapper);
    buffer_add(&key, "%s", shop->wrapper.text);
    bool ready =
        verilator_compile_key(shop, &key, error) && cache_look_up(&entry, "so", &key, error);
    if (ready && !entry.found) {
        fprintf(stderr, "building %s with %s\n", build->top.name, build->tool.text);
        ready = write_text(build->scratch, SOURCE_FILE, shop->source.text, error) &&
                write_text(build->scratch, WRAPPER_FILE, shop->wrapper.text, error) &&
                verilate(&call, build->scratch, error) && find_root(shop, &root, error) &&
                verilator_compile(shop, root.text, error) &&
                cache_store(&entry, build->scratch, VERILATOR_LIBRARY, error);
    }
    if (ready && !(build->library = dlopen(entry.path, RTLD_NOW | RTLD_LOCAL))) {
        ready = FAIL(error, "cannot load the built design: %s", dlerror());
    }
    strings_free(&call.argv);
    buffer_free(&key);
    buffer_free(&root);
    free(entry.path);
    return ready;
}

const Backend verilator_backend = {.preprocess = preprocess,
                                   .find_ports = find_ports,
                                   .compile = compile,
                                   .start = verilator_start};
