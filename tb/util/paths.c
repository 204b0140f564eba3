#include "util/paths.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/cleanup.h"

static bool has_data(const char *folder) {
    char *marker = format_string("%s/vectors/digests.sha256", folder);
    const bool found = access(marker, F_OK) == 0;
    free(marker);
    return found;
}

// Searches upward from the program, which is in PREFIX/bin or somewhere below build/.
static char *data_root(bool *in_checkout) {
    char *folder = realpath("/proc/self/exe", NULL);
    for (char *slash = NULL; folder && (slash = strrchr(folder, '/'));) {
        *slash = '\0';
        *in_checkout = has_data(folder);
        if (*in_checkout) {
            return folder;
        }
        char *installed = format_string("%s/share/bcsim", folder);
        if (has_data(installed)) {
            free(folder);
            return installed;
        }
        free(installed);
    }
    free(folder);
    return NULL;
}

char *data_path(const char *relative, Error *error) {
    bool in_checkout = false;
    char *root = data_root(&in_checkout);
    char *path = root ? format_string("%s/%s", root, relative) : NULL;
    free(root);
    if (!path || access(path, F_OK) != 0) {
        error_set(error, "cannot find the bundled '%s'; run bcsim from build/, or 'make install'",
                  relative);
        free(path);
        return NULL;
    }
    return path;
}

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static char *cache_location(void) {
    if (setting("BCSIM_CACHE")) {
        return copy_string(setting("BCSIM_CACHE"));
    }
    bool in_checkout = false;
    char *root = data_root(&in_checkout);
    char *folder = NULL;
    if (root && in_checkout && access(root, W_OK) == 0) {
        folder = format_string("%s/build/cache", root);
    } else if (setting("XDG_CACHE_HOME")) {
        folder = format_string("%s/bcsim", setting("XDG_CACHE_HOME"));
    } else {
        folder = format_string("%s/.cache/bcsim", setting("HOME") ? setting("HOME") : ".");
    }
    free(root);
    return folder;
}

char *cache_folder(Error *error) {
    char *location = cache_location();
    char *folder = NULL;
    if (make_folders(location, error) && !(folder = realpath(location, NULL))) {
        error_set(error, "cannot use %s: %s", location, strerror(errno));
    }
    if (!folder) {
        error_append(error, "; set BCSIM_CACHE to a folder for cached builds");
    }
    free(location);
    return folder;
}

const char *scratch_parent(void) {
    return setting("TMPDIR") ? setting("TMPDIR") : "/tmp";
}

FILE *scratch_file(Error *error) {
    char *path = format_string("%s/bcsim-XXXXXX", scratch_parent());
    const int descriptor = mkstemp(path);
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, "w+") : NULL;
    if (stream) {
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
        unlink(path);
    } else {
        error_set(error, "cannot make a file in %s: %s", scratch_parent(), strerror(errno));
    }
    free(path);
    return stream;
}

char *scratch_folder(Error *error) {
    const char *parent = scratch_parent();
    char *folder = format_string("%s/bcsim-XXXXXX", parent);
    if (!mkdtemp(folder)) {
        error_set(error, "cannot make a folder in %s: %s", parent, strerror(errno));
        free(folder);
        return NULL;
    }
    // Other programs are given paths into it, and run in other folders.
    char *absolute = realpath(folder, NULL);
    if (absolute) {
        free(folder);
        folder = absolute;
    }
    cleanup_add_path(folder);
    return folder;
}

char *find_program(const char *name) {
    for (const char *folder = setting("PATH"); folder && *folder;) {
        const size_t length = strcspn(folder, ":");
        char *path = format_string("%.*s%s%s", (int)length, folder, length ? "/" : "", name);
        if (access(path, X_OK) == 0) {
            return path;
        }
        free(path);
        folder += length + (folder[length] == ':');
    }
    return NULL;
}

bool make_folders(const char *path, Error *error) {
    char *partial = copy_string(path);
    bool made = *path || FAIL(error, "the name of a folder is empty");
    for (size_t end = 1; made && path[end - 1]; end++) {
        if (path[end] == '/' || !path[end]) {
            partial[end] = '\0';
            const int cause = mkdir(partial, 0777) == 0 ? 0 : errno;
            made = is_folder(partial) ||
                   FAIL(error, "cannot make the folder %s: %s", partial, strerror(cause));
            partial[end] = path[end];
        }
    }
    free(partial);
    return made;
}

bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(base_name(path), '.');
    return dot && strcasecmp(dot, extension) == 0;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *without_extension(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? format_string("%.*s", (int)(dot - path), path) : copy_string(path);
}

char *path_beside(const char *file, const char *path) {
    const int folder_length = path[0] == '/' ? 0 : (int)(base_name(file) - file);
    return format_string("%.*s%s", folder_length, file, path);
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static bool list_folder(const char *folder, const char *extension, StringList *files,
                        StringList *folders, Error *error) {
    DIR *listing = opendir(folder);
    if (!listing) {
        return FAIL(error, "cannot read %s: %s", folder, strerror(errno));
    }
    const char *separator = *base_name(folder) ? "/" : "";
    for (const struct dirent *entry = NULL; (entry = readdir(listing));) {
        char *path = format_string("%s%s%s", folder, separator, entry->d_name);
        struct stat status;
        // Links to folders aren't followed: they can loop.
        if (entry->d_name[0] != '.' && lstat(path, &status) == 0) {
            if (S_ISDIR(status.st_mode)) {
                strings_add(folders, "%s", path);
            } else if (has_extension(path, extension)) {
                strings_add(files, "%s", path);
            }
        }
        free(path);
    }
    closedir(listing);
    return true;
}

bool list_files(const char *folder, const char *extension, StringList *files, Error *error) {
    const size_t first = files->count;
    StringList folders = {0};
    strings_add(&folders, "%s", folder);
    bool listed = true;
    for (size_t i = 0; listed && i < folders.count; i++) {
        listed = list_folder(folders.items[i], extension, files, &folders, error);
    }
    strings_free(&folders);
    if (files->count > first) {
        qsort(files->items + first, files->count - first, sizeof(char *), by_text);
    }
    return listed;
}
