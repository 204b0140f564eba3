#include "sources/sim/cache.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <utime.h>

#include "util/hash.h"
#include "util/output_file.h"
#include "util/paths.h"
#include "util/text.h"

// Only files with this prefix are ever removed: $BCSIM_CACHE may hold other things.
#define PREFIX "bcsim-build-"

enum {
    MOST_BYTES = 256 << 20,
    // Another run may be about to open an entry that was used this recently.
    PROTECTED_SECONDS = 600
};

typedef struct {
    char *path;
    time_t used;
    off_t size;
} Stored;

static bool ends_with_key(const char *path, const Buffer *key) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return false;
    }
    char *tail = allocate(key->length);
    const bool matches = fseek(file, -(long)key->length - 1, SEEK_END) == 0 && fgetc(file) == 0 &&
                         fread(tail, 1, key->length, file) == key->length &&
                         memcmp(tail, key->text, key->length) == 0;
    free(tail);
    fclose(file);
    return matches;
}

bool cache_look_up(CacheEntry *entry, const char *extension, const Buffer *key, Error *error) {
    *entry = (CacheEntry){.key = key};
    char *folder = cache_folder(error);
    if (!folder) {
        return false;
    }
    const uint64_t hash = hash_text(0, key->text);
    entry->path = format_string("%s/" PREFIX "%016" PRIx64 ".%s", folder, hash, extension);
    free(folder);
    utime(entry->path, NULL);
    entry->found = ends_with_key(entry->path, key);
    return true;
}

bool cache_read(const CacheEntry *entry, Buffer *text, Error *error) {
    FILE *file = fopen(entry->path, "rbe");
    const ssize_t size = file ? getdelim(&text->text, &text->capacity, 0, file) : -1;
    const bool read = size > 0 || FAIL(error, "cannot read %s: %s", entry->path, strerror(errno));
    text->length = read ? (size_t)size - 1 : 0;
    if (file) {
        fclose(file);
    }
    return read;
}

static int newest_first(const void *a, const void *b) {
    const time_t first = ((const Stored *)a)->used;
    const time_t second = ((const Stored *)b)->used;
    return (first < second) - (first > second);
}

static void trim(const char *newest) {
    char *folder = path_beside(newest, ".");
    DIR *listing = opendir(folder);
    Stored *entries = NULL;
    size_t count = 0;
    for (const struct dirent *file = NULL; listing && (file = readdir(listing));) {
        char *path = path_beside(newest, file->d_name);
        struct stat status;
        if (starts_with(file->d_name, PREFIX) && lstat(path, &status) == 0) {
            entries = grow_array(entries, count, sizeof *entries);
            entries[count++] = (Stored){path, status.st_mtime, status.st_size};
        } else {
            free(path);
        }
    }
    if (entries) {
        qsort(entries, count, sizeof *entries, newest_first);
    }
    off_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += entries[i].size;
        if (total > MOST_BYTES && time(NULL) - entries[i].used > PROTECTED_SECONDS) {
            unlink(entries[i].path);
        }
        free(entries[i].path);
    }
    if (listing) {
        closedir(listing);
    }
    free(entries);
    free(folder);
}

bool cache_store(const CacheEntry *entry, const char *folder, const char *name, Error *error) {
    char *path = format_string("%s/%s", folder, name);
    FILE *product = fopen(path, "rbe");
    OutputFile file = {0};
    bool stored = product && output_open(&file, entry->path, error);
    char chunk[1 << 14];
    for (size_t size = 0; stored && (size = fread(chunk, 1, sizeof chunk, product)) > 0;) {
        fwrite(chunk, 1, size, file.stream);
    }
    if (!product || ferror(product)) {
        stored = FAIL(error, "cannot read %s: %s", path, strerror(errno));
    }
    if (stored) {
        fputc(0, file.stream);
        fwrite(entry->key->text, 1, entry->key->length, file.stream);
        stored = output_commit(&file, error);
        trim(entry->path);
    }
    output_discard(&file);
    if (product) {
        fclose(product);
    }
    free(path);
    return stored;
}
