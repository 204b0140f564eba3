// The command line.
#ifndef BCSIM_CLI_OPTIONS_H
#define BCSIM_CLI_OPTIONS_H

#include "run/settings.h"

typedef enum {
    COMMAND_RUN = 1 << 0,
    COMMAND_GEN = 1 << 1,
    COMMAND_CHECK = 1 << 2,
    COMMAND_WAVE = 1 << 3,
    COMMAND_LIVE = 1 << 4
} CommandKind;

// `words` follow the command's name, and must outlast the settings.
bool parse_options(CommandKind command, const char *name, char **words, Settings *settings,
                   bool *wants_help, Error *error);
void print_options(CommandKind command);
void settings_free(Settings *settings);

#endif
