// Holds the light of each visit to what the registers must hold.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_PICTURE_H
#define BCSIM_CHIPS_BC759X_CHECKER_PICTURE_H

#include "chips/bc759x/checker/scan.h"

void picture_judge(Watch *watch, const Visit *visit);
// The digit was not visited in the last frame; if `for_long`, not at all from `since` on.
void picture_judge_dark(Watch *watch, unsigned digit, Time since, bool for_long);
// Whether an LED of the digit has had to be lit in every frame from `since` on.
bool picture_needs_light(const Watch *watch, unsigned digit, Time since);

#endif
