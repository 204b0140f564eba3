// The checker of BCT72328S. docs/rules.md says how each rule is measured.
#ifndef BCSIM_CHIPS_BCT72328S_CHECKER_CHECKER_H
#define BCSIM_CHIPS_BCT72328S_CHECKER_CHECKER_H

#include "core/checker.h"

extern const CheckerKind bct72328s_checker;

#endif
