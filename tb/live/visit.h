// One chip on its board, moved on by a person and their software instead of by a scenario.
// It knows nothing of the wall clock.
#ifndef BCSIM_LIVE_VISIT_H
#define BCSIM_LIVE_VISIT_H

#include "host/host.h"
#include "live/log.h"
#include "live/recording.h"

enum {
    MOST_TAPS = 64
};

typedef struct {
    BenchSetup rig; // its chip, clock and devices, which stay the caller's
    const Board *board;
    const char *record_path; // or NULL
    Log *log;
    void (*reply)(void *context, uint8_t byte);
    void *context;
} VisitSetup;

typedef struct {
    VisitSetup setup;
    Bench bench;
    Host host;
    Camera camera;
    Recording recording;
    uint64_t commands;
    char last_command[160];
    Buffer mismatch; // in words, once there has been one

    KeySet closed;
    KeySet taps[MOST_TAPS]; // the first may be under way
    size_t tap_count;
    bool tap_is_down;
    Time next_tap_move;
} Visit;

// Powers the board and waits out the chip's delay. Call visit_end whatever this returns.
bool visit_begin(Visit *visit, const VisitSetup *setup, Error *error);
void visit_idle(Visit *visit, Time until);
void visit_send(Visit *visit, uint8_t byte);
void visit_set_keys(Visit *visit, KeySet keys, bool pressed);
// Presses and releases them, after any earlier taps. False if too many wait.
bool visit_tap(Visit *visit, KeySet keys);
Picture visit_picture(Visit *visit);

// Runs on until what was set going has shown, and writes the recording.
bool visit_finish(Visit *visit, Error *error);
void visit_end(Visit *visit);

#endif
