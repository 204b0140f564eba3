// One pass through a job: devices, bench, checker and writers, from power-on to a verdict.
#ifndef BCSIM_RUN_TRIAL_H
#define BCSIM_RUN_TRIAL_H

#include "run/job.h"

typedef struct {
    const Job *job;
    const Settings *settings;
    ScenarioSource source; // of a vector file, only the path
    volatile Time *heartbeat;
    bool is_rerun;         // it prints nothing, and writes no vectors or coverage
    const char *wave_path; // or NULL
    bool is_close_up;      // the waveform and the moment cover only the time around `focus`
    Time focus;
    Moment *moment;            // or NULL
    const Time *serial_floors; // as in Stage
} TrialSetup;

// Fills in all of the outcome but its moment.
void trial_run(const TrialSetup *setup, Outcome *outcome);

#endif
