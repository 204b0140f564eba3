// The stand-alone Verilog player that goes beside generated vectors.
#ifndef BCSIM_OUTPUTS_PLAYER_PLAYER_H
#define BCSIM_OUTPUTS_PLAYER_PLAYER_H

#include "core/chip.h"

// Writes CHIP_player.v into the folder.
bool player_write(const Chip *chip, const char *folder, Error *error);

#endif
