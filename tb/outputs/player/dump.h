// What the player says of a dump, in its first and last lines.
#ifndef BCSIM_OUTPUTS_PLAYER_DUMP_H
#define BCSIM_OUTPUTS_PLAYER_DUMP_H

#include "util/units.h"

// All false or 0 for a dump that has been converted to another format, or comes through a pipe.
typedef struct {
    bool is_cut_short;
    bool hides_x;
    Time frame; // that its vectors allow for, or 0 for the reference's
} DumpNotes;

DumpNotes player_dump_notes(const char *path);

#endif
