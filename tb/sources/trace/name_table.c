#include "sources/trace/name_table.h"

#include <stdlib.h>

enum {
    BLOCK_SIZE = 1 << 16
};

char *pool_copy(NamePool *pool, const char *name) {
    const size_t size = strlen(name) + 1;
    if (!pool->block_count || pool->used + size > BLOCK_SIZE) {
        pool->blocks = grow_array(pool->blocks, pool->block_count, sizeof *pool->blocks);
        pool->blocks[pool->block_count++] = allocate(BLOCK_SIZE);
        pool->used = 0;
    }
    pool->used += size;
    return memcpy(pool->blocks[pool->block_count - 1] + pool->used - size, name, size);
}

void pool_free(NamePool *pool) {
    for (size_t i = 0; i < pool->block_count; i++) {
        free(pool->blocks[i]);
    }
    free(pool->blocks);
}

static void place(NameTable *table, uint32_t index) {
    const char *name = table->names.items[index];
    const uint64_t key = name_key(name, strlen(name));
    size_t i = name_home(table, key);
    while (table->slots[i].key) {
        i = (i + 1) & table->mask;
    }
    table->slots[i] = (NameSlot){key, index};
}

uint32_t names_add(NameTable *table, const char *name) {
    const uint32_t known = names_find(table, name, strlen(name));
    if (known != NO_INDEX) {
        return known;
    }
    const uint32_t index = (uint32_t)table->names.count;
    table->names.items = grow_array(table->names.items, index, sizeof *table->names.items);
    table->names.items[table->names.count++] = pool_copy(&table->pool, name);
    if (!table->slots || index > table->mask / 2) {
        table->mask = table->slots ? 2 * table->mask + 1 : 1023;
        free(table->slots);
        table->slots = allocate((table->mask + 1) * sizeof *table->slots);
        for (uint32_t i = 0; i < index; i++) {
            place(table, i);
        }
    }
    place(table, index);
    return index;
}

void names_free(NameTable *table) {
    free(table->names.items);
    pool_free(&table->pool);
    free(table->slots);
}
