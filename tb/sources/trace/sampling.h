// Whether a trace is a logic analyser's capture, and how fine its times are.
#ifndef BCSIM_SOURCES_TRACE_SAMPLING_H
#define BCSIM_SOURCES_TRACE_SAMPLING_H

#include "sources/trace/sample_queue.h"
#include "sources/trace/vcd.h"

// The words of --sample-rate and --spike-filter.
typedef struct {
    uint64_t hz; // or 0
    bool filter_is_given;
    uint64_t filter_samples; // both are 0 if it is off
    Time filter_time;
} SamplingOptions;

// Either text may be NULL.
bool sampling_parse(const char *rate, const char *filter, SamplingOptions *options, Error *error);

// The slowest usual rate on whose samples all edges in the queue lie, given that their times are
// rounded to `tick`. 0 if there is none, or for MADE_BY_EITHER if the edges don't show a sampler.
uint64_t sampling_guess(SampleQueue *queue, Time tick, Maker maker);

// Sets the period and the resolution of a capture. `hz` is 0 if only the rounding limits them.
// Returns whether the spike filter is at least a sample wide.
bool sampling_describe(uint64_t hz, Time tick, const SamplingOptions *options, StreamInfo *info);

#endif
