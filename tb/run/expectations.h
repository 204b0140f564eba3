// Judges a scenario's `expect` statements, and draws its `show`, from the checker's events.
#ifndef BCSIM_RUN_EXPECTATIONS_H
#define BCSIM_RUN_EXPECTATIONS_H

#include "board/camera.h"
#include "outputs/report/summary.h"
#include "sources/scenario/scenario.h"
#include "util/terminal.h"

enum {
    FAILURES_SHOWN = 3
};

typedef struct {
    uint32_t line;
    unsigned times;
    char cause[320]; // of the first
} FailedLine;

typedef struct {
    const Bench *bench;
    const Board *board;
    const char *path;
    bool leaves_out_reference;
    bool draws;
    TextStyle style;

    unsigned judged;
    unsigned left_out;
    Time failed_at;
    FailedLine failures[FAILURES_SHOWN + 1];
    size_t failure_count;
    Pictures pictures; // of the first that was wrong
    Error unsaved;     // empty, or why a `show` could not write its file

    Camera camera;
    size_t reply_count; // may be more than `reply` holds
    uint8_t reply[MAX_VALUES];
} Expectations;

void expectations_hear(Expectations *expectations, const Event *event);
// A line for each of the first failures, FAILURES_SHOWN at most.
void expectations_explain(const Expectations *expectations, size_t most, Buffer *text);
Judge expectations_judge(Expectations *expectations);

#endif
