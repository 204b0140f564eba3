#include "sources/random/shrink.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "util/memory.h"
#include "util/text.h"

#define LONG_WAIT (200 * MILLISECOND)

typedef struct {
    StringList lines;
    size_t fixed; // the lines at the top that stay
    const ShrinkTests *tests;
} Shrinker;

// With `filler`, which may be empty, in place of the gap.
static char *joined(const Shrinker *shrinker, size_t gap_from, size_t gap_to, const char *filler) {
    Buffer text = {0};
    buffer_add(&text, "%s", "");
    for (size_t i = 0; i < shrinker->lines.count; i++) {
        const char *line = i < gap_from || i >= gap_to ? shrinker->lines.items[i]
                           : i == gap_from             ? filler
                                                       : "";
        if (*line) {
            buffer_add(&text, "%s\n", line);
        }
    }
    return text.text;
}

static bool fails_with(const Shrinker *shrinker, size_t from, size_t to, const char *filler) {
    char *text = joined(shrinker, from, to, filler);
    const bool fails = shrinker->tests->still_fails(shrinker->tests->context, text);
    free(text);
    return fails;
}

static Time length_without(const Shrinker *shrinker, size_t from, size_t to) {
    char *text = joined(shrinker, from, to, "");
    const Time length = shrinker->tests->length(shrinker->tests->context, text);
    free(text);
    return length;
}

static bool try_filler(Shrinker *shrinker, size_t from, size_t to, const char *filler) {
    if (from >= to || !fails_with(shrinker, from, to, filler)) {
        return false;
    }
    char **lines = shrinker->lines.items;
    for (size_t i = from; i < to; i++) {
        free(lines[i]);
    }
    if (*filler) {
        lines[from++] = copy_string(filler);
    }
    memmove(lines + from, lines + to, (shrinker->lines.count - to + 1) * sizeof *lines);
    shrinker->lines.count -= to - from;
    return true;
}

// A fault that hangs on the phase needs the time that the lines took, though not the lines.
static bool try_wait(Shrinker *shrinker, size_t from, size_t to) {
    if (to - from == 1 && starts_with(shrinker->lines.items[from], "wait ")) {
        return false;
    }
    const Time rest = length_without(shrinker, from, to);
    const Time whole = length_without(shrinker, 0, 0);
    return rest < whole &&
           try_filler(shrinker, from, to, format_label("wait %" PRIu64 "ns", whole - rest).text);
}

static bool try_dropping(Shrinker *shrinker, size_t from, size_t to) {
    return try_filler(shrinker, from, to, "") || (from < to && try_wait(shrinker, from, to));
}

// Most failures need only the start-up and what came just before them, and such runs are the
// shortest.
static void drop_middle(Shrinker *shrinker) {
    size_t started = shrinker->fixed;
    while (started < shrinker->lines.count &&
           !starts_with(shrinker->lines.items[started++], "wait ")) {
    }
    for (size_t kept = 4; started + 2 * kept < shrinker->lines.count &&
                          !try_filler(shrinker, started, shrinker->lines.count - kept, "");
         kept *= 2) {
    }
}

static bool drop_runs(Shrinker *shrinker, size_t length) {
    bool dropped = false;
    for (size_t to = shrinker->lines.count, from = 0; to > shrinker->fixed; to = from) {
        from = to > shrinker->fixed + length ? to - length : shrinker->fixed;
        dropped |= try_dropping(shrinker, from, to);
    }
    return dropped;
}

// A line that this leaves malformed doesn't fail in the same way, so it is put back.
static bool drop_last_words(Shrinker *shrinker) {
    bool dropped = false;
    for (size_t i = shrinker->fixed; i < shrinker->lines.count; i++) {
        char *line = shrinker->lines.items[i];
        for (char *space = NULL; (space = strrchr(line, ' ')) && space != strchr(line, ' ');) {
            *space = '\0';
            if (!fails_with(shrinker, 0, 0, "")) {
                *space = ' ';
                break;
            }
            dropped = true;
        }
    }
    return dropped;
}

static void halve_long_waits(Shrinker *shrinker, size_t from) {
    for (size_t i = from; i < shrinker->lines.count; i++) {
        if (!starts_with(shrinker->lines.items[i], "wait ")) {
            continue;
        }
        Time length = length_without(shrinker, 0, 0) - length_without(shrinker, i, i + 1);
        while ((length /= 2) > LONG_WAIT &&
               try_filler(shrinker, i, i + 1,
                          format_label("wait %" PRIu64 "ms", length / MILLISECOND).text)) {
        }
    }
}

static bool merge_waits(Shrinker *shrinker) {
    bool merged = false;
    for (size_t to = shrinker->lines.count; to >= shrinker->fixed + 2; to--) {
        char **lines = shrinker->lines.items;
        merged |= starts_with(lines[to - 2], "wait ") && starts_with(lines[to - 1], "wait ") &&
                  try_wait(shrinker, to - 2, to);
    }
    return merged;
}

char *shrink_scenario(const char *text, size_t last_line, const ShrinkTests *tests) {
    Shrinker shrinker = {.tests = tests};
    while (*text) {
        const size_t length = strcspn(text, "\n");
        shrinker.fixed +=
            shrinker.fixed == shrinker.lines.count &&
            (*text == '#' || starts_with(text, "chip ") || starts_with(text, "reference-only"));
        strings_add(&shrinker.lines, "%.*s", (int)length, text);
        text += length + (text[length] == '\n');
    }
    if (!shrinker.lines.items) {
        return copy_string("");
    }
    try_filler(&shrinker, last_line > shrinker.fixed ? last_line : shrinker.fixed,
               shrinker.lines.count, "");
    halve_long_waits(&shrinker, shrinker.lines.count - 1);
    drop_middle(&shrinker);
    for (size_t length = (shrinker.lines.count - shrinker.fixed) / 2; length > 1; length /= 2) {
        drop_runs(&shrinker, length);
    }
    while (merge_waits(&shrinker) || drop_runs(&shrinker, 1) || drop_runs(&shrinker, 2) ||
           drop_last_words(&shrinker)) {
    }
    halve_long_waits(&shrinker, shrinker.fixed);
    char *smallest = joined(&shrinker, 0, 0, "");
    strings_free(&shrinker.lines);
    return smallest;
}
