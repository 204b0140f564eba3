// What a design with delays does between two looks at its outputs. No rule sees it, so a pulse
// there that could matter leaves the design unjudged.
#ifndef BCSIM_SOURCES_SIM_UNSEEN_H
#define BCSIM_SOURCES_SIM_UNSEEN_H

#include "core/chip.h"

typedef struct {
    const Chip *chip;
    Pins last;
    uint32_t moved;       // the pins that have changed since the last look
    uint64_t held_ps[32]; // how long each of those has had its level, unseen
    bool clock_moved;     // the same for the 74HC164 clock, which is only high or not
    uint64_t clock_held_ps;
    uint64_t order_held_ps; // since the last change of an output that osc makes
    Label pulse;            // the first that could matter, in words
    Label doubt;            // the first of what is only worth a warning
} Unseen;

// The outputs were these for so long, and then changed with no look at them.
void unseen_add(Unseen *unseen, Pins outputs, uint64_t ps);
void unseen_look(Unseen *unseen, Pins outputs);

#endif
