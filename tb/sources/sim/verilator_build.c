// Verilator gets the preprocessed text and nothing else, in a scratch folder. So the cache's key is
// exactly what was compiled, and no makefile sees a user's path.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sources/sim/build.h"
#include "sources/sim/cache.h"
#include "sources/sim/outline.h"
#include "sources/sim/pads.h"
#include "sources/sim/power_up.h"
#include "sources/sim/tool.h"
#include "sources/sim/verilator_compile.h"
#include "sources/sim/wrapper.h"
#include "util/paths.h"
#include "util/text.h"

#define SOURCE_FILE "bcsim-design.sv"
#define WRAPPER_FILE "bcsim-wrapper.sv"
#define REFUSED "Verilator can't compile the design"

// Lint is the user's business. Loops that clear a memory must be unrolled. A pad cell's inout may
// be on an input.
#define LENIENT "--unroll-count 256 -Wno-fatal -Wno-lint -Wno-style -Wno-BLKANDNBLK -Wno-ASSIGNIN"
// Optimising would take nets away.
#define TREE_FLAGS                                                                                 \
    LENIENT " -O0 --timing --timescale 1ns/1ps -Werror-USERERROR -Werror-USERFATAL --Mdir "        \
            "tree " SOURCE_FILE
#define TREE_FILE "bcsim-tree"
#define MODEL_FLAGS                                                                                \
    LENIENT                                                                                        \
    " --cc -O3 --assert --x-assign unique --x-initial unique --prefix Vbcsim --Mdir model "        \
    "--top-module bcsim_top " SOURCE_FILE " " WRAPPER_FILE
#define WITH_DELAYS "--timing --timescale 1ns/1ps --timescale-override /1ps"
#define WITHOUT_DELAYS "--no-timing --timescale-override 1ns/1ns"

static ToolCall verilator_call(const char *flags, const char *folder) {
    ToolCall call = {tool_command("VERILATOR", "verilator"), folder, REFUSED, NULL};
    add_words(&call.argv, flags);
    return call;
}

// For the calls that every run makes, even with its build in the cache. The Perl launcher costs
// 0.1 s, and a system-wide installation doesn't need it for these.
static ToolCall quick_call(const char *flags) {
    ToolCall call = verilator_call(flags, NULL);
    char *launcher =
        getenv("VERILATOR") || getenv("VERILATOR_ROOT") ? NULL : find_program("verilator");
    const Label program = format_label("%s_bin", launcher ? launcher : "");
    if ((strcmp(program.text, "/usr/bin/verilator_bin") == 0 ||
         strcmp(program.text, "/usr/local/bin/verilator_bin") == 0) &&
        access(program.text, X_OK) == 0) {
        free(call.argv.items[0]);
        call.argv.items[0] = copy_string(program.text);
    }
    free(launcher);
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
    ToolCall call = quick_call("--version");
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
    const char *scratch = shop->build->scratch;
    const char *current = "";
    buffer_add(source, "%s", "");
    for (const char *line = text; *line; line = next_line(line)) {
        const char *rest = line;
        const char *quote = line + strcspn(line, "\"\n");
        if (starts_with(line, "`line ") && *quote == '"') {
            char *name = whole_name(quote + 1, &shop->files, &current);
            const bool inside = starts_with(name, base) && name[strlen(base)] == '/';
            const bool is_copy = starts_with(name, scratch);
            buffer_add(source, "%.*s\"", (int)(quote - line), line);
            for (const char *letter = is_copy ? base_name(name)
                                              : name + (inside ? strlen(base) + 1 : 0);
                 *letter; letter++) {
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
    ToolCall call =
        quick_call("-E --no-timing --relative-includes -Wno-fatal -DBCSIM_UNWRAPPED -I.");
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
    source_separate_drivers(&shop->source);
    buffer_free(&text);
    free(base);
    return done;
}

static Buffer key_of(const Workshop *shop, const StringList *argv) {
    Buffer key = {0};
    for (size_t i = 0; i < argv->count; i++) {
        buffer_add(&key, "%s\n", argv->items[i]);
    }
    buffer_add(&key, "%s%s", shop->identity.text, shop->source.text);
    return key;
}

// JSON took the place of XML in version 5.022.
static ToolCall tree_call(const Workshop *shop) {
    const char *version = shop->build->tool.text + strlen("Verilator ");
    const bool has_xml_only = starts_with(version, "5.0") && strcmp(version, "5.022") < 0;
    ToolCall call = verilator_call(TREE_FLAGS, shop->build->scratch);
    add_words(&call.argv,
              has_xml_only ? "--xml-only --xml-output" : "--json-only --json-only-output");
    add_words(&call.argv, TREE_FILE " --top-module");
    strings_add(&call.argv, "%s", shop->build->top.name);
    for (size_t i = 0; i < shop->parameters.count; i++) {
        strings_add(&call.argv, "-G%s", shop->parameters.items[i]);
    }
    return call;
}

// "%Error-USERFATAL: top.sv:3:10: text" is the design's own verdict on itself.
static void find_own_failure(const Error *error, Error *failure) {
    const char *mark = strstr(error->text, "%Error-USER");
    const char *place = mark ? strstr(mark, ": ") : NULL;
    const char *text = place ? strstr(place + 2, ": ") : NULL;
    if (!text) {
        return;
    }
    const char *column = text - 1;
    while (column > place && *column != ':') {
        column--;
    }
    error_set(failure, "it met $error or $fatal during elaboration at %.*s%.*s",
              (int)(column - place - 2), place + 2, (int)strcspn(text, "\n"), text);
}

static bool write_tree(const Workshop *shop, const char *text, Error *error) {
    const char *scratch = shop->build->scratch;
    ToolCall call = tree_call(shop);
    const bool written =
        write_text(scratch, SOURCE_FILE, text, error) && verilate(&call, scratch, error);
    strings_free(&call.argv);
    return written;
}

// After a failure it runs again with the `line directives, for messages that name the user's lines.
static bool elaborate(Workshop *shop, Error *error) {
    char *located = copy_string(shop->source.text);
    source_hide_highz(located);
    char *plain = copy_string(located);
    source_hide_lines(plain);
    const bool done = write_tree(shop, plain, error);
    if (!done && !write_tree(shop, located, error)) {
        find_own_failure(error, &shop->build->failure);
    }
    free(plain);
    free(located);
    return done;
}

static bool add_port(Top *top, const Node *var, Error *error) {
    const Node *type = node_type(var);
    const size_t width = node_width(var);
    const bool is_output = strcmp(var->direction, "output") == 0;
    if (!width || node_is(type, "unpackarraydtype")) {
        return is_output ||
               FAIL(error, "port %s of %s is not a vector of bits; give bcsim a top that wraps it",
                    var->name, top->name);
    }
    Range range = node_is(type, "basicdtype") ? (Range){type->left, type->right} : node_range(type);
    range = range_count(range) == width ? range : (Range){(int)width - 1, 0};
    const Direction inward = strcmp(var->direction, "inout") == 0 ? PORT_INOUT : PORT_INPUT;
    top_add_port(top, var->name, is_output ? PORT_OUTPUT : inward, range.left, range.right);
    return true;
}

static bool find_ports(Workshop *shop, Error *error) {
    const char *scratch = shop->build->scratch;
    ToolCall call = tree_call(shop);
    Buffer key = key_of(shop, &call.argv);
    CacheEntry entry;
    bool found =
        cache_look_up(&entry, "tree", &key, error) &&
        (entry.found
             ? cache_read(&entry, &shop->tree_text, error)
             : elaborate(shop, error) && read_text(scratch, TREE_FILE, &shop->tree_text, error)) &&
        (tree_read(&shop->tree, shop->tree_text.text) ||
         FAIL(error, "Verilator's output in %s is cut short; is the disk full?", scratch)) &&
        (entry.found || cache_store(&entry, scratch, TREE_FILE, error));
    for (const Node *node = found ? shop->tree.top->child : NULL; found && node;
         node = node->next) {
        if (node_is(node, "var") && *node->direction && strcmp(node->direction, "none") != 0) {
            found = add_port(&shop->build->top, node, error);
        }
    }
    strings_free(&call.argv);
    buffer_free(&key);
    free(entry.path);
    return found;
}

// Edits the shop's source, and writes its wrapper.
static bool adapt(Workshop *shop, Error *error) {
    SourceText source;
    Pads pads = {0};
    Buffer edited = {0};
    source_text_open(&source, shop->source.text);
    const bool resolved = pads_resolve(&shop->tree, &source, shop->wiring, &pads, error);
    if (shop->design->files.count) {
        power_up_edit(&shop->tree, &source);
    }
    source_text_write(&source, &edited);
    source_text_close(&source);
    buffer_free(&shop->source);
    shop->source = edited;
    wrapper_write_for_shim(shop->wiring, &shop->parameters, pads.nets.text, &shop->wrapper);
    buffer_free(&pads.nets);
    shop->needs_timing = pads.needs_timing;
    return resolved;
}

static void list_source_folders(const Design *design, const StringList *files,
                                StringList *folders) {
    for (size_t i = 0; design->files.count && i < files->count; i++) {
        char *folder = path_beside(files->items[i], "");
        if (*folder && !strings_have(folders, folder)) {
            strings_add(folders, "%s", folder);
        }
        free(folder);
    }
}

static bool compile(Workshop *shop, Error *error) {
    const Design *design = shop->design;
    Build *build = shop->build;
    build->hides_x = true;
    list_source_folders(design, &shop->files, &build->source_folders);
    if (!adapt(shop, error)) {
        return false;
    }
    ToolCall call = verilator_call(MODEL_FLAGS, build->scratch);
    add_words(&call.argv, shop->needs_timing ? WITH_DELAYS : WITHOUT_DELAYS);
    add_words(&call.argv, design->inner_signals ? "--trace --trace-structs" : "");
    // Verilator 5.006 would move a function's counters ahead of its arguments.
    add_words(&call.argv, design->coverage ? "--coverage -fno-split -fno-reorder" : "");
    Buffer key = key_of(shop, &call.argv);
    Buffer root = {0};
    CacheEntry entry = {0};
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
