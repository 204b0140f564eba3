// The datasheet level for BC7591 and BC7595. docs/rules.md says how each rule is measured.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_CHECKER_H
#define BCSIM_CHIPS_BC759X_CHECKER_CHECKER_H

#include "core/checker.h"

extern const CheckerKind bc7591_checker;
extern const CheckerKind bc7595_checker;

#endif
