// Warns of what a host does that the datasheet leaves open, or that can hardly be meant.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_MISTAKES_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_MISTAKES_H

#include "chips/bct72328s/checker/commands.h"

// For a transfer that ended with `sample`.
void bct_name_mistakes(const Listener *listener, const SerialTransfer *transfer,
                       const BctEffect *effect, const Sample *sample);

#endif
