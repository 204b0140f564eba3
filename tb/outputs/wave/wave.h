// Writes a run as a waveform, in VCD or FST by the file's extension.
#ifndef BCSIM_OUTPUTS_WAVE_WAVE_H
#define BCSIM_OUTPUTS_WAVE_WAVE_H

#include "core/chip.h"

typedef struct {
    const Chip *chip;
    uint32_t clock_hz;
    bool has_model;              // the scope `model`
    bool has_dut;                // the scope `dut`
    bool compares;               // the two are meant to be equal, so there is a mismatch track
    bool has_osc;                // which makes the file many times larger
    const char *inner_wave_path; // NULL, or a VCD that is complete by wave_commit, to merge in
    const char *save_path;       // NULL, or a GTKWave save file to write as well
} WaveSetup;

typedef struct Wave Wave;

Wave *wave_open(const char *path, const WaveSetup *setup, Error *error);
// The two have the same time, which needn't start at 0. One that the wave lacks is ignored.
void wave_sample(Wave *wave, const Sample *model, const Sample *dut);
// The save file opens on `focus`, with a marker, or on the first activity if that is TIME_NEVER.
// Both release the wave.
bool wave_commit(Wave *wave, Time focus, Error *error);
void wave_discard(Wave *wave);

#endif
