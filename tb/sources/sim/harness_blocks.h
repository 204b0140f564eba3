// Where in Verilog a design's own checks stand. The text needn't be preprocessed.
#ifndef BCSIM_SOURCES_SIM_HARNESS_BLOCKS_H
#define BCSIM_SOURCES_SIM_HARNESS_BLOCKS_H

#include "sources/sim/token.h"

// The `$` of the next $fatal, $error, $warning or $info that is in no procedure, or the end.
// Icarus 11 can't parse those, and for Verilator they are warnings that a script may turn off.
Token next_elaboration_task(const char *text);
// Some of that line is in an `always` block.
bool is_in_always_block(const char *text, unsigned long line);
// There is an $error or an assertion, whose failure doesn't end a simulation.
bool has_own_checks(const char *text);

#endif
