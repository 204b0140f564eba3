// A recorded trace as a pin stream: VCD, FST, CSV or sigrok .sr, read in constant memory.
#ifndef BCSIM_SOURCES_TRACE_TRACE_H
#define BCSIM_SOURCES_TRACE_TRACE_H

#include "core/chip.h"
#include "core/event.h"

typedef struct {
    const Chip *chip;
    const char *scope;        // or NULL to search for it
    const StringList *maps;   // PIN=NAME
    const char *spike_filter; // the words of --spike-filter, or NULL
    const char *sample_rate;  // of --sample-rate, or NULL
    bool mapped_only;         // no other pin is looked for by its name
    Listener listener;        // hears of spikes and of undersampled pins, during trace_next
} TraceSetup;

typedef enum {
    TRACE_SAMPLE,
    TRACE_END,
    TRACE_ERROR
} TraceRead;

typedef struct Trace Trace;

// Fails, and lists the candidates, if it finds no pin or a mapped name isn't there.
Trace *trace_open(const char *path, const TraceSetup *setup, Error *error);
void trace_close(Trace *trace);
StreamInfo trace_info(const Trace *trace);
// Whether it is a dump by the vector player, whose one scope has the chip's name and the keys.
bool trace_is_from_player(const Trace *trace);
// Adds a line for each guess that the user should know of.
void trace_remarks(const Trace *trace, Buffer *text);
// The last sample is at the time that the recording ends.
TraceRead trace_next(Trace *trace, Sample *sample, Error *error);

#endif
