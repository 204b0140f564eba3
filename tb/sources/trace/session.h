// A sigrok session, through sigrok-cli.
#ifndef BCSIM_SOURCES_TRACE_SESSION_H
#define BCSIM_SOURCES_TRACE_SESSION_H

#include "sources/trace/capture.h"

bool session_convert(char *path, Capture *capture, Error *error);

#endif
