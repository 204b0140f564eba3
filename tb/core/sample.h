// The pin stream: where the model, the simulators and recorded traces meet checks and writers.
//
// A stream is a series of samples whose times never fall. Each holds until the next. Several may
// share a time, and then only the last lasts: a chip moves a pin, and the board answers. A sample
// may repeat the one before it, just to say that time has passed.
#ifndef BCSIM_CORE_SAMPLE_H
#define BCSIM_CORE_SAMPLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "util/units.h"

// One bit a pin, numbered as in the chip's model header.
//
//     level  floating
//       0       0      0
//       1       0      1
//       0       1      z
//       1       1      x
typedef struct {
    uint32_t level;
    uint32_t floating;
} Pins;

static inline uint32_t pins_low(Pins pins) {
    return ~pins.level & ~pins.floating;
}

static inline uint32_t pins_high(Pins pins) {
    return pins.level & ~pins.floating;
}

static inline uint32_t pins_z(Pins pins) {
    return ~pins.level & pins.floating;
}

static inline uint32_t pins_x(Pins pins) {
    return pins.level & pins.floating;
}

static inline uint32_t pins_differ(Pins a, Pins b) {
    return (a.level ^ b.level) | (a.floating ^ b.floating);
}

static inline char pin_letter(Pins pins, unsigned bit) {
    return "01zx"[(pins.level >> bit & 1) | (pins.floating >> bit & 1) << 1];
}

enum {
    MAX_KEYS = 96
};

// One bit a key value.
typedef struct {
    uint64_t words[2];
} KeySet;

static inline bool keys_has(KeySet keys, unsigned key) {
    return keys.words[key / 64] >> key % 64 & 1;
}

static inline void keys_put(KeySet *keys, unsigned key, bool member) {
    keys->words[key / 64] &= ~((uint64_t)1 << key % 64);
    keys->words[key / 64] |= (uint64_t)member << key % 64;
}

static inline bool keys_equal(KeySet a, KeySet b) {
    return a.words[0] == b.words[0] && a.words[1] == b.words[1];
}

static inline bool keys_any(KeySet keys) {
    return keys.words[0] || keys.words[1];
}

typedef struct {
    Time time; // since power-on, or since the start of a capture
    Pins pins;
    KeySet keys;   // those that the matrix shows as closed, ghosts included
    uint32_t line; // of the scenario statement under way, or 0

    // The rest is 0 but in a sampled capture.
    // Pins that lost a lone pulse to the spike filter at this time. It may have been noise, or a
    // real pulse that the chip took for a clock.
    uint32_t spikes;
    // Pins with such pulses in trains, from the first of them to the end of the stream. They are
    // left unfiltered, and more may have fallen between two samples.
    uint32_t undersampled;
} Sample;

// What a stream can and can't tell.
typedef struct {
    uint32_t present;  // pins that it has; the others stay x
    bool has_keys;     // `keys` is real, and not just empty
    bool shows_high_z; // a 1 on an open-drain pin is the chip's doing, not a pull-up's
    bool hides_x;      // it comes from a simulator that has no X
    bool shows_drive;  // a bidirectional pin is the chip's drive alone, not the resolved net
    Time resolution;   // how far a recorded edge can be from the real one
    // Of a logic analyser, rounded up, and no more than `resolution`. 0: the stream is exact.
    Time sample_period;
    uint32_t joined_pins; // those that are one wire with another pin
} StreamInfo;

// Whether edges on two pins, `gap` apart, may have come in either order. An analyser's channels
// are up to a sample apart.
static inline bool stream_unordered(const StreamInfo *stream, Time gap) {
    return stream->sample_period && gap <= stream->resolution;
}

// How far the time between two edges can be from the real one. In a capture, skew or a spike that
// touches an edge adds a sample to that of the sampling.
static inline Time stream_slack(const StreamInfo *stream) {
    return stream->sample_period ? 2 * stream->resolution : stream->resolution;
}

static inline bool stream_joins(const StreamInfo *stream, uint32_t pins) {
    return (stream->joined_pins & pins) == pins;
}

// Why the absence of X from a stream proves nothing, or NULL if it does.
static inline const char *stream_x_skip_reason(const StreamInfo *stream) {
    return stream->hides_x        ? "only --sim icarus has X"
           : stream->shows_high_z ? NULL
                                  : "the trace has only two states";
}

#endif
