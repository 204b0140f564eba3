// Products of slow tools, kept between runs.
//
// An entry is one file: the product, a zero byte, and then the whole key, which is the text of
// everything that the product depends on. A hit compares the key byte for byte, so neither a hash
// collision nor a file that was cut short can give a wrong product. Linkers and the dynamic loader
// ignore the tail.
#ifndef BCSIM_SOURCES_SIM_CACHE_H
#define BCSIM_SOURCES_SIM_CACHE_H

#include "util/memory.h"

typedef struct {
    const Buffer *key;
    char *path; // to be freed
    bool found;
} CacheEntry;

// `extension` says what the product is: "so". Fails only if there is no cache folder.
bool cache_look_up(CacheEntry *entry, const char *extension, const Buffer *key, Error *error);
// Reads a product that is text into an empty buffer.
bool cache_read(const CacheEntry *entry, Buffer *text, Error *error);
// Copies a product in, atomically, and drops the least recently used entries if there are too many.
bool cache_store(const CacheEntry *entry, const char *folder, const char *name, Error *error);

#endif
