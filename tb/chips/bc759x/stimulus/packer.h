// Packs commands for wanted bins into rounds. A round is as many commands as overwrite nothing of
// one another, and then as long a look at the pins as their claims need.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_PACKER_H
#define BCSIM_CHIPS_BC759X_STIMULUS_PACKER_H

#include "chips/bc759x/stimulus/driver.h"

// Which commands a pass may send. Each has those of the ones before.
typedef enum {
    REACH_PICTURE, // nothing blinks, so one frame shows a command
    REACH_DIMMING,
    REACH_BLINKING,
    REACH_SPEEDS // each BLINK_SPEED makes the later rounds longer
} Bc759xReach;

typedef struct {
    Bc759xReach reach;
    unsigned switches; // the data of GLOBAL_CTL at the start of each round
    enum {
        PASS_PLAIN,
        PASS_WHILE_WRAPPING, // it ends once the blink speed holds on any design
        PASS_WITH_RIDERS     // wanted data values go wherever its rounds have room
    } sort;
    size_t group_count;
    Bc759xGroup groups[4]; // tried in this order
} Bc759xPass;

// Plays rounds until none can be found that gains a bin. `usual` is how commands are sent.
void bc759x_pack(Bc759xDriver *driver, const Bc759xPass *pass, Bc759xManner usual);
// The blink speed that rounds are quickest at.
unsigned bc759x_base_speed(const Bc759xDriver *driver);

#endif
