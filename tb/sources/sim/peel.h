// Writes out the first turns of the loops by which Verilator schedules an evaluation. A clock edge
// nearly always takes two turns of each, and in a straight line the compiler sees that the second
// finds nothing to do.
#ifndef BCSIM_SOURCES_SIM_PEEL_H
#define BCSIM_SOURCES_SIM_PEEL_H

// `code` is one of the model's C++ files, and the result does the same. The caller frees it.
char *peel_scheduler_loops(const char *code);

#endif
