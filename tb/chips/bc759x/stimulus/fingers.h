// What the generators do with the keys, mostly in the background of the host's work.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_FINGERS_H
#define BCSIM_CHIPS_BC759X_STIMULUS_FINGERS_H

#include "chips/bc759x/stimulus/driver.h"

// That a design may take over that many changes at once.
Time bc759x_reporting_time(const Bc759xDriver *driver, unsigned keys);
void bc759x_set_keys(Bc759xDriver *driver, KeySet closed);
KeySet bc759x_all_keys(const Bc759xDriver *driver);
// Moves many keys, and waits until their reports keep TX busy on a design that scans quickly.
void bc759x_key_wave(Bc759xDriver *driver);

// Starts one of those below, or with NULL stops it, once the last one's bins are judged.
void bc759x_work_keys(Bc759xDriver *driver, void (*move_keys)(Bc759xDriver *driver));

// One glitch of all keys but key 0.
void bc759x_glitch_all_keys(Bc759xDriver *driver);
// A few at a time, and glitches, in the middle of commands too.
void bc759x_play_with_keys(Bc759xDriver *driver);
// The wanted keys, each alone. Then as above.
void bc759x_lone_keys(Bc759xDriver *driver);
// The wanted pairs, each alone.
void bc759x_two_keys(Bc759xDriver *driver);
// One key of every column at a time, which meets a slow scan at its worst phase.
void bc759x_row_of_keys(Bc759xDriver *driver);
// Opens all if any is closed, or else closes all. Then rows, as above.
void bc759x_flip_keys(Bc759xDriver *driver);
// As many changes as can all be judged, evenly spread, which loads TX on any design.
void bc759x_churn_keys(Bc759xDriver *driver);

// Leaves the keys alone from power-on, and then presses one in that part of the columns. Any more
// would wake a scan that has slowed down. The time is the same for each part, so that one of them
// has just been passed.
void bc759x_press_after_rest(Bc759xDriver *driver, unsigned part);
// Moves the keys whose value has a 1 in that bit while the others are held, and the reverse: all
// the bits together give every ordered pair of keys. Then it goes on with lone keys.
void bc759x_walk_keys(Bc759xDriver *driver, unsigned bit);
// Waits until those two are done.
void bc759x_finish_walk(Bc759xDriver *driver);

#endif
