#include "sources/trace/name_table.h"

#include <stdlib.h>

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
    strings_add(&table->names, "%s", name);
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
    strings_free(&table->names);
    free(table->slots);
}
