#include "player/player.h"

bool player_write(const Chip *chip, const char *folder, Error *error) {
    return FAIL(error, "%s: the player for %s can't be written yet", folder, chip->title);
}
