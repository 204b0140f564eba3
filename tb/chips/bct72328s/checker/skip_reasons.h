// Why a rule was not exercised.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_SKIP_REASONS_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_SKIP_REASONS_H

#include "chips/bct72328s/checker/rules.h"
#include "chips/bct72328s/checker/state.h"

// Gives a reason to each rule that has no check, or could check only some pins. `garbled` is NULL,
// or why the last transfer that couldn't be decoded couldn't.
void bct_give_skip_reasons(RuleResult *results, const BctState *state, uint32_t undersampled,
                           const char *garbled);

#endif
