// The Verilog that Icarus and a script's simulator get: copies of the sources that need no search
// path or working folder, and one file with the harness.
#ifndef BCSIM_SOURCES_SIM_HARNESS_COPIES_H
#define BCSIM_SOURCES_SIM_HARNESS_COPIES_H

#include "sources/sim/build.h"

#define SIM_RUNTIME "tb/sources/sim/runtime/"

// Adds the path of a copy of each of the shop's files. A copy has the lines of its source, but
// names files by their whole paths, and has `initial` before each $error of elaboration.
bool copy_sources(const Workshop *shop, StringList *paths, Error *error);
// Adds the path of a new file with `text`, in which files are named as in a copy.
bool add_own_source(const Workshop *shop, const char *name, const char *text, StringList *paths,
                    Error *error);
// Adds the path of the file with the wrapper and the harness. `preface` goes first in it.
bool add_harness(const Workshop *shop, const char *preface, StringList *paths, Error *error);
// Turns the paths of copies in a message into those of their sources.
void restore_source_names(const Build *build, char *text);

// Adds bcsim_top as any simulator can take it, with the modules that it needs.
bool write_portable_wrapper(const Wiring *wiring, const StringList *parameters, Buffer *text,
                            Error *error);
// `relative` is as for data_path.
bool add_bundled_file(const char *relative, Buffer *text, Error *error);
// It has nothing that a shell, Tcl or a simulator would take amiss.
bool is_plain_path(const char *path);

#endif
