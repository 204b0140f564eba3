#include "sources/random/shrink.h"

#include <stdlib.h>
#include <string.h>

#include "util/memory.h"

typedef struct {
    StringList lines; // one that is gone is empty
    bool (*still_fails)(void *context, const char *text);
    void *context;
} Shrinker;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool must_stay(const char *line) {
    return *line == '#' || starts_with(line, "chip ") || starts_with(line, "reference-only");
}

static char *joined(const Shrinker *shrinker, size_t gap_from, size_t gap_to) {
    Buffer text = {0};
    buffer_add(&text, "%s", "");
    for (size_t i = 0; i < shrinker->lines.count; i++) {
        const char *line = shrinker->lines.items[i];
        if (*line && (i < gap_from || i >= gap_to || must_stay(line))) {
            buffer_add(&text, "%s\n", line);
        }
    }
    return text.text;
}

static bool fails_without(const Shrinker *shrinker, size_t from, size_t to) {
    char *text = joined(shrinker, from, to);
    const bool fails = shrinker->still_fails(shrinker->context, text);
    free(text);
    return fails;
}

// From the end, since what follows the failure goes most easily and makes later runs short.
static bool drop_runs(Shrinker *shrinker, size_t length) {
    char **lines = shrinker->lines.items;
    bool dropped = false;
    for (size_t to = shrinker->lines.count, from = to; to > 0; to = from) {
        size_t removable = 0;
        while (from > 0 && removable < length) {
            from--;
            removable += *lines[from] && !must_stay(lines[from]);
        }
        if (removable && fails_without(shrinker, from, to)) {
            for (size_t i = from; i < to; i++) {
                if (!must_stay(lines[i])) {
                    *lines[i] = '\0';
                }
            }
            dropped = true;
        }
    }
    return dropped;
}

// A line that this leaves malformed doesn't fail in the same way, so it is put back.
static bool drop_last_words(Shrinker *shrinker) {
    bool dropped = false;
    for (size_t i = 0; i < shrinker->lines.count; i++) {
        char *line = shrinker->lines.items[i];
        for (char *space = NULL;
             !must_stay(line) && (space = strrchr(line, ' ')) && space != strchr(line, ' ');) {
            *space = '\0';
            if (!fails_without(shrinker, 0, 0)) {
                *space = ' ';
                break;
            }
            dropped = true;
        }
    }
    return dropped;
}

char *shrink_scenario(const char *text, bool (*still_fails)(void *context, const char *text),
                      void *context) {
    Shrinker shrinker = {.still_fails = still_fails, .context = context};
    while (*text) {
        const size_t length = strcspn(text, "\n");
        strings_add(&shrinker.lines, "%.*s", (int)length, text);
        text += length + (text[length] == '\n');
    }
    for (size_t length = shrinker.lines.count / 2; length > 1; length /= 2) {
        drop_runs(&shrinker, length);
    }
    while (drop_runs(&shrinker, 1) || drop_runs(&shrinker, 2) || drop_last_words(&shrinker)) {
    }
    char *smallest = joined(&shrinker, 0, 0);
    strings_free(&shrinker.lines);
    return smallest;
}
