// Modules that a design uses and doesn't define: from -v files, from -y folders, and last from
// bcsim's stand-ins for vendor cells. Simulators get them as plain files.
#ifndef BCSIM_SOURCES_SIM_LIBRARY_H
#define BCSIM_SOURCES_SIM_LIBRARY_H

#include "sources/sim/build.h"

// Completes the design's library settings. If there are no `paths`, it adds the top's file.
bool library_prepare(Design *design, StringList *paths, Error *error);
// The file that `user` gets by including `name`, or NULL. To be freed.
char *library_find_header(const Design *design, const char *user, const char *name);

// Adds to the shop's `files` what its `source` lacks, and says whether they have changed.
// `*unit_count` is that of an outline of `source`.
bool library_complete(Workshop *shop, size_t *unit_count, bool *changed, Error *error);

#endif
