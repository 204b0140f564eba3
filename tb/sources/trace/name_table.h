// Numbers distinct strings from 0, in the order in which they come.
#ifndef BCSIM_SOURCES_TRACE_NAME_TABLE_H
#define BCSIM_SOURCES_TRACE_NAME_TABLE_H

#include <stdint.h>
#include <string.h>

#include "util/memory.h"

#define NO_INDEX UINT32_MAX

typedef struct {
    uint64_t key; // 0 in a free slot
    uint32_t index;
} NameSlot;

// Holds many short strings with no overhead for each. They stay where they are.
typedef struct {
    char **blocks;
    size_t block_count;
    size_t used; // of the last block
} NamePool;

// For names of at most 8 KB.
char *pool_copy(NamePool *pool, const char *name);
void pool_free(NamePool *pool);

typedef struct {
    struct {
        const char **items;
        size_t count;
    } names;
    NamePool pool;
    NameSlot *slots;
    size_t mask;
} NameTable;

// A name of up to 7 bytes is its own key. That of a longer one is a hash, with the top bit set.
static inline uint64_t name_key(const char *name, size_t length) {
    uint64_t key = 1;
    for (size_t i = 0; i < length; i++) {
        key = (key << 8 | (unsigned char)name[i]) ^ (key >> 56) * 0x9E3779B97F4A7C15u;
    }
    return length < 8 ? key : key | (uint64_t)1 << 63;
}

static inline size_t name_home(const NameTable *table, uint64_t key) {
    return (size_t)((key ^ key >> 32) * 0x9E3779B97F4A7C15u >> 32) & table->mask;
}

static inline uint32_t names_find(const NameTable *table, const char *name, size_t length) {
    const uint64_t key = name_key(name, length);
    for (size_t i = name_home(table, key); table->slots && table->slots[i].key;
         i = (i + 1) & table->mask) {
        const NameSlot slot = table->slots[i];
        if (slot.key == key &&
            (length < 8 || (strncmp(table->names.items[slot.index], name, length) == 0 &&
                            !table->names.items[slot.index][length]))) {
            return slot.index;
        }
    }
    return NO_INDEX;
}

// Returns its number, whether or not it is new.
uint32_t names_add(NameTable *table, const char *name);
void names_free(NameTable *table);

#endif
