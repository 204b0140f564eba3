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

// The pins that differ from the sample before.
static inline uint32_t queue_moved(SampleQueue *queue, size_t index) {
    return pins_differ(queue_at(queue, index)->pins, queue_at(queue, index - 1)->pins);
}

static inline Sample queue_take(SampleQueue *queue) {
    queue->count--;
    return queue->ring[queue->first++ % SAMPLES_AHEAD];
}

#endif
