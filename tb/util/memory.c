#include "util/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory) {
    if (!memory) {
        fputs("bcsim: out of memory\n", stderr);
        exit(STATUS_ERROR);
    }
    return memory;
}

void *allocate(size_t size) {
    return checked(calloc(1, size ? size : 1));
}

char *copy_string(const char *text) {
    return checked(strdup(text));
}

__attribute__((format(printf, 2, 0))) static void add_formatted(Buffer *buffer, const char *format,
                                                                va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t added = length > 0 ? (size_t)length : 0;
    if (!buffer->text || buffer->length + added >= buffer->capacity) {
        buffer->capacity = 2 * buffer->length + added + 1;
        buffer->text = checked(realloc(buffer->text, buffer->capacity));
    }
    vsnprintf(buffer->text + buffer->length, added + 1, format, arguments);
    buffer->length += added;
}

char *format_string(const char *format, ...) {
    Buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&buffer, format, arguments);
    va_end(arguments);
    return buffer.text;
}

void *grow_array(void *items, size_t count, size_t item_size) {
    const bool full = (count & (count - 1)) == 0;
    if (full || !items) {
        items = checked(realloc(items, (count ? 2 * count : 1) * item_size));
    }
    memset((char *)items + count * item_size, 0, item_size);
    return items;
}

void strings_add(StringList *list, const char *format, ...) {
    Buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&buffer, format, arguments);
    va_end(arguments);
    list->items = grow_array(list->items, list->count + 1, sizeof(char *));
    list->items[list->count++] = buffer.text;
}

void strings_free(StringList *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
    *list = (StringList){0};
}

void buffer_add(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_formatted(buffer, format, arguments);
    va_end(arguments);
}

void buffer_free(Buffer *buffer) {
    free(buffer->text);
    *buffer = (Buffer){0};
}
