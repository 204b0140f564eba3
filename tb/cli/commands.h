#ifndef BCSIM_CLI_COMMANDS_H
#define BCSIM_CLI_COMMANDS_H

#include "run/settings.h"

Status command_run(Settings *settings);
Status command_gen(Settings *settings);
Status command_wave(Settings *settings);
Status command_check(Settings *settings);
Status command_live(Settings *settings);

#endif
