// Keeps simulated time in step with the wall clock.
//
// The chip drops a first byte if the line stays idle for two frames, and we can be held up for
// longer than that at any moment. So after a byte, the line gets only as much idle time as it has
// been seen to have. What that leaves owing is made up once the line has gone quiet.
#ifndef BCSIM_LIVE_PACE_H
#define BCSIM_LIVE_PACE_H

#include "util/units.h"

// `wall` is any clock that never goes back, and `now` is the simulated time.
typedef struct {
    Time frame;
    Time offset;  // wall less simulated time, modulo 2^64
    Time sent_at; // the latest byte's start, in simulated time,
    Time read_at; // and when it had been read, on the wall clock
    bool seen_idle;

    Time window_wall;
    Time window_now;
    double speed; // simulated over wall time, in the last second
} Pace;

void pace_begin(Pace *pace, Time frame, Time wall, Time now);
// After the process was stopped: the board takes up where it was, and owes nothing.
void pace_resume(Pace *pace, Time wall, Time now);
// Whether the line is free for another byte. Call it on every round: it also measures the speed.
bool pace_is_due(Pace *pace, Time wall, Time now);

// The port was found empty after `wall`. Returns the time up to which the line may idle.
Time pace_idle(Pace *pace, Time wall, Time now);
// A byte was read before `wall`. Returns the time at which to send it.
Time pace_byte(Pace *pace, Time wall, Time now);

// How long to wait for the port before the next round, in milliseconds.
int pace_sleep_ms(const Pace *pace, Time wall, Time now);

#endif
