// Power cycles for a design with no reset pin, under any simulator.
#ifndef BCSIM_SOURCES_SIM_RESTART_H
#define BCSIM_SOURCES_SIM_RESTART_H

#include "sources/sim/build.h"

// Starts the design, and starts it afresh whenever por_n falls. So the time for which por_n is low
// is the design's, for a power-on reset of its own.
Device *restarting_device(const Build *build, const DesignStart *start, Error *error);

#endif
