#include "sources/sim/verilator_compile.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/cache.h"
#include "sources/sim/falling_edge.h"
#include "sources/sim/peel.h"
#include "sources/sim/tool.h"
#include "util/paths.h"

#define COMMON_FLAGS                                                                               \
    "-w -pipe -fPIC -fvisibility=hidden -fvisibility-inlines-hidden -pthread "                     \
    "-DVL_TIME_STAMP64 "                                                                           \
    "-DVL_USER_FINISH -DVL_USER_STOP -DVL_USER_FATAL -DVL_USER_WARN -DVL_PRINTF=bcsim_printf "     \
    "-include shim.h"
// The design and the shim are one unit, so the clock loop and the model are optimised together.
// Vectorising makes it slower.
#define DESIGN_FLAGS                                                                               \
    "-O3 -fno-tree-vectorize -fno-stack-protector -shared -Wl,-z,defs,--wrap=fopen -Imodel "       \
    "-o " VERILATOR_LIBRARY " unit.cpp"
// Verilator's library is slow to compile, and matters to speed only when it traces.
// Unoptimised, one of its assertions would need libatomic under Clang.
#define RUNTIME_FLAGS(design) ((design)->inner_signals ? "-O1" : "-O0 -DNDEBUG")

static ToolCall compiler_call(const Workshop *shop, const char *root) {
    const Design *design = shop->design;
    ToolCall call = {tool_command("CXX", "g++"), shop->build->scratch,
                     "the C++ compiler failed on Verilator's output", NULL};
    add_words(&call.argv, COMMON_FLAGS);
    add_words(&call.argv, shop->needs_timing ? "-std=gnu++20 -DBCSIM_TIMING=1"
                                             : "-std=gnu++17 -DBCSIM_TIMING=0");
    strings_add(&call.argv, "-DVM_TRACE=%d", design->inner_signals);
    strings_add(&call.argv, "-DVM_COVERAGE=%d", design->coverage);
    strings_add(&call.argv, "-I%s/include", root);
    strings_add(&call.argv, "-I%s/include/vltstd", root);
    return call;
}

static bool copy_runtime_file(const Workshop *shop, const char *name, Buffer *key, Error *error) {
    char *folder = data_path("tb/sources/sim/runtime", error);
    const size_t start = key->length;
    const bool copied = folder && read_text(folder, name, key, error) &&
                        write_text(shop->build->scratch, name, key->text + start, error);
    free(folder);
    return copied;
}

bool verilator_compile_key(Workshop *shop, Buffer *key, Error *error) {
    ToolCall call = {tool_command("CXX", "g++"), NULL, "the C++ compiler doesn't start",
                     &shop->identity};
    for (size_t i = 0; i < call.argv.count; i++) {
        buffer_add(&shop->identity, "%s ", call.argv.items[i]);
    }
    add_words(&call.argv, "--version");
    if (!tool_run(&call, shop->build->scratch, error) ||
        !copy_runtime_file(shop, "shim.h", &shop->identity, error)) {
        return false;
    }
    buffer_add(key, "%s\n" COMMON_FLAGS " " DESIGN_FLAGS "\n", shop->identity.text);
    return copy_runtime_file(shop, "tuning.h", key, error) &&
           copy_runtime_file(shop, "shim.cpp", key, error);
}

// Returns the path of Verilator's library as one object, which all designs share.
static char *runtime_object(const Workshop *shop, const char *root, Error *error) {
    const Design *design = shop->design;
    const char *scratch = shop->build->scratch;
    ToolCall call = compiler_call(shop, root);
    add_words(&call.argv, RUNTIME_FLAGS(design));
    add_words(&call.argv, "-c -o runtime.o runtime.cpp");
    char *unit = format_string("#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n"
                               "#include \"verilated_dpi.cpp\"\n%s%s%s",
                               shop->needs_timing ? "#include \"verilated_timing.cpp\"\n" : "",
                               design->inner_signals ? "#include \"verilated_vcd_c.cpp\"\n" : "",
                               design->coverage ? "#include \"verilated_cov.cpp\"\n" : "");
    Buffer key = {0};
    buffer_add(&key, "%s%s", shop->identity.text, unit);
    for (size_t i = 0; i < call.argv.count; i++) {
        buffer_add(&key, "%s\n", call.argv.items[i]);
    }
    CacheEntry entry;
    const bool ready = cache_look_up(&entry, "o", &key, error) &&
                       (entry.found || (write_text(scratch, "runtime.cpp", unit, error) &&
                                        tool_run(&call, scratch, error) &&
                                        cache_store(&entry, scratch, "runtime.o", error)));
    strings_free(&call.argv);
    buffer_free(&key);
    free(unit);
    if (!ready) {
        free(entry.path);
        return NULL;
    }
    return entry.path;
}

// Adds the file to `code`, as Verilator wrote it.
static bool peel_file(const char *folder, const char *name, Buffer *code, Error *error) {
    const size_t start = code->length;
    if (!read_text(folder, name, code, error)) {
        return false;
    }
    char *peeled = peel_scheduler_loops(code->text + start);
    const bool written = write_text(folder, name, peeled, error);
    free(peeled);
    return written;
}

static bool write_unit(const char *scratch, Error *error) {
    char *folder = format_string("%s/model", scratch);
    StringList files = {0};
    Buffer unit = {0};
    bool written = list_files(folder, ".cpp", &files, error);
    Buffer code = {0};
    buffer_add(&unit, "#include \"tuning.h\"\n");
    for (size_t i = 0; written && i < files.count; i++) {
        const char *name = base_name(files.items[i]);
        buffer_add(&unit, "#include \"%s\"\n", name);
        // The first only names the ports, and the others run once.
        if (strcmp(name, "Vbcsim.cpp") != 0 && !strstr(name, "__Slow")) {
            written = peel_file(folder, name, &code, error);
        }
    }
    char *memory = code.text ? rising_edge_memory(code.text) : NULL;
    if (memory) {
        buffer_add(&unit, "#define BCSIM_LAST_OSC %s\n", memory);
    }
    free(memory);
    buffer_free(&code);
    buffer_add(&unit, "#include \"shim.cpp\"\n");
    written = written && write_text(scratch, "unit.cpp", unit.text, error);
    buffer_free(&unit);
    strings_free(&files);
    free(folder);
    return written;
}

bool verilator_compile(const Workshop *shop, const char *root, Error *error) {
    const char *scratch = shop->build->scratch;
    char *runtime = write_unit(scratch, error) ? runtime_object(shop, root, error) : NULL;
    if (!runtime) {
        return false;
    }
    ToolCall call = compiler_call(shop, root);
    add_words(&call.argv, DESIGN_FLAGS);
    strings_add(&call.argv, "%s", runtime);
    free(runtime);
    return tool_run(&call, scratch, error);
}
