// One job in a process of its own, which may hang or crash.
#ifndef BCSIM_RUN_WORKER_H
#define BCSIM_RUN_WORKER_H

#include <stdio.h>
#include <sys/types.h>

#include "run/job.h"

typedef struct {
    volatile Time heartbeat;
    volatile bool complete;
    Outcome outcome;
} SharedState;

typedef struct {
    SharedState *shared; // NULL until it has started
    pid_t process;       // 0 once it has ended
    int lifeline;        // closes when it does
    int output;          // its stdout and stderr, or -1 at their end
    FILE *printed;       // NULL, or what has come from there
    Time last_heartbeat;
    double silent_seconds;
    double seconds; // at its start, and then its length
} Worker;

// A job that is left out ends at once. Release the worker whatever this returns.
bool worker_start(Worker *worker, const Job *job, const Settings *settings, Error *error);
// Stores what it has printed so far.
bool worker_read(Worker *worker, Error *error);
// Call once its lifeline has closed.
bool worker_collect(Worker *worker, Error *error);
// Ends it if its heartbeat has stood still for too long, with `seconds` more gone by.
bool worker_watch(Worker *worker, double seconds, uint64_t timeout_seconds, Error *error);
// The simulated time that it has reached.
Time worker_reached(const Worker *worker);
void worker_release(Worker *worker);

#endif
