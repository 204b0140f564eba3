// Allocation that ends the program, with exit status 2, when memory runs out.
#ifndef BCSIM_UTIL_MEMORY_H
#define BCSIM_UTIL_MEMORY_H

#include <stddef.h>

#include "util/error.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// Zeroed.
void *allocate(size_t size) __attribute__((returns_nonnull));
char *copy_string(const char *text) __attribute__((returns_nonnull));
char *format_string(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));

// Returns `items` with room for one more than `count`, which is zeroed. An array that starts as
// NULL and only grows through this function needs no capacity of its own.
void *grow_array(void *items, size_t count, size_t item_size) __attribute__((returns_nonnull));

// Owns its strings. `items` ends with NULL, like an argv, once anything has been added.
typedef struct {
    char **items;
    size_t count;
} StringList;

void strings_add(StringList *list, const char *format, ...) PRINTF_LIKE(2);
void strings_free(StringList *list);

// A string that grows. `text` is NULL until something has been added.
typedef struct {
    char *text;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_add(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_free(Buffer *buffer);

#endif
