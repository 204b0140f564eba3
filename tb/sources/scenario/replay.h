// Plays a recorded trace into the host's pins.
#ifndef BCSIM_SOURCES_SCENARIO_REPLAY_H
#define BCSIM_SOURCES_SCENARIO_REPLAY_H

#include "board/host.h"

// `scale` is in millionths. `longest` bounds the scaled length.
bool host_replay(Host *host, const char *path, const StringList *maps, uint64_t scale, Time longest,
                 Error *error);

#endif
