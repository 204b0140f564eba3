// Takes lone pulses out of a sampled capture, and tells them from a signal that is too fast for it.
#ifndef BCSIM_SOURCES_TRACE_SPIKE_FILTER_H
#define BCSIM_SOURCES_TRACE_SPIKE_FILTER_H

#include "core/chip.h"
#include "core/event.h"
#include "sources/trace/sample_queue.h"

typedef struct {
    const Chip *chip;
    Listener listener;
    StreamInfo stream; // a pulse is narrow if it is no wider than the resolution
    bool removes;      // false: lone pulses get their warning, but stay

    bool has_started;
    Pins last;
    uint32_t undersampled;
} SpikeFilter;

// Settles the first sample of the queue, which should be kept full. It may rewrite later ones.
void spike_filter_settle(SpikeFilter *filter, SampleQueue *queue);

#endif
