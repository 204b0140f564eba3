// The stand-alone Verilog player that goes beside generated vectors.
#ifndef BCSIM_PLAYER_PLAYER_H
#define BCSIM_PLAYER_PLAYER_H

#include "chips/chip.h"

// Writes CHIP_player.v into the folder.
bool player_write(const Chip *chip, const char *folder, Error *error);

#endif
