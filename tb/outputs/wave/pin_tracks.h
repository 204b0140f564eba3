// The tracks that follow at once from the samples: pins, keys, the shift register, the mismatch.
#ifndef BCSIM_OUTPUTS_WAVE_PIN_TRACKS_H
#define BCSIM_OUTPUTS_WAVE_PIN_TRACKS_H

#include "outputs/wave/decoded.h"
#include "outputs/wave/wave.h"

typedef struct {
    const Signal *signal;
    Scope side;
    unsigned first_bit;
    bool is_pulled_up;
} PinTrack;

typedef struct {
    const Signal *keys;
    const Signal *keys_closed;
    const Signal *shift_word;
    Pins chain;
    Sample shown;
} SideTracks;

typedef struct {
    const WaveSetup *setup;
    Spool spool;
    PinTrack pins[MAX_SIGNALS];
    unsigned pin_count;
    SideTracks sides[SIDES];
    const Signal *mismatch;
    const Signal *differing;
    uint32_t differing_pins;
    bool has_begun;
    Span first_mismatch;
    Time first_activity; // of an output, out of reset; TIME_NEVER until then
} PinTracks;

static inline bool wave_has_side(const WaveSetup *setup, Scope side) {
    return side == SCOPE_MODEL ? setup->has_model : setup->has_dut;
}

// The caller opens the spool.
void pin_tracks_declare(PinTracks *tracks, const WaveSetup *setup, Signals *signals);
// Call once for each time, with the samples that last.
void pin_tracks_write(PinTracks *tracks, Time time, const Sample samples[SIDES]);

#endif
