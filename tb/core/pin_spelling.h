// Pin names as people and tools spell them. Letter case and punctuation don't count.
#ifndef BCSIM_CORE_PIN_SPELLING_H
#define BCSIM_CORE_PIN_SPELLING_H

#include "core/chip.h"

bool same_pin_name(const char *name, const char *known);
// The 3 of "DIG_3" for the stem "dig", or -1.
int32_t pin_number_after(const char *name, const char *stem);
// The pins that the datasheet or a board calls `name`. A wire that joins two has one name for both.
uint32_t aliased_pins(const Chip *chip, const char *name);

#endif
