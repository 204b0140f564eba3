#include "sources/sim/library.h"

#include <stdlib.h>
#include <string.h>

#include "sources/sim/cells.h"
#include "sources/sim/outline.h"
#include "sources/sim/tool.h"
#include "util/output_file.h"
#include "util/paths.h"

// Some files, with their text. Text n of the outline is file n.
typedef struct {
    StringList paths;
    StringList texts;
    Outline outline;
} Shelf;

typedef struct {
    Workshop *shop;
    Shelf design; // its source, and then what has been added
    Shelf libraries;
    Shelf cells;
    Buffer stand_ins;
} Search;

static void shelve_text(Shelf *shelf, const char *path, const char *text) {
    strings_add(&shelf->paths, "%s", path);
    strings_add(&shelf->texts, "%s", text);
    outline_add(&shelf->outline, shelf->texts.items[shelf->texts.count - 1]);
}

static bool shelve_files(Shelf *shelf, const StringList *paths, Error *error) {
    bool read = true;
    for (size_t i = 0; read && i < paths->count; i++) {
        Buffer text = {0};
        read = read_text(NULL, paths->items[i], &text, error);
        shelve_text(shelf, paths->items[i], text.text);
        buffer_free(&text);
    }
    return read;
}

static void shelf_free(Shelf *shelf) {
    outline_free(&shelf->outline);
    strings_free(&shelf->paths);
    strings_free(&shelf->texts);
}

static char *find_in_folders(const Design *design, const char *module) {
    for (size_t i = 0; i < design->library_folders.count; i++) {
        for (size_t k = 0; k < design->library_extensions.count; k++) {
            char *path = format_string("%s/%s%s", design->library_folders.items[i], module,
                                       design->library_extensions.items[k]);
            if (is_regular_file(path)) {
                return path;
            }
            free(path);
        }
    }
    return NULL;
}

bool library_prepare(Design *design, StringList *paths, Error *error) {
    if (!design->library_extensions.count) {
        add_words(&design->library_extensions, ".v .sv");
    }
    for (size_t i = 0; i < design->library_files.count; i++) {
        strings_add(&design->other_inputs, "%s", design->library_files.items[i]);
    }
    for (size_t i = 0; i < design->library_folders.count; i++) {
        Error ignored;
        strings_add(&design->include_folders, "%s", design->library_folders.items[i]);
        for (size_t k = 0; k < design->library_extensions.count; k++) {
            list_files(design->library_folders.items[i], design->library_extensions.items[k],
                       &design->other_inputs, &ignored);
        }
    }
    const char *top = design->top ? design->top : design->chip ? design->chip->name : "";
    char *path = paths->count ? NULL : find_in_folders(design, top);
    if (path) {
        strings_add(paths, "%s", path);
    }
    free(path);
    return paths->count ||
           FAIL(error, "the design has no file of its own%s",
                design->library_folders.count
                    ? "; name with --top a module in a -y folder, or give the top's file with --dut"
                    : ": its file list is empty");
}

char *library_find_header(const Design *design, const char *user, const char *name) {
    for (size_t i = 0; i < design->include_folders.count + 2; i++) {
        char *path = i == 0   ? path_beside(user, name)
                     : i == 1 ? copy_string(name)
                              : format_string("%s/%s", design->include_folders.items[i - 2], name);
        if (is_regular_file(path)) {
            return path;
        }
        free(path);
    }
    return NULL;
}

// Sets `*path` to a file in the scratch folder. Messages and coverage name it `shown`.
static bool write_copy(Workshop *shop, const char *shown, const char *text, char **path,
                       Error *error) {
    char *copy = format_string("`line 1 \"%s\" 0\n%s\n", shown, text);
    free(*path);
    *path = format_string("%s/bcsim_copy_%zu%s", shop->build->scratch, shop->copy_count++,
                          has_extension(shown, ".v") ? ".v" : ".sv");
    const bool written = write_whole_file(*path, copy, error);
    free(copy);
    return written;
}

static void blank_out(const Unit *unit) {
    Token last = unit->end;
    last = token_is(token_after(last), ":") ? token_after(token_after(last)) : last;
    for (char *letter = (char *)unit->keyword.text; letter < last.text + last.length; letter++) {
        *letter = (char)(*letter == '\n' ? '\n' : ' ');
    }
}

// A library's modules give way to those that the design has already.
static bool add_library_file(Search *search, const char *path, Error *error) {
    StringList *files = &search->shop->files;
    Buffer text = {0};
    if (strings_have(files, path) || strings_have(&search->design.paths, path)) {
        return true;
    }
    bool added = read_text(NULL, path, &text, error);
    bool has_doubles = false;
    Outline outline = {0};
    outline_add(&outline, text.text);
    for (const Unit *unit = outline.units; unit < outline.units + outline.count; unit++) {
        if (*unit->name && outline_find(&search->design.outline, unit->name)) {
            blank_out(unit);
            has_doubles = true;
        }
    }
    strings_add(files, "%s%s", strchr("-+", *path) ? "./" : "", path);
    added = added && (!has_doubles || write_copy(search->shop, path, text.text,
                                                 &files->items[files->count - 1], error));
    shelve_text(&search->design, path, text.text);
    outline_free(&outline);
    buffer_free(&text);
    return added;
}

static bool open_cells(Search *search, Error *error) {
    StringList paths = {0};
    const bool opened =
        search->cells.paths.count || (cells_list(search->shop->source.text, &paths, error) &&
                                      shelve_files(&search->cells, &paths, error));
    strings_free(&paths);
    return opened;
}

static void add_stand_in(Search *search, const Unit *cell) {
    const size_t start = search->stand_ins.length;
    buffer_add(&search->stand_ins, "%.*s\n",
               (int)(cell->end.text + cell->end.length - cell->keyword.text), cell->keyword.text);
    shelve_text(&search->design, "", search->stand_ins.text + start);
}

// Vendors' libraries declare oscillators and PLLs with nothing inside. The stand-in then comes with
// the next pass.
static bool drop_empty_cell(Search *search, const char *name, bool *changed, Error *error) {
    StringList *files = &search->shop->files;
    bool done = true;
    for (size_t i = 0; done && i < files->count; i++) {
        Buffer text = {0};
        Outline outline = {0};
        done = read_text(NULL, files->items[i], &text, error);
        outline_add(&outline, text.text);
        const Unit *unit = outline_find(&outline, name);
        if (done && unit) {
            char *shown = copy_string(files->items[i]);
            blank_out(unit);
            done = write_copy(search->shop, shown, text.text, &files->items[i], error);
            *changed = true;
            free(shown);
        }
        outline_free(&outline);
        buffer_free(&text);
    }
    return done;
}

static bool supply(Search *search, const char *name, bool *changed, Error *error) {
    Unit *own = outline_find(&search->design.outline, name);
    const Unit *shelved = own ? NULL : outline_find(&search->libraries.outline, name);
    char *path = own       ? NULL
                 : shelved ? copy_string(search->libraries.paths.items[shelved->text_number])
                           : find_in_folders(search->shop->design, name);
    if (path) {
        const bool added = add_library_file(search, path, error);
        free(path);
        return added;
    }
    // Only preprocessed text shows that a module is empty.
    if (own && (!own->is_empty || own->text_number || strcmp(name, CLOCK_CELL) == 0)) {
        return true;
    }
    if (!open_cells(search, error)) {
        return false;
    }
    const Unit *cell = outline_find(&search->cells.outline, name);
    if (cell && own) {
        own->is_empty = false;
        return drop_empty_cell(search, name, changed, error);
    }
    if (cell) {
        add_stand_in(search, cell);
    }
    return true;
}

bool library_complete(Workshop *shop, size_t *unit_count, bool *changed, Error *error) {
    Search search = {.shop = shop};
    const Outline *outline = &search.design.outline;
    const size_t file_count = shop->files.count;
    shelve_text(&search.design, "", shop->source.text);
    *unit_count = outline->count;
    bool done = shelve_files(&search.libraries, &shop->design->library_files, error) &&
                (!shop->design->top || supply(&search, shop->design->top, changed, error));
    for (size_t i = 0; done && i < outline->count; i++) {
        for (size_t k = 0; done && k < outline->units[i].uses.count; k++) {
            done = supply(&search, outline->units[i].uses.items[k], changed, error);
        }
    }
    if (done && search.stand_ins.text) {
        strings_add(&shop->files, "%s", "");
        done = write_copy(shop, "bcsim_cells.v", search.stand_ins.text,
                          &shop->files.items[shop->files.count - 1], error);
    }
    *changed |= shop->files.count > file_count;
    buffer_free(&search.stand_ins);
    shelf_free(&search.design);
    shelf_free(&search.libraries);
    shelf_free(&search.cells);
    return done;
}
