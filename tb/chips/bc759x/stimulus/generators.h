// The generators of BC7591 and BC7595. Each `fill` is for the holes that a run has left.
#ifndef BCSIM_CHIPS_BC759X_STIMULUS_GENERATORS_H
#define BCSIM_CHIPS_BC759X_STIMULUS_GENERATORS_H

#include "sources/random/stimulus.h"

// commands.c
unsigned bc759x_count_commands(const Script *script);
void bc759x_write_commands(Script *script, unsigned index);
bool bc759x_fill_commands(Script *script);
unsigned bc759x_count_all_commands(const Script *script);
void bc759x_write_all_commands(Script *script, unsigned index);
bool bc759x_fill_all_commands(Script *script);

// phases.c
unsigned bc759x_count_phases(const Script *script);
void bc759x_write_phases(Script *script, unsigned index);
bool bc759x_fill_phases(Script *script);

// link.c
void bc759x_write_link(Script *script, unsigned index);

// keys.c
void bc759x_write_keys(Script *script, unsigned index);
bool bc759x_fill_keys(Script *script);

// starts.c
unsigned bc759x_count_starts(const Script *script);
void bc759x_write_start(Script *script, unsigned index);
bool bc759x_fill_start(Script *script);
unsigned bc759x_count_resets(const Script *script);
void bc759x_write_resets(Script *script, unsigned index);
bool bc759x_fill_resets(Script *script);

// timers.c
bool bc759x_fill_speeds(Script *script);
unsigned bc759x_count_all_speeds(const Script *script);
void bc759x_write_all_speeds(Script *script, unsigned index);
bool bc759x_fill_all_speeds(Script *script);
void bc759x_write_quiet(Script *script, unsigned index);
unsigned bc759x_count_long_quiet(const Script *script);
void bc759x_write_long_quiet(Script *script, unsigned index);

#endif
