// Writes what happens on a live board as a scenario that repeats it to the nanosecond, and expects
// what was seen. Every call does nothing on a recording that is zeroed, or has ended.
#ifndef BCSIM_LIVE_RECORDING_H
#define BCSIM_LIVE_RECORDING_H

#include "board/camera.h"
#include "util/output_file.h"

enum {
    MOST_REPLY_BYTES = 512
};

typedef struct {
    OutputFile file;
    bool is_on;
    const Chip *chip;
    const Board *board;
    Time written_until; // where the statements so far end
    unsigned bytes_on_line;
    char command[64]; // that the byte under way has completed
    // Since a command or timing whose outcome the datasheet leaves open, expectations hold only for
    // the reference.
    bool leds_are_open;
    bool reply_is_open;

    // `expect leds` takes time, so it is written only where there was a pause that long.
    Camera camera;
    bool is_looking;
    Time look_at; // TIME_NEVER if nothing has been sent since the last look
    Picture last_seen;

    Time key_moved_at[MAX_KEYS];
    Time reply_at; // when every byte that is owed will have come, or TIME_NEVER
    size_t reply_count;
    uint8_t reply[MOST_REPLY_BYTES];
} Recording;

bool recording_open(Recording *recording, const char *path, const Chip *chip, const Board *board,
                    Error *error);
// Takes every event of the checker.
void recording_hear(Recording *recording, const Event *event);
// These two come after the deed.
void recording_byte(Recording *recording, Time start, Time end, uint8_t byte);
void recording_keys(Recording *recording, Time now, KeySet keys, bool pressed);

// The time at which recording_tend must be called if the board idles until then, or TIME_NEVER.
Time recording_due(const Recording *recording);
// The checker must be up to date.
void recording_tend(Recording *recording, Time now);

// False once it has reached the limit of a scenario's length. Then it ends.
bool recording_has_room(Recording *recording, Time now);
bool recording_commit(Recording *recording, Error *error);

#endif
