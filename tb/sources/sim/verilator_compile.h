// Compiles Verilator's C++ and the shim into a shared object, with $CXX and no makefile.
#ifndef BCSIM_SOURCES_SIM_VERILATOR_COMPILE_H
#define BCSIM_SOURCES_SIM_VERILATOR_COMPILE_H

#include "sources/sim/build.h"

#define VERILATOR_LIBRARY "design.so"

// Adds what this step depends on to a cache key, and puts the shim in the scratch folder.
bool verilator_compile_key(Workshop *shop, Buffer *key, Error *error);
// Makes VERILATOR_LIBRARY from model/, in the scratch folder. `root` is Verilator's.
bool verilator_compile(const Workshop *shop, const char *root, Error *error);

#endif
