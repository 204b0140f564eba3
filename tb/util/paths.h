// Where things are. Every returned string is the caller's to free.
#ifndef BCSIM_UTIL_PATHS_H
#define BCSIM_UTIL_PATHS_H

#include <stdio.h>

#include "util/error.h"
#include "util/memory.h"

// A file or folder that comes with bcsim, by its path in the source tree: "rtl", "vectors".
// An installed bcsim has the same tree under share/bcsim. NULL with an error if it isn't there.
char *data_path(const char *relative, Error *error);

// The folder for cached builds, made if need be: $BCSIM_CACHE, else build/cache in a checkout,
// else bcsim in $XDG_CACHE_HOME or ~/.cache.
char *cache_folder(Error *error);

// $TMPDIR, or else /tmp. This one is not to be freed.
const char *scratch_parent(void);
// A file there with no name, for reading and writing.
FILE *scratch_file(Error *error);
// A new folder in $TMPDIR that is removed when the program ends.
char *scratch_folder(Error *error);

// The first on the PATH, or NULL.
char *find_program(const char *name);

bool make_folders(const char *path, Error *error);
bool is_folder(const char *path);
bool is_regular_file(const char *path);
bool has_extension(const char *path, const char *extension); // ".vcd", in any letter case
const char *base_name(const char *path);                     // points into `path`
char *without_extension(const char *path);
// `path` as seen from the folder of `file`.
char *path_beside(const char *file, const char *path);

// Adds the files in and below a folder that have the extension, in the same order everywhere.
bool list_files(const char *folder, const char *extension, StringList *files, Error *error);

#endif
