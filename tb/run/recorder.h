// Everything that is written from a run's pin stream: vectors, a waveform, a failure's moment.
#ifndef BCSIM_RUN_RECORDER_H
#define BCSIM_RUN_RECORDER_H

#include "outputs/report/summary.h"
#include "outputs/wave/wave.h"
#include "sources/vector/vector.h"

typedef struct {
    bool writes_vectors;
    VectorWriter vectors;
    Moment *moment; // or NULL

    Wave *wave;     // or NULL
    Time wave_from; // what comes earlier is left out
    bool wave_started;
    Sample held[2]; // the latest expected and actual samples

    // A design that isn't in lockstep gets a model beside it in the waveform, on a board of its
    // own.
    Device *companion_model;
    Bench companion;
} Recorder;

void recorder_add_companion(Recorder *recorder, const Chip *chip, uint32_t clock_hz);
// Its function is NULL if there is nothing to record.
Tap recorder_tap(Recorder *recorder);
// Commits the files, the vectors only if `passed`. Either this or recorder_discard must be called.
bool recorder_commit(Recorder *recorder, Time end, bool passed, Time focus, Error *error);
void recorder_discard(Recorder *recorder);

#endif
