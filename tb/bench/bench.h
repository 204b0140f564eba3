// One chip on its board: moves time on, closes the loop through the keys, makes the pin stream,
// and holds a second device in lockstep if there is one.
#ifndef BCSIM_BENCH_BENCH_H
#define BCSIM_BENCH_BENCH_H

#include "board/host.h"
#include "board/keypad.h"
#include "core/checker.h"
#include "core/device.h"

// Sees every sample. With no lockstep, `expected` is `actual`.
typedef struct {
    void (*sample)(void *context, const Sample *expected, const Sample *actual);
    void *context;
} Tap;

typedef struct {
    const Chip *chip;
    uint32_t clock_hz;
    Time reset_time;  // 0: the usual one
    Device *actual;   // the board and the checker see this one
    Device *expected; // NULL, or one whose outputs it must equal after every edge and input change
    // NULL, or a model device that keeps step with `expected` and says what the chip was doing.
    const Device *explainer;
    Time linger;           // how long to go on after a mismatch
    bool open_loop;        // the caller sets the key rows too
    bool stops_at_failure; // of a rule, or soon after
    Checker *checker;      // or NULL
    Listener listener;     // for the board's own warnings
    Tap tap;
    volatile Time *heartbeat; // NULL, or where to note how far the run has come
} BenchSetup;

typedef struct {
    Sample expected;
    Sample actual;
    uint64_t edges;
    bool after_input; // and not after an edge
    char doing[200];
} Mismatch;

typedef struct {
    BenchSetup setup;
    Sample now; // the latest sample; the caller sets its `line`
    uint32_t inputs;
    Keypad keypad;
    Time stop_at;   // the caller may lower it
    Time next_look; // for a failure
    bool stopped;
    bool outputs_moved;
    bool contention_reported;
    bool mismatched;
    Mismatch mismatch;
    const Error *failure; // of a device, which has stopped the run
    bool cannot_judge;    // as in Device
} Bench;

// The stream that a bench makes.
StreamInfo bench_stream(const Chip *chip);

// Gives the first sample, at time 0. The devices and the checker stay the caller's.
void bench_begin(Bench *bench, const BenchSetup *setup);
// Once the bench has stopped, these do nothing.
void bench_advance(Bench *bench, Time until);
void bench_drive(Bench *bench, uint32_t pins, uint32_t levels);
void bench_set_keys(Bench *bench, KeySet closed, KeySet diodes);
// Repeats the latest sample at the present time, so that the checker acts on the silence.
void bench_flush(Bench *bench);
// Ends a run that has not stopped: the design's last checks, and then the checker's.
void bench_finish(Bench *bench);
// For a host to drive it through.
Wires bench_wires(Bench *bench);

#endif
