#include "util/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/memory.h"

bool output_open(OutputFile *file, const char *path, Error *error) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    *file = (OutputFile){0};
    if (exists && !S_ISREG(old.st_mode)) {
        file->path = copy_string(path);
        file->stream = fopen(path, "we");
    } else {
        // A symbolic link stays one.
        char *target = realpath(path, NULL);
        file->path = target ? target : copy_string(path);
        file->partial_path = format_string("%s.%ld.partial", file->path, (long)getpid());
        cleanup_add_path(file->partial_path);
        file->stream = fopen(file->partial_path, "we");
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

bool output_commit(OutputFile *file, Error *error) {
    if (!file->stream) {
        return true;
    }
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
