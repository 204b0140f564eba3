// Works out a design's files from what the user gave. Of a folder it takes what the top needs.
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sources/sim/design.h"
#include "sources/sim/file_list.h"
#include "sources/sim/library.h"
#include "sources/sim/outline.h"
#include "sources/sim/tool.h"
#include "util/paths.h"
#include "util/text.h"

// NOLINTBEGIN(misc-no-recursion): files need other files.

typedef struct {
    char *path;
    struct stat status;
    bool is_named;  // by itself, and not by its folder
    bool is_source; // otherwise it can only be included
    bool has_units; // otherwise it may have macros or types for the others
    bool is_needed;
    bool is_included; // by a file that is needed
    bool is_placed;
    Buffer text;
    StringList includes;
} Candidate;

// Text n of the outline is candidate n.
typedef struct {
    Design *design;
    Candidate *files;
    size_t count;
    Outline outline;
    bool has_folder;
} Project;

static bool is_verilog(const char *path) {
    return has_extension(path, ".v") || has_extension(path, ".sv");
}

static bool is_vhdl(const char *path) {
    return has_extension(path, ".vhd") || has_extension(path, ".vhdl");
}

static void find_includes(Candidate *file) {
    for (Token token = token_at(file->text.text); token.length; token = token_after(token)) {
        const Token name = token_is(token, "include") ? token_after(token) : token;
        if (name.text != token.text && *name.text == '"' && name.length > 2) {
            strings_add(&file->includes, "%.*s", name.length - 2, name.text + 1);
        }
    }
}

static bool add_candidate(Project *project, const char *path, bool is_named, Error *error) {
    struct stat status = {0};
    const bool is_regular = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    for (Candidate *file = project->files; is_regular && file < project->files + project->count;
         file++) {
        if (file->status.st_dev == status.st_dev && file->status.st_ino == status.st_ino) {
            file->is_named |= is_named;
            file->is_source |= is_named;
            return true;
        }
    }
    project->files = grow_array(project->files, project->count, sizeof(Candidate));
    Candidate *file = &project->files[project->count++];
    *file =
        (Candidate){copy_string(path), status, is_named, .is_source = is_named || is_verilog(path)};
    buffer_add(&file->text, "%s", "");
    const bool is_header = has_extension(path, ".vh") || has_extension(path, ".svh");
    if (is_regular && !is_vhdl(path) && (file->is_source || is_header) &&
        !read_text(NULL, path, &file->text, error)) {
        return false;
    }
    const size_t known = project->outline.count;
    outline_add(&project->outline, file->text.text);
    file->has_units = project->outline.count > known + 1;
    find_includes(file);
    return true;
}

static bool has_design_module(const Outline *outline, size_t first_unit) {
    while (first_unit < outline->count && !outline->units[first_unit].has_ports) {
        first_unit++;
    }
    return first_unit < outline->count;
}

// A folder with no Verilog design may have one in VHDL.
static bool add_folder(Project *project, const char *folder, Error *error) {
    const size_t first_file = project->count;
    const size_t first_unit = project->outline.count;
    StringList paths = {0};
    static const char *const extensions[] = {".v",  ".sv",  ".vhd", ".vhdl",
                                             ".vh", ".svh", ".h",   ".inc"};
    bool added = true;
    for (size_t i = 0; added && i < COUNT_OF(extensions); i++) {
        added = list_files(folder, extensions[i], &paths, error);
    }
    bool has_hdl = false;
    for (size_t i = 0; added && i < paths.count; i++) {
        const char *path = paths.items[i];
        has_hdl |= is_verilog(path) || is_vhdl(path);
        added = add_candidate(project, path, false, error);
    }
    strings_free(&paths);
    const bool is_for_verilog = has_design_module(&project->outline, first_unit);
    bool is_for_vhdl = false;
    for (size_t i = first_file; !is_for_verilog && i < project->count; i++) {
        is_for_vhdl |= is_vhdl(project->files[i].path);
    }
    for (size_t i = first_file; is_for_vhdl && i < project->count; i++) {
        project->files[i].is_named = project->files[i].is_source = is_vhdl(project->files[i].path);
    }
    project->has_folder |= !is_for_vhdl;
    return added && (has_hdl || FAIL(error, "the folder %s has no .v, .sv or .vhd file", folder));
}

// The length of the folder in which `path` is `name`, or -1.
static int folder_length(const char *path, const char *name) {
    while (starts_with(name, "../") || starts_with(name, "./")) {
        name = strchr(name, '/') + 1;
    }
    const int length = (int)strlen(path) - (int)strlen(name);
    return length >= 0 && strcmp(path + length, name) == 0 && (!length || path[length - 1] == '/')
               ? length
               : -1;
}

static bool need_file(Project *project, Candidate *file, Error *error);

static bool need_header(Project *project, const Candidate *user, const char *name, Error *error) {
    Design *design = project->design;
    char *near = library_find_header(design, user->path, name);
    struct stat status = {0};
    const bool is_near = near && stat(near, &status) == 0;
    if (is_near) {
        strings_add(&design->other_inputs, "%s", near);
    }
    free(near);
    Candidate *found = NULL;
    for (Candidate *file = project->files; file < project->files + project->count; file++) {
        if (is_near ? file->status.st_dev != status.st_dev || file->status.st_ino != status.st_ino
                    : file->is_named || folder_length(file->path, name) < 0) {
            continue;
        }
        if (found) {
            return FAIL(error, "%s includes %s, which may be %s or %s; choose with --include",
                        user->path, name, found->path, file->path);
        }
        found = file;
    }
    if (found && !is_near) {
        const int length = folder_length(found->path, name);
        strings_add(&design->include_folders, "%.*s", length ? length : 1,
                    length ? found->path : ".");
        strings_add(&design->other_inputs, "%s", found->path);
    }
    if (found) {
        found->is_included = !found->is_named;
    }
    return !found || need_file(project, found, error);
}

// One that is named wins over those in a folder.
static bool need_unit(Project *project, const char *name, Error *error) {
    Candidate *found[2] = {NULL, NULL};
    for (const Unit *unit = project->outline.units;
         unit < project->outline.units + project->outline.count; unit++) {
        Candidate *file = &project->files[unit->text_number];
        if (strcmp(unit->name, name) == 0 && file->is_source && file != found[0]) {
            if (file->is_named) {
                return true;
            }
            found[found[0] != NULL] = file;
        }
    }
    if (found[1]) {
        return FAIL(
            error,
            "both %s and %s define %s; give the one that is meant with --dut, beside the folder",
            found[0]->path, found[1]->path, name);
    }
    return !found[0] || need_file(project, found[0], error);
}

static bool need_file(Project *project, Candidate *file, Error *error) {
    bool found = true;
    if (file->is_needed) {
        return true;
    }
    file->is_needed = true;
    for (size_t i = 0; found && i < file->includes.count; i++) {
        found = need_header(project, file, file->includes.items[i], error);
    }
    for (const Unit *unit = project->outline.units;
         unit < project->outline.units + project->outline.count; unit++) {
        for (size_t i = 0;
             found && &project->files[unit->text_number] == file && i < unit->uses.count; i++) {
            found = need_unit(project, unit->uses.items[i], error);
        }
    }
    return found;
}

static bool is_ever_included(const Project *project, const Candidate *file) {
    for (const Candidate *user = project->files; user < project->files + project->count; user++) {
        for (size_t i = 0; i < user->includes.count; i++) {
            if (folder_length(file->path, user->includes.items[i]) >= 0) {
                return true;
            }
        }
    }
    return false;
}

static bool find_needed(Project *project, Error *error) {
    const Design *design = project->design;
    bool found = true;
    for (Candidate *file = project->files; found && file < project->files + project->count;
         file++) {
        if (file->is_named ||
            (file->is_source && !file->has_units && !is_ever_included(project, file))) {
            found = need_file(project, file, error);
        }
    }
    if (!found || !project->has_folder) {
        return found;
    }
    const Unit *top = outline_top(&project->outline, SIZE_MAX, design->top, design->chip, error);
    return top && need_unit(project, top->name, error);
}

// A package has to come before the files that use it.
static void place_file(Project *project, Candidate *file) {
    const Outline *outline = &project->outline;
    if (file->is_placed || !file->is_needed) {
        return;
    }
    file->is_placed = true;
    for (const Unit *unit = outline->units; unit < outline->units + outline->count; unit++) {
        if (!token_is(unit->keyword, "package")) {
            continue;
        }
        for (const Unit *user = outline->units; user < outline->units + outline->count; user++) {
            if (&project->files[user->text_number] == file &&
                strings_have(&user->uses, unit->name)) {
                place_file(project, &project->files[unit->text_number]);
            }
        }
    }
    if (!file->is_included) {
        strings_add(&project->design->files, "%s", file->path);
    }
}

static void place_files(Project *project) {
    for (Candidate *file = project->files;
         project->has_folder && file < project->files + project->count; file++) {
        if (!file->has_units) {
            place_file(project, file);
        }
    }
    for (Candidate *file = project->files; file < project->files + project->count; file++) {
        place_file(project, file);
        // A module that is named through a macro shows only after preprocessing.
        if (!file->is_needed && file->is_source && file->has_units) {
            strings_add(&project->design->library_files, "%s", file->path);
        }
    }
}

static bool expand_lists(Design *design, StringList *paths, Error *error) {
    const size_t given_defines = design->defines.count;
    bool expanded = true;
    for (size_t i = 0; expanded && i < design->sources.count; i++) {
        const char *word = design->sources.items[i];
        const char *value = i + 1 < design->sources.count ? design->sources.items[i + 1] : "";
        if (*value && strcmp(word, "-f") == 0) {
            expanded =
                file_list_read(design->sources.items[++i], given_defines, design, paths, error);
        } else if (*value && strcmp(word, "-y") == 0) {
            strings_add(&design->library_folders, "%s", design->sources.items[++i]);
            expanded = is_folder(value) || FAIL(error, "-y %s: there is no such folder", value);
        } else {
            strings_add(paths, "%s", word);
        }
    }
    return expanded && library_prepare(design, paths, error);
}

bool design_gather_sources(Design *design, Error *error) {
    Project project = {.design = design};
    StringList paths = {0};
    bool gathered = !design->sources.count || expand_lists(design, &paths, error);
    for (size_t i = 0; gathered && i < paths.count; i++) {
        gathered = is_folder(paths.items[i]) ? add_folder(&project, paths.items[i], error)
                                             : add_candidate(&project, paths.items[i], true, error);
    }
    if (gathered && project.count && (gathered = find_needed(&project, error))) {
        place_files(&project);
    }
    for (size_t i = 0; i < project.count; i++) {
        free(project.files[i].path);
        buffer_free(&project.files[i].text);
        strings_free(&project.files[i].includes);
    }
    free(project.files);
    outline_free(&project.outline);
    strings_free(&paths);
    return gathered;
}

void design_free(Design *design) {
    StringList *const lists[] = {&design->sources,         &design->files,
                                 &design->other_inputs,    &design->library_files,
                                 &design->library_folders, &design->library_extensions,
                                 &design->include_folders, &design->defines,
                                 &design->parameters,      &design->maps};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        strings_free(lists[i]);
    }
}

// NOLINTEND(misc-no-recursion)
