// One chip on its board, moved on by a person and their software instead of by a scenario.
// It knows nothing of the wall clock.
#ifndef BCSIM_LIVE_LIVE_BENCH_H
#define BCSIM_LIVE_LIVE_BENCH_H

#include "bench/bench.h"
#include "board/host.h"
#include "live/log.h"
#include "live/recording.h"
#include "outputs/report/warnings.h"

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
} LiveBenchSetup;

typedef struct {
    LiveBenchSetup setup;
    Bench bench;
    Host host;
    Camera camera;
    Recording recording;
    Warnings warnings;
    uint64_t commands;
    char last_command[160];
    Buffer mismatch; // in words, once there has been one

    KeySet closed;
    KeySet taps[MOST_TAPS]; // the first may be under way
    size_t tap_count;
    bool tap_is_down;
    Time next_tap_move;
} LiveBench;

// Powers the board and waits out the chip's delay. Call live_bench_end whatever this returns.
bool live_bench_begin(LiveBench *live_bench, const LiveBenchSetup *setup, Error *error);
void live_bench_idle(LiveBench *live_bench, Time until);
void live_bench_send(LiveBench *live_bench, uint8_t byte);
void live_bench_set_keys(LiveBench *live_bench, KeySet keys, bool pressed);
// Presses and releases them, after any earlier taps. False if too many wait.
bool live_bench_tap(LiveBench *live_bench, KeySet keys);
Picture live_bench_picture(LiveBench *live_bench);

// Runs on until what was set going has shown, and writes the recording.
bool live_bench_finish(LiveBench *live_bench, Error *error);
void live_bench_end(LiveBench *live_bench);

#endif
