#include "sources/sim/file_list.h"

#include <ctype.h>
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sources/sim/token.h"
#include "util/paths.h"
#include "util/text.h"
#include "util/text_file.h"

// NOLINTBEGIN(misc-no-recursion): lists nest.

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define WITH_ARGUMENT "-f -F -file -y -v -I -incdir -D -define"
// Options of one simulator or another that don't change what a design does.
#define IDLE                                                                                       \
    "\\ -sv --sv -sverilog +v2k -full64 -64bit -quiet -q -g2001 -g2005 -g2005-sv -g2009 -g2012 "   \
    "-mfcu --timing --trace --assert --cc --binary +librescan +notimingchecks +nospecify"
#define IDLE_WITH_ARGUMENT "-top --top --top-module -s -work -l -o -timescale --timescale"

typedef struct List List;
struct List {
    const char *path;
    bool is_self_relative; // it came after -F
    const List *outer;
    Design *design;
    size_t given_defines; // those of the command line, which win
    StringList *paths;
    struct stat status;
    TextFile *file;
    bool in_comment;
    char *option; // NULL, or awaits its argument
};

static bool read_list(List *list, Error *error);

static bool is_among(const char *word, const char *words) {
    return token_among((Token){word, (int)strlen(word)}, words);
}

// A path is from the working folder, or under -F from the list's. The other is tried as well, and
// so are Windows's separators.
static char *find_path(const List *list, const char *word) {
    char *path = copy_string(word);
    char *out = path;
    for (; *word; word++) {
        *out = (char)(*word == '\\' ? '/' : *word);
        out += *word != '"';
    }
    *out = '\0';
    char *beside = path_beside(list->path, path);
    char *choices[] = {list->is_self_relative ? beside : path,
                       list->is_self_relative ? path : beside};
    const bool second = access(choices[0], F_OK) != 0 && access(choices[1], F_OK) == 0;
    free(choices[!second]);
    return choices[second];
}

static bool add_matches(const List *list, const char *pattern) {
    glob_t found = {0};
    const bool matches = strchr(pattern, '*') && glob(pattern, 0, NULL, &found) == 0;
    for (size_t i = 0; matches && i < found.gl_pathc; i++) {
        strings_add(list->paths, "%s", found.gl_pathv[i]);
    }
    globfree(&found);
    return matches;
}

static bool add_file(const List *list, const char *word, StringList *files, Error *error) {
    char *path = find_path(list, word);
    const char *extension = strrchr(path, '.');
    bool added = access(path, R_OK) == 0;
    if (extension && is_among(extension, ".vlt .sdc .xdc .pcf .lpf .cst")) {
        added = true; // waivers and constraints
    } else if (added) {
        strings_add(files, "%s", path);
    } else {
        error_set(error, "cannot read %s: %s", path, strerror(errno));
        char *beside = path_beside(list->path, word);
        added = files == list->paths && (add_matches(list, path) || add_matches(list, beside));
        free(beside);
    }
    free(path);
    return added || text_locate(list->file, error);
}

// Simulators pass over a folder that isn't there, so lists come to name some.
static void add_folder(const List *list, const char *word, StringList *folders) {
    char *path = find_path(list, word);
    if (is_folder(path)) {
        strings_add(folders, "%s", path);
    } else {
        fprintf(stderr, "%s:%lu: warning: there is no folder %s\n", list->path,
                text_line_number(list->file), path);
    }
    free(path);
}

static bool add_define(const List *list, const char *define, Error *error) {
    StringList *defines = &list->design->defines;
    const size_t length = identifier_length(define);
    if (!length || (define[length] && define[length] != '=')) {
        error_set(error, "expected NAME or NAME=VALUE to define, not '%s'", define);
        return text_locate(list->file, error);
    }
    for (size_t i = 0; i < list->given_defines; i++) {
        if (identifier_length(defines->items[i]) == length &&
            strncmp(defines->items[i], define, length) == 0) {
            return true;
        }
    }
    strings_add(defines, "%s", define);
    return true;
}

static bool read_inner(const List *list, const char *word, bool is_self_relative, Error *error) {
    char *path = find_path(list, word);
    List inner = {path,         is_self_relative,    list,
                  list->design, list->given_defines, .paths = list->paths};
    const bool read = read_list(&inner, error);
    free(path);
    return read;
}

static bool take_option(const List *list, const char *option, const char *value, Error *error) {
    Design *design = list->design;
    if (is_among(option, "-f -F -file")) {
        return read_inner(list, value, option[1] == 'F', error);
    }
    if (is_among(option, "-D -define +define+")) {
        return add_define(list, value, error);
    }
    if (is_among(option, "-v")) {
        return add_file(list, value, &design->library_files, error);
    }
    if (is_among(option, "-y -I -incdir +incdir+")) {
        add_folder(list, value,
                   option[1] == 'y' ? &design->library_folders : &design->include_folders);
    } else if (is_among(option, "+libext+")) {
        strings_add(&design->library_extensions, "%s", value);
    }
    return true;
}

static bool take_plus_option(const List *list, const char *option, char *values, Error *error) {
    bool taken = true;
    bool quoted = false;
    for (char *end = values; taken && *values; end++) {
        quoted ^= *end == '"';
        if (!*end || (*end == '+' && !quoted)) {
            const bool is_last = !*end;
            *end = '\0';
            taken = !*values || take_option(list, option, values, error);
            values = end + !is_last;
        }
    }
    return taken;
}

static bool take_word(List *list, char *word, Error *error) {
    static const char *const plus_options[] = {"+incdir+", "+define+", "+libext+"};
    if (list->option) {
        const bool taken = take_option(list, list->option, word, error);
        free(list->option);
        list->option = NULL;
        return taken;
    }
    if (is_among(word, WITH_ARGUMENT " " IDLE_WITH_ARGUMENT)) {
        list->option = copy_string(word);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(plus_options); i++) {
        if (starts_with(word, plus_options[i])) {
            return take_plus_option(list, plus_options[i], word + strlen(plus_options[i]), error);
        }
    }
    if (starts_with(word, "-I") || starts_with(word, "-D")) {
        return take_option(list, word[1] == 'I' ? "-I" : "-D", word + 2, error);
    }
    if (is_among(word, IDLE) || starts_with(word, "-W") || starts_with(word, "-timescale=") ||
        starts_with(word, "+timescale+")) {
        return true;
    }
    if (strchr("-+", *word) && *word) {
        error_set(error,
                  "bcsim doesn't know the option %s; a list may have -f, -F, -y, -v, +incdir+, "
                  "+define+ and +libext+",
                  word);
        return text_locate(list->file, error);
    }
    return add_file(list, word, list->paths, error);
}

// `*text` is at the $ of $NAME, ${NAME} or $(NAME).
static bool add_variable(const char **text, Buffer *word, Error *error) {
    const char *closer = (*text)[1] == '{' ? "}" : (*text)[1] == '(' ? ")" : "";
    const char *start = *text + 1 + strlen(closer);
    size_t length = 0;
    while (isalnum((unsigned char)start[length]) || start[length] == '_') {
        length++;
    }
    if (!length || !starts_with(start + length, closer)) {
        return FAIL(error, "expected $NAME, ${NAME} or $(NAME)");
    }
    char *name = format_string("%.*s", (int)length, start);
    const char *value = getenv(name);
    error_set(error, "the environment has no variable %s", name);
    buffer_add(word, "%s", value ? value : "");
    free(name);
    *text = start + length + strlen(closer);
    return value;
}

// Inside a word, // is a comment only where it can't be part of a path.
static bool ends_word(const char *text, const Buffer *word) {
    return isspace((unsigned char)*text) ||
           (starts_with(text, "//") &&
            (!text[2] || isspace((unsigned char)text[2]) || has_extension(word->text, ".v") ||
             has_extension(word->text, ".sv")));
}

static bool read_word(const char **text, Buffer *word, Error *error) {
    buffer_add(word, "%s", "");
    bool quoted = false;
    while (**text && (quoted || !ends_word(*text, word))) {
        if (**text == '$') {
            if (!add_variable(text, word, error)) {
                return false;
            }
            continue;
        }
        *text += starts_with(*text, "\\\"");
        quoted ^= **text == '"';
        buffer_add(word, "%c", *(*text)++);
    }
    return !quoted || FAIL(error, "a quote isn't closed");
}

static bool read_line(List *list, const char *text, Error *error) {
    bool read = true;
    while (read && *text) {
        if (list->in_comment || starts_with(text, "/*")) {
            const char *end = strstr(text + (list->in_comment ? 0 : 2), "*/");
            list->in_comment = !end;
            text = end ? end + 2 : "";
        } else if (isspace((unsigned char)*text)) {
            text++;
        } else if (starts_with(text, BYTE_ORDER_MARK)) {
            text += strlen(BYTE_ORDER_MARK);
        } else if (*text == '#' || starts_with(text, "//")) {
            break;
        } else {
            Buffer word = {0};
            read = read_word(&text, &word, error)
                       ? !word.length || take_word(list, word.text, error)
                       : text_locate(list->file, error);
            buffer_free(&word);
        }
    }
    return read;
}

static bool open_list(List *list, Error *error) {
    const bool exists = stat(list->path, &list->status) == 0;
    for (const List *outer = list->outer; exists && outer; outer = outer->outer) {
        if (outer->status.st_dev == list->status.st_dev &&
            outer->status.st_ino == list->status.st_ino) {
            return FAIL(error, "the list %s includes itself", list->path);
        }
    }
    return (list->file = text_open(list->path, error));
}

static bool read_list(List *list, Error *error) {
    if (!open_list(list, error)) {
        return list->outer && text_locate(list->outer->file, error);
    }
    strings_add(&list->design->other_inputs, "%s", list->path);
    TextRead state = TEXT_LINE;
    for (char *line = NULL;
         state == TEXT_LINE && (state = text_next(list->file, &line, error)) == TEXT_LINE;) {
        state = read_line(list, line, error) ? TEXT_LINE : TEXT_ERROR;
    }
    if (state == TEXT_END && (list->option || list->in_comment)) {
        error_set(error, list->option ? "%s needs an argument" : "%s isn't closed",
                  list->option ? list->option : "a comment");
        text_put_place(list->file, error);
        state = TEXT_ERROR;
    }
    free(list->option);
    text_close(list->file);
    return state == TEXT_END;
}

bool file_list_read(const char *path, size_t given_defines, Design *design, StringList *paths,
                    Error *error) {
    return read_list(
        &(List){.path = path, .design = design, .given_defines = given_defines, .paths = paths},
        error);
}

// NOLINTEND(misc-no-recursion)
