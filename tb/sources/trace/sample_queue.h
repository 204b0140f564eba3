// The samples of a trace that have been read, but not yet given out.
#ifndef BCSIM_SOURCES_TRACE_SAMPLE_QUEUE_H
#define BCSIM_SOURCES_TRACE_SAMPLE_QUEUE_H

#include "core/sample.h"

enum {
    SAMPLES_AHEAD = 4096
};

typedef struct {
    Sample ring[SAMPLES_AHEAD];
    size_t first;
    size_t count;
} SampleQueue;

static inline Sample *queue_at(SampleQueue *queue, size_t index) {
    return &queue->ring[(queue->first + index) % SAMPLES_AHEAD];
}

static inline Sample queue_take(SampleQueue *queue) {
    queue->count--;
    return queue->ring[queue->first++ % SAMPLES_AHEAD];
}

#endif
