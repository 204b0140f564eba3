// Measures the design's deadline: where a second byte was so late that it may or may not pair, the
// light tells which it did.
#ifndef BCSIM_CHIPS_BC759X_CHECKER_DEADLINE_H
#define BCSIM_CHIPS_BC759X_CHECKER_DEADLINE_H

#include "chips/bc759x/checker/picture.h"

typedef struct {
    const Bc759xContext *context;
    // The latest command, if it was one of those. One bit a segment line.
    Time pause;
    uint32_t telling[MAX_DIGIT_LINES];
    uint32_t if_paired[MAX_DIGIT_LINES];

    Time shortest_dropped; // or 0
    Time longest_paired;
} Bc759xDeadline;

// Call before the registers follow the action.
void bc759x_deadline_follow(Bc759xDeadline *deadline, const Bc759xRegisters *registers,
                            const Bc759xAction *action);
void bc759x_deadline_cancel(Bc759xDeadline *deadline);
void bc759x_deadline_observe(Bc759xDeadline *deadline, const Bc759xView *view);
// Warns of a short deadline.
void bc759x_deadline_finish(const Bc759xDeadline *deadline);

#endif
