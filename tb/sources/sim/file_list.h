// File lists, as Verilog simulators take them after -f.
#ifndef BCSIM_SOURCES_SIM_FILE_LIST_H
#define BCSIM_SOURCES_SIM_FILE_LIST_H

#include "sources/sim/design.h"

// Adds the list's files and folders to `paths`, and its options to the design.
// The first `given_defines` of its defines win over those of a list.
bool file_list_read(const char *path, size_t given_defines, Design *design, StringList *paths,
                    Error *error);

#endif
