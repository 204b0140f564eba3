// What the descriptors of the two UART chips share.
#ifndef BCSIM_CHIPS_BC759X_MODEL_CALLS_H
#define BCSIM_CHIPS_BC759X_MODEL_CALLS_H

#include "bc759x.h"
#include "core/chip.h"

bc_outputs_t bc759x_model_drive(void *model, uint32_t inputs);
uint64_t bc759x_model_run(void *model, uint64_t max_cycles, bc_outputs_t *outputs);

// Words for a position of the slot before the digit comes on.
typedef void ExplainLines(unsigned digit, unsigned position, Buffer *text);
void bc759x_model_explain(const bc759x_t *chip, ExplainLines *explain_lines, Buffer *text);

#endif
