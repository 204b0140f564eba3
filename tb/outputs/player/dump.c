#include "outputs/player/dump.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/paths.h"
#include "util/text.h"

#define FIRST_LINE "$version bcsim player"
#define LAST_LINE "$comment bcsim player: complete, frame "
// The player of release 1.0 leaves no notes, and ends with the time.
#define OLD_FIRST_LINE "$timescale 1ns $end"

enum {
    PIECE = 100 // longer than those lines
};

// The last line, or "" if it has no end.
static const char *last_line(char *tail) {
    char *end = strrchr(tail, '\n');
    if (!end || end[1]) {
        return "";
    }
    *end = '\0';
    const char *start = strrchr(tail, '\n');
    return start ? start + 1 : "";
}

DumpNotes player_dump_notes(const char *path) {
    char first[PIECE] = "";
    char tail[PIECE + 1] = "";
    FILE *file = is_regular_file(path) ? fopen(path, "re") : NULL;
    if (!file) {
        return (DumpNotes){0};
    }
    if (fgets(first, sizeof first, file) && fseek(file, -PIECE, SEEK_END) == 0) {
        tail[fread(tail, 1, PIECE, file)] = '\0';
    }
    fclose(file);
    const char *last = last_line(tail);
    if (!starts_with(first, FIRST_LINE)) {
        const bool is_old = starts_with(first, OLD_FIRST_LINE);
        return (DumpNotes){.is_cut_short = is_old && *last != '#'};
    }
    const bool is_whole = starts_with(last, LAST_LINE);
    return (DumpNotes){.is_cut_short = !is_whole,
                       .hides_x = strstr(first, "two-state"),
                       .frame = is_whole ? strtoull(last + strlen(LAST_LINE), NULL, 10) : 0};
}
