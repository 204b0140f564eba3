#include "util/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/memory.h"

typedef struct {
    dev_t device;
    ino_t number;
} FileId;

typedef struct {
    FileId *items;
    size_t count;
} FileSet;

static FileSet inputs;
static FileSet partial_files;

static FileId *find_file(const FileSet *set, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return NULL;
    }
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i].device == status.st_dev && set->items[i].number == status.st_ino) {
            return &set->items[i];
        }
    }
    return NULL;
}

static void add_file(FileSet *set, const char *path) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode)) {
        set->items = grow_array(set->items, set->count, sizeof(FileId));
        set->items[set->count++] = (FileId){status.st_dev, status.st_ino};
    }
}

void protect_input(const char *path) {
    if (!find_file(&inputs, path)) {
        add_file(&inputs, path);
    }
}

// The name is the same in the program and its workers, so two outputs with one path meet here.
static bool name_partial_file(OutputFile *file, const char *path, Error *error) {
    static pid_t program;
    program = program ? program : getpid();
    // A symbolic link stays one.
    char *target = realpath(path, NULL);
    file->path = target ? target : copy_string(path);
    char *partial_path = format_string("%s.%ld.partial", file->path, (long)program);
    if (find_file(&partial_files, partial_path)) {
        free(partial_path);
        return FAIL(error, "cannot write %s: two outputs have that path", path);
    }
    file->partial_path = partial_path;
    return true;
}

bool output_open(OutputFile *file, const char *path, Error *error) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    *file = (OutputFile){0};
    if (find_file(&inputs, path)) {
        return FAIL(error, "cannot write %s: it is also an input", path);
    }
    if (exists && !S_ISREG(old.st_mode)) {
        file->path = copy_string(path);
        file->stream = fopen(path, "we");
    } else {
        if (!name_partial_file(file, path, error)) {
            output_discard(file);
            return false;
        }
        cleanup_add_path(file->partial_path);
        file->stream = fopen(file->partial_path, "we");
        add_file(&partial_files, file->partial_path);
        if (file->stream && exists) {
            fchmod(fileno(file->stream), old.st_mode & 0777);
        }
    }
    if (!file->stream) {
        error_set(error, "cannot write %s: %s", path, strerror(errno));
        output_discard(file);
        return false;
    }
    return true;
}

// Its number may be given to another file once it is gone.
static void forget_partial_file(const OutputFile *file) {
    FileId *id = file->partial_path ? find_file(&partial_files, file->partial_path) : NULL;
    if (id) {
        *id = partial_files.items[--partial_files.count];
    }
}

bool output_commit(OutputFile *file, Error *error) {
    if (!file->stream) {
        return true;
    }
    forget_partial_file(file);
    const bool failed_earlier = ferror(file->stream);
    errno = 0;
    bool done = fclose(file->stream) == 0 && !failed_earlier;
    file->stream = NULL;
    done = done && (!file->partial_path || rename(file->partial_path, file->path) == 0);
    if (!done) {
        error_set(error, "cannot write %s: %s", file->path,
                  errno ? strerror(errno) : "a write failed; is the disk full?");
    }
    output_discard(file);
    return done;
}

void output_discard(OutputFile *file) {
    forget_partial_file(file);
    if (file->stream) {
        fclose(file->stream);
    }
    if (file->partial_path) {
        cleanup_remove_path_now(file->partial_path);
    }
    free(file->partial_path);
    free(file->path);
    *file = (OutputFile){0};
}

bool write_whole_file(const char *path, const char *text, Error *error) {
    OutputFile file;
    if (!output_open(&file, path, error)) {
        return false;
    }
    fputs(text, file.stream);
    return output_commit(&file, error);
}
