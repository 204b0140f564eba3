#include "sources/sim/harness_copies.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/harness_blocks.h"
#include "sources/sim/tool.h"
#include "sources/sim/wrapper.h"
#include "util/output_file.h"
#include "util/paths.h"
#include "util/text.h"

#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./@"
// A copy is in here under its source's path, with @ and two hex digits for each awkward byte.
#define COPIES "/sources/"

typedef struct {
    const Workshop *shop;
    StringList sources; // those to copy. It grows as they include others.
} Copier;

bool is_plain_path(const char *path) {
    return !path[strspn(path, PLAIN)];
}

static char *copy_path(const Build *build, const char *source) {
    Buffer path = {0};
    buffer_add(&path, "%s" COPIES, build->scratch);
    for (const char *at = source; *at; at++) {
        const bool leaves = (*at == '.' && at[1] == '.') || (*at == '/' && at == source);
        const bool plain = strchr(PLAIN, *at) && *at != '@' && !leaves;
        buffer_add(&path, plain ? "%c" : "@%02X", (unsigned char)*at);
    }
    return path.text;
}

void restore_source_names(const Build *build, char *text) {
    char *folder = format_string("%s" COPIES, build->scratch);
    for (char *to = text; (to = strstr(to, folder));) {
        const char *from = to + strlen(folder);
        while (*from && strchr(PLAIN, *from)) {
            if (*from == '@' && from[1] && from[2]) {
                *to++ = (char)strtol((char[]){from[1], from[2], '\0'}, NULL, 16);
                from += 3;
            } else {
                *to++ = *from++;
            }
        }
        memmove(to, from, strlen(from) + 1);
    }
    free(folder);
}

static char *if_file(char *path) {
    if (is_regular_file(path)) {
        return path;
    }
    free(path);
    return NULL;
}

// Adds it unless it is there, by whatever path, as headers may include each other.
static const char *add_source(StringList *sources, const char *path) {
    char *real = realpath(path, NULL);
    const char *known = NULL;
    for (size_t i = 0; real && !known && i < sources->count; i++) {
        char *other = strcmp(base_name(path), base_name(sources->items[i])) == 0
                          ? realpath(sources->items[i], NULL)
                          : NULL;
        known = other && strcmp(real, other) == 0 ? sources->items[i] : NULL;
        free(other);
    }
    free(real);
    if (!known) {
        strings_add(sources, "%s", path);
    }
    return known ? known : sources->items[sources->count - 1];
}

static char *find_header(Copier *copier, const char *source, const char *name) {
    const StringList *folders = &copier->shop->design->include_folders;
    char *found = if_file(path_beside(source, name));
    found = found ? found : if_file(copy_string(name));
    for (size_t i = 0; !found && i < folders->count; i++) {
        found = if_file(format_string("%s/%s", folders->items[i], name));
    }
    char *copy = found ? copy_path(copier->shop->build, add_source(&copier->sources, found)) : NULL;
    free(found);
    return copy;
}

// Any string may reach $readmemh, as a parameter. Icarus runs in our folder, and a script doesn't.
static char *find_data(const Workshop *shop, const char *source, const char *name) {
    if (*name == '/' || !strstr(shop->source.text, "$readmem") ||
        (shop->design->simulator == SIM_ICARUS && is_regular_file(name))) {
        return NULL;
    }
    char *found = if_file(copy_string(name));
    found = found ? found : if_file(path_beside(source, name));
    for (size_t i = 0; !found && i < shop->files.count; i++) {
        found = if_file(path_beside(shop->files.items[i], name));
    }
    char *whole = found && shop->design->simulator == SIM_SCRIPT ? realpath(found, NULL) : NULL;
    if (whole) {
        free(found);
    }
    return whole ? whole : found;
}

// `call` is the name of the system task whose arguments the string is among, or else empty.
static char *find_named_file(Copier *copier, const char *source, Token call, Token before,
                             Token string) {
    char *name = format_string("%.*s", string.length - 2, string.text + 1);
    char *found = NULL;
    if (token_is(before, "include")) {
        found = find_header(copier, source, name);
    } else if (call.length ? starts_with(call.text, "readmem") : strchr(name, '.') != NULL) {
        found = find_data(copier->shop, source, name);
    }
    free(name);
    return found;
}

static void rewrite(Copier *copier, const char *source, const char *text, Buffer *copy) {
    const char *copied = text;
    Token task = next_elaboration_task(text);
    Token before = {text, 0};
    Token call = before;
    for (Token token = token_at(text); token.length; before = token, token = token_after(token)) {
        call = token_is(before, "$") ? token : call;
        call.length = token_is(token, ")") || token_is(token, ";") ? 0 : call.length;
        char *file = *token.text == '"' && token.length > 2
                         ? find_named_file(copier, source, call, before, token)
                         : NULL;
        if (file) {
            buffer_add(copy, "%.*s\"%s\"", (int)(token.text - copied), copied, file);
            copied = token.text + token.length;
        } else if (token.text == task.text) {
            buffer_add(copy, "%.*sinitial ", (int)(token.text - copied), copied);
            copied = token.text;
            task = next_elaboration_task(token.text + 1);
        }
        free(file);
    }
    // A last line with no end would run into the next file.
    buffer_add(copy, "%s%s", copied, *text && strchr(text, '\0')[-1] != '\n' ? "\n" : "");
}

static bool write_copy(Copier *copier, const char *source, const char *text, const char *path,
                       Error *error) {
    Buffer copy = {0};
    char *folder = path_beside(path, ".");
    rewrite(copier, source, text, &copy);
    const bool written = make_folders(folder, error) && write_whole_file(path, copy.text, error);
    free(folder);
    buffer_free(&copy);
    return written;
}

bool copy_sources(const Workshop *shop, StringList *paths, Error *error) {
    Copier copier = {.shop = shop};
    for (size_t i = 0; i < shop->files.count; i++) {
        char *path = copy_path(shop->build, add_source(&copier.sources, shop->files.items[i]));
        strings_add(paths, "%s", path);
        free(path);
    }
    bool copied = true;
    for (size_t i = 0; copied && i < copier.sources.count; i++) {
        const char *source = copier.sources.items[i];
        char *path = copy_path(shop->build, source);
        Buffer text = {0};
        copied = read_text(NULL, source, &text, error) &&
                 write_copy(&copier, source, text.text, path, error);
        buffer_free(&text);
        free(path);
    }
    strings_free(&copier.sources);
    return copied;
}

bool add_own_source(const Workshop *shop, const char *name, const char *text, StringList *paths,
                    Error *error) {
    Copier copier = {.shop = shop};
    strings_add(paths, "%s/%s", shop->build->scratch, name);
    const bool written = write_copy(&copier, name, text, paths->items[paths->count - 1], error);
    strings_free(&copier.sources);
    return written;
}

bool add_harness(const Workshop *shop, const char *preface, StringList *paths, Error *error) {
    const Build *build = shop->build;
    const bool has_reset = shop->wiring->links[RESET_PIN][ROLE_VALUE].is_set;
    Buffer text = {0};
    buffer_add(&text,
               "%s`define BCSIM_CLOCK_HZ 32'd%u\n`define BCSIM_IDLE_INPUTS 32'd%u\n"
               "`define BCSIM_BOARD_PINS 32'd%u\n`define BCSIM_PULSED_PINS 32'd%u\n"
               "`define BCSIM_CHAIN_CLOCK 64'd%u\n",
               preface, build->clock_hz, build->chip->idle_inputs, board_pins(build->chip),
               has_reset ? 0 : build->chip->serial_clock_pin, build->chip->chain.clock_pin);
    const bool added = add_bundled_file(SIM_RUNTIME "bcsim_harness.v", &text, error) &&
                       write_portable_wrapper(shop->wiring, &shop->parameters, &text, error) &&
                       add_own_source(shop, "bcsim_harness.v", text.text, paths, error);
    buffer_free(&text);
    return added;
}

bool add_bundled_file(const char *relative, Buffer *text, Error *error) {
    char *path = data_path(relative, error);
    const bool added = path && read_text(NULL, path, text, error);
    free(path);
    return added;
}

bool write_portable_wrapper(const Wiring *wiring, const StringList *parameters, Buffer *text,
                            Error *error) {
    buffer_add(text, "// bcsim_top holds the design, and tells which pins it drives high and low.\n"
                     "`ifdef VERILATOR\n");
    wrapper_write(wiring, parameters, SIM_VERILATOR, text);
    buffer_add(text, "`else\n");
    wrapper_write(wiring, parameters, SIM_ICARUS, text);
    buffer_add(text, "\n");
    const bool written = add_bundled_file(SIM_RUNTIME "bcsim_pad.v", text, error);
    buffer_add(text, "`endif\n\n");
    return written;
}
