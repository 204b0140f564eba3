// A few commands, partly random, that may hit a bin.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_PROPOSAL_H
#define BCSIM_CHIPS_BC759X_STIMULUS_PROPOSAL_H

#include "chips/bc759x/stimulus/driver.h"

typedef struct {
    Bc759xGroup group;
    unsigned bin;
} Bc759xGoal;

typedef struct {
    uint16_t commands[3];
    unsigned count;
    int free;            // the one that may be sent in any manner, or -1
    Bc759xManner manner; // of that one
} Bc759xProposal;

// What a bin asks for.
typedef struct {
    const Bc759xKind *first; // NULL, unless it is a pair's
    const Bc759xKind *last;
    unsigned switches; // the data of GLOBAL_CTL
    bool busy_tx;
    unsigned tries; // that give it a fair chance
} Bc759xDemand;

Bc759xDemand bc759x_demand(const Bc759xKind *kinds, Bc759xGoal goal);
// With `chained`, a pair's first command is the one just sent. `turn` walks through the addresses.
Bc759xProposal bc759x_propose(Bc759xDriver *driver, Bc759xGoal goal, bool chained, unsigned turn);

#endif
